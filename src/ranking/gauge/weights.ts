// Weighs the gauges of a period, half equally and half by area.
import { group } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import type { Gauge, GaugeTable, GaugeYear } from "../../gauges/table.js";
import { PointTree } from "../../geo/point-tree.js";
import { UNITS_PER_INCH } from "../../recordings/day.js";
import { type SamplePoint, shareArea } from "./areas.js";

/** By area alone, one remote gauge could decide a third of a state. With equal weights, the cities would decide it all. */
const AREA_WEIGHT = 0.5;

const MONTHS = [...MONTH_NAMES.keys()];

/** Takes a gauge's weight in a state's month, and its mean there in inches a day. A month's weights add up to 1. */
export type Weigh = (state: string, gauge: Gauge, month: number, weight: number, mean: number) => void;

/** The gauges that have any month in the period, and the mean of each month. It is NaN where there is none. */
function meansOf(table: GaugeTable, period: readonly GaugeYear[]): { gauges: Gauge[]; means: Float64Array } {
  const gauges: Gauge[] = [];
  const [amounts, days] = [new Float64Array(12 * period.length), new Float64Array(12 * period.length)];
  for (const { gauge, start } of period) {
    if (!table.hasAnyMonth(start)) continue;
    if (gauge !== gauges.at(-1)) gauges.push(gauge);
    for (let month = 0, at = 12 * (gauges.length - 1); month < 12; month++, at++) {
      if (table.covered[start + month] === 0) continue;
      amounts[at]! += table.amounts[start + month]!;
      days[at]! += table.covered[start + month]!;
    }
  }
  for (let at = 0; at < 12 * gauges.length; at++) amounts[at]! /= days[at]! * UNITS_PER_INCH;
  return { gauges, means: amounts };
}

/** The years of one gauge must stand together in `period`. */
export function weighPeriod(
  table: GaugeTable,
  period: readonly GaugeYear[],
  pointsOf: (state: string) => SamplePoint[],
  weigh: Weigh,
): void {
  const { gauges, means } = meansOf(table, period);
  const has = (gauge: number, month: number): boolean => !Number.isNaN(means[12 * gauge + month]);
  const located = [...gauges.keys()].filter((gauge) => gauges[gauge]!.position);
  const tree = new PointTree(located.map((gauge) => gauges[gauge]!.position!));
  for (const [state, own] of group(gauges.keys(), (gauge) => gauges[gauge]!.state)) {
    const give = (gauge: number, month: number, weight: number): void =>
      weigh(state, gauges[gauge]!, month, weight, means[12 * gauge + month]!);
    const points = pointsOf(state);
    const byArea = MONTHS.filter(
      (month) => points.length > 0 && own.some((gauge) => gauges[gauge]!.position && has(gauge, month)),
    );
    const counts = MONTHS.map((month) => own.reduce((count, gauge) => count + Number(has(gauge, month)), 0));
    const weights = counts.map((count, month) => (byArea.includes(month) ? 1 - AREA_WEIGHT : 1) / count);
    for (const gauge of own)
      for (let month = 0; month < 12; month++) if (has(gauge, month)) give(gauge, month, weights[month]!);
    shareArea(
      points,
      byArea,
      tree,
      (point, month) => has(located[point]!, month),
      (point, month, share) => give(located[point]!, month, AREA_WEIGHT * share),
    );
  }
}
