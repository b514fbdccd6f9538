// What each gauge's neighbours measured in the same month of the same year.
import { PointTree } from "../geo/point-tree.js";
import type { GaugeTable, GaugeYear } from "./table.js";

const NEIGHBOURS = 6;
const LEAST_NEIGHBOURS = 3;
/** Monthly totals this far apart still come from the same storms. */
const NEIGHBOUR_KM = 150;
/** In a drier month one shower makes all the difference between neighbours. */
export const WET_MONTH_INCHES = 1;
/** What the neighbours must have had, over the months compared, for a year's share to mean anything. */
export const WET_YEAR_INCHES = 5;
/** A blocked or frozen funnel. */
export const LEAST_MONTH_SHARE = 1 / 3;
/** Chance evens out over a year, so a smaller shortfall than a month's already shows a fault. */
export const LEAST_YEAR_SHARE = 2 / 3;
/** Two gauges are equally dry if neither caught more than this many times the other's rain. */
const ALIKE = 1.25;
const LEAST_SHARED_MONTHS = 9;

/** Which of its neighbours' totals a gauge is judged by. */
export type Yardstick = "median" | "lowest";

const sorted = new Float64Array(NEIGHBOURS);

/** The median or the lowest total of the nearest gauges that also have the month. NaN if there are too few. */
function typicalTotal(inches: Float64Array, nearest: readonly number[], month: number, yardstick: Yardstick): number {
  let size = 0;
  for (let i = 0; i < nearest.length && size < NEIGHBOURS; i++) {
    const total = inches[12 * nearest[i]! + month]!;
    if (Number.isNaN(total)) continue;
    let at = size++;
    for (; at > 0 && sorted[at - 1]! > total; at--) sorted[at] = sorted[at - 1]!;
    sorted[at] = total;
  }
  if (size < LEAST_NEIGHBOURS) return Number.NaN;
  if (yardstick === "lowest") return sorted[0]!;
  const lower = sorted[(size - 1) >> 1]!;
  return lower + (sorted[size >> 1]! - lower) / 2;
}

function areAlike(inches: Float64Array, one: number, other: number): boolean {
  let [first, second, months] = [0, 0, 0];
  for (let month = 0; month < 12; month++) {
    if (Number.isNaN(inches[12 * one + month]! + inches[12 * other + month]!)) continue;
    first += inches[12 * one + month]!;
    second += inches[12 * other + month]!;
    months++;
  }
  return months >= LEAST_SHARED_MONTHS && first <= ALIKE * second && second <= ALIKE * first;
}

export class Neighbours {
  /** For each cell of the table, the neighbours' yardstick in inches. NaN where there is no comparison. */
  readonly typical: Float64Array;
  /** For each of the table's years, its rain over its neighbours'. NaN where they had too little. */
  readonly yearShares: Float64Array;
  /** For each year, 1 if it or one of its months is too dry for the median. Only these can be faulty. */
  readonly looksLow: Uint8Array;
  /** The years that are too dry for the neighbours' median, but no drier than one of the neighbours. */
  readonly dryInCompany = new Set<GaugeYear>();

  constructor(
    readonly table: GaugeTable,
    private readonly yardstick: Yardstick,
  ) {
    this.typical = new Float64Array(table.covered.length).fill(Number.NaN);
    this.yearShares = new Float64Array(table.years.length).fill(Number.NaN);
    this.looksLow = new Uint8Array(table.years.length);
  }

  /** Takes all the gauges of one year. */
  compare(all: readonly GaugeYear[]): void {
    const { table } = this;
    const gauges = all.filter(({ gauge, start }) => gauge.position && table.hasAnyMonth(start));
    const tree = new PointTree(gauges.map(({ gauge }) => gauge.position!));
    const inches = new Float64Array(12 * gauges.length);
    gauges.forEach((gauge, i) => {
      for (let month = 0; month < 12; month++) inches[12 * i + month] = table.inches(gauge, month);
    });
    gauges.forEach((year, i) => {
      const nearest = tree.nearest(year.gauge.position!, 2 * NEIGHBOURS, NEIGHBOUR_KM, (other) => other !== i);
      let own = 0;
      let theirs = 0;
      for (let month = 0; month < 12; month++) {
        const total = inches[12 * i + month]!;
        const typical = Number.isNaN(total) ? total : typicalTotal(inches, nearest, month, this.yardstick);
        if (Number.isNaN(typical)) continue;
        this.typical[year.start + month] = typical;
        if (typical > WET_MONTH_INCHES && total < typical * LEAST_MONTH_SHARE) this.looksLow[year.start / 12] = 1;
        own += total;
        theirs += typical;
      }
      if (theirs < WET_YEAR_INCHES) return;
      this.yearShares[year.start / 12] = own / theirs;
      if (own >= theirs * LEAST_YEAR_SHARE) return;
      this.looksLow[year.start / 12] = 1;
      if (nearest.slice(0, NEIGHBOURS).some((other) => areAlike(inches, i, other))) this.dryInCompany.add(year);
    });
  }
}
