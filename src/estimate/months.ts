// The months of the working gauges, as readings for the estimate.
import { range } from "d3-array";
import type { Yardstick } from "../gauges/neighbours.js";
import type { Gauge, GaugeTable, GaugeYear } from "../gauges/table.js";
import { UNITS_PER_INCH } from "../recordings/day.js";
import type { GaugeHabits } from "../recordings/habits.js";
import { RainField } from "./field.js";
import type { Place } from "./place.js";

/** The rain of one year. */
export interface YearField {
  year: number;
  /** In the order of the field's gauges. */
  gauges: GaugeYear[];
  field: RainField;
}

const MONTHS = range(12);

/**
 * In checked data, a month far under the neighbours' median is mostly one that the showers missed. Dropping those would make
 * every estimate too wet, so there a gauge must also be far under its driest neighbour.
 */
export function yardstickFor({ isChecked }: GaugeHabits): Yardstick {
  return isChecked ? "lowest" : "median";
}

/** Takes the gauges of one year. The field's periods are the months, and its unit is inches a day. */
export function monthsField(
  table: GaugeTable,
  all: readonly GaugeYear[],
  places: ReadonlyMap<Gauge, Place>,
): YearField {
  const gauges = all.filter(({ start }) => table.hasAnyMonth(start));
  const amounts = new Float32Array(12 * gauges.length);
  gauges.forEach(({ start }, i) => {
    for (const month of MONTHS) {
      const days = table.covered[start + month]!;
      amounts[month * gauges.length + i] =
        days === 0 ? Number.NaN : table.amounts[start + month]! / UNITS_PER_INCH / days;
    }
  });
  const field = new RainField({ places: gauges.map(({ gauge }) => places.get(gauge)!), months: MONTHS, amounts });
  return { year: all[0]!.year, gauges, field };
}
