// Finds faulty gauges by comparing each with its neighbours in the same month of the same year.
import { group } from "d3-array";
import { PointTree } from "../geo/point-tree.js";
import type { GaugeHabits } from "../recordings/habits.js";
import { type Gauge, type GaugeTable, type GaugeYear, Reason } from "./table.js";
import { tabulate } from "./tabulate.js";

const NEIGHBOURS = 6;
const LEAST_NEIGHBOURS = 3;
/** Monthly totals this far apart still come from the same storms. */
const NEIGHBOUR_KM = 150;
/** In a drier month one shower makes all the difference between neighbours. */
const WET_MONTH_INCHES = 1;
/** A blocked or frozen funnel. */
const LEAST_MONTH_SHARE = 1 / 3;
/** Chance evens out over a year, so a smaller shortfall already shows a fault. */
const LEAST_YEAR_SHARE = 2 / 3;
/** What the neighbours must have had, over the months compared, for the yearly test to mean anything. */
const WET_YEAR_INCHES = 5;

const sorted = new Float64Array(NEIGHBOURS);

/** The median total of the nearest gauges that also have the month. NaN if there are too few. */
function typicalTotal(inches: Float64Array, nearest: readonly number[], month: number): number {
  let size = 0;
  for (let i = 0; i < nearest.length && size < NEIGHBOURS; i++) {
    const total = inches[12 * nearest[i]! + month]!;
    if (Number.isNaN(total)) continue;
    let at = size++;
    for (; at > 0 && sorted[at - 1]! > total; at--) sorted[at] = sorted[at - 1]!;
    sorted[at] = total;
  }
  if (size < LEAST_NEIGHBOURS) return Number.NaN;
  const lower = sorted[(size - 1) >> 1]!;
  return lower + (sorted[size >> 1]! - lower) / 2;
}

/** Takes the gauges of one year. Each is compared with the totals before any was dropped, so their order does not matter. */
function screenYear(table: GaugeTable, all: readonly GaugeYear[]): void {
  const gauges = all.filter(({ gauge, start }) => gauge.position && table.hasAnyMonth(start));
  const tree = new PointTree(gauges.map(({ gauge }) => gauge.position!));
  const inches = new Float64Array(12 * gauges.length);
  gauges.forEach((gauge, i) => {
    for (let month = 0; month < 12; month++) inches[12 * i + month] = table.inches(gauge, month);
  });
  gauges.forEach(({ gauge, start }, i) => {
    const nearest = tree.nearest(gauge.position!, 2 * NEIGHBOURS, NEIGHBOUR_KM, (other) => other !== i);
    let own = 0;
    let expected = 0;
    for (let month = 0; month < 12; month++) {
      const total = inches[12 * i + month]!;
      const typical = Number.isNaN(total) ? total : typicalTotal(inches, nearest, month);
      if (Number.isNaN(typical)) continue;
      if (typical > WET_MONTH_INCHES && total < typical * LEAST_MONTH_SHARE) table.drop(start + month, Reason.lowMonth);
      else {
        own += total;
        expected += typical;
      }
    }
    if (expected < WET_YEAR_INCHES || own >= expected * LEAST_YEAR_SHARE) return;
    for (let cell = start; cell < start + 12; cell++) if (table.covered[cell]! > 0) table.drop(cell, Reason.lowYear);
  });
}

export interface Screened {
  table: GaugeTable;
  /** The gauges of each year, in order of year. */
  years: GaugeYear[][];
}

/** The months in which each gauge worked. `onShare` is told how much of the work is done. */
export function screenGauges(
  gauges: readonly Gauge[],
  habits: GaugeHabits,
  onShare?: (share: number) => void,
): Screened {
  const table = tabulate(gauges, habits);
  const years = [...group(table.years, ({ year }) => year).values()].sort(([a], [b]) => a!.year - b!.year);
  years.forEach((year, i) => {
    screenYear(table, year);
    onShare?.((i + 1) / years.length);
  });
  return { table, years };
}
