// Finds faulty gauges by comparing each with its neighbours in the same month of the same year.
import { group } from "d3-array";
import type { GaugeHabits } from "../recordings/habits.js";
import { type DroppedMonths, droppedMonths } from "./dropped.js";
import {
  LEAST_MONTH_SHARE,
  LEAST_YEAR_SHARE,
  Neighbours,
  WET_MONTH_INCHES,
  WET_YEAR_INCHES,
  type Yardstick,
} from "./neighbours.js";
import { type Gauge, type GaugeTable, type GaugeYear, Reason } from "./table.js";
import { tabulate } from "./tabulate.js";
import { usualShares } from "./usual-share.js";

/** The cells that are too dry for a gauge that usually gets `shareIn(month)` of its neighbours' rain, with the reasons. */
function faultsOf(
  { table, typical }: Neighbours,
  year: GaugeYear,
  shareIn: (month: number) => number,
): [cell: number, reason: number][] {
  const faults: [number, number][] = [];
  const kept: number[] = [];
  let own = 0;
  let theirs = 0;
  for (let month = 0; month < 12; month++) {
    const median = typical[year.start + month]!;
    if (Number.isNaN(median)) continue;
    const total = table.inches(year, month);
    const least = median * LEAST_MONTH_SHARE;
    // A share is at most 1 and takes time to find, so only a month that looks low asks for it.
    if (median > WET_MONTH_INCHES && total < least && total < least * shareIn(month)) {
      faults.push([year.start + month, Reason.lowMonth]);
    } else {
      kept.push(month);
      own += total;
      theirs += median;
    }
  }
  if (theirs < WET_YEAR_INCHES || own >= theirs * LEAST_YEAR_SHARE) return faults;
  const expected = kept.reduce((sum, month) => sum + typical[year.start + month]! * shareIn(month), 0);
  if (own >= expected * LEAST_YEAR_SHARE) return faults;
  for (let cell = year.start; cell < year.start + 12; cell++) faults.push([cell, Reason.lowYear]);
  return faults;
}

/** Takes all the years of one gauge. */
function screenGauge(neighbours: Neighbours, years: readonly GaugeYear[]): void {
  const { table } = neighbours;
  const low = years.filter(({ start }) => neighbours.looksLow[start / 12]);
  if (low.length === 0) return;
  const shareIn = usualShares(neighbours, years);
  const faults = low.flatMap((year) => faultsOf(neighbours, year, shareIn));
  for (const [cell, reason] of faults) if (table.covered[cell]! > 0) table.drop(cell, reason);
}

export interface Screened {
  table: GaugeTable;
  /** The gauges of each year, in order of year. */
  years: GaugeYear[][];
  dropped(): DroppedMonths[];
}

/** The months in which each gauge worked. `onShare` is told how much of the work is done. */
export function screenGauges(
  gauges: readonly Gauge[],
  habits: GaugeHabits,
  yardstick: Yardstick,
  onShare?: (share: number) => void,
): Screened {
  const table = tabulate(gauges, habits);
  const years = [...group(table.years, ({ year }) => year).values()].sort(([a], [b]) => a!.year - b!.year);
  const neighbours = new Neighbours(table, yardstick);
  years.forEach((year, i) => {
    neighbours.compare(year);
    onShare?.((i + 1) / years.length);
  });
  // All are compared before any month is dropped, so the order of the gauges does not matter.
  let first = 0;
  for (const { record } of gauges) {
    screenGauge(neighbours, table.years.slice(first, first + record.years.length));
    first += record.years.length;
  }
  return { table, years, dropped: () => droppedMonths(table, habits, yardstick) };
}
