// How good the estimate is: each gauge is hidden in turn, and its readings are estimated from the others.
import type { RainField } from "./field.js";

/** Takes a hidden gauge's index in the field, a period, the estimate and what the gauge measured. */
export type Compare = (gauge: number, period: number, estimate: number, measured: number) => void;

/** Hides each of the gauges, by index. During `compare` the field describes that estimate. */
export function hideInTurn(field: RainField, gauges: Iterable<number>, compare: Compare): void {
  const { places, months, amounts } = field.readings;
  for (const gauge of gauges) {
    field.moveTo(places[gauge]!, gauge);
    for (let period = 0; period < months.length; period++) {
      const measured = amounts[period * places.length + gauge]!;
      const estimate = Number.isNaN(measured) ? measured : field.rainIn(period);
      if (!Number.isNaN(estimate)) compare(gauge, period, estimate, measured);
    }
  }
}

/** At most `most` of the items, spread evenly over the list. */
export function spreadOver<Item>(items: readonly Item[], most: number): Item[] {
  const step = Math.max(1, items.length / most);
  return Array.from({ length: Math.min(most, items.length) }, (_, i) => items[Math.floor(i * step)]!);
}
