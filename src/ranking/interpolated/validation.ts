// The error of the interpolated method's months, at gauges that are hidden in turn.
import { mean, range } from "d3-array";
import { hideInTurn, spreadOver } from "../../estimate/hidden-gauges.js";
import type { Validation } from "../ranked-state.js";
import type { Network } from "./climate.js";

/** More would take longer, and barely change the figures. */
const MOST_HIDDEN = 2000;

/** `scales` turns inches a day into the unit of the ranking, for each month. */
export function validate({ years, gaugeCount }: Network, scales: readonly number[]): Validation | undefined {
  const hidden = new Set(spreadOver(range(gaugeCount), MOST_HIDDEN));
  /** At `12 * number + month`: the sum of the signed errors over the years, and how many there are. */
  const [errors, counts] = [new Float64Array(12 * gaugeCount), new Int32Array(12 * gaugeCount)];
  const totals = { months: 0, error: 0, estimate: 0, measured: 0, km: 0 };
  for (const { field, numbers } of years) {
    const gauges = range(numbers.length).filter((gauge) => hidden.has(numbers[gauge]!));
    hideInTurn(field, gauges, (gauge, month, estimate, measured) => {
      const error = (estimate - measured) * scales[month]!;
      errors[12 * numbers[gauge]! + month]! += error;
      counts[12 * numbers[gauge]! + month]!++;
      totals.months++;
      totals.error += Math.abs(error);
      totals.estimate += estimate;
      totals.measured += measured;
      totals.km += field.nearestKm;
    });
  }
  if (totals.measured === 0) return undefined;
  const cells = range(counts.length).filter((at) => counts[at]! > 0);
  const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
  return {
    gauges: new Set(cells.map((at) => Math.floor(at / 12))).size,
    months: totals.months,
    monthError: rounded(totals.error / totals.months, 6),
    averageError: rounded(mean(cells, (at) => Math.abs(errors[at]!) / counts[at]!)!, 6),
    ratio: rounded(totals.estimate / totals.measured, 3),
    nearestKm: rounded(totals.km / totals.months, 1),
  };
}
