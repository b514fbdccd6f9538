// Estimates the rain of one row after another, and counts why some have none.

import { yearOfDay } from "../../calendar.js";
import type { DailyRain } from "../../estimate/days.js";
import type { Site } from "../../geo/region.js";

/** Why a row has no rain. The first that holds counts, in the order written here. */
export type NoRain = "noPosition" | "noDate" | "outsideYears" | "noGauge";

/** Beyond this from the nearest gauge, a shower is easily missed. */
export const FAR_KM = 50;

export class RowRain {
  readonly rows: Record<"estimated" | NoRain, number> = {
    estimated: 0,
    noPosition: 0,
    noDate: 0,
    outsideYears: 0,
    noGauge: 0,
  };
  /** For each sum, the rows that have their own day and lack an earlier one. */
  readonly shortSums: number[];
  readonly missingYears = new Set<number>();
  farRows = 0;

  /** Of the last row that had rain. A sum with a day lacking is NaN. */
  amount = 0;
  readonly sums: number[];
  gauges = 0;
  nearestKm = 0;

  private readonly recorded: ReadonlySet<number>;
  /** The total of the row's day, of two days, and so on. */
  private readonly totals: Float64Array;
  private site: Site | undefined;

  /** `lengths` are those of the sums, in days. `perInch` is an inch in the unit of the results. */
  constructor(
    private readonly rain: DailyRain,
    recordedYears: readonly number[],
    readonly lengths: readonly number[],
    private readonly perInch: number,
  ) {
    this.recorded = new Set(recordedYears);
    this.shortSums = lengths.map(() => 0);
    this.sums = lengths.map(() => Number.NaN);
    this.totals = new Float64Array(Math.max(1, ...lengths));
  }

  estimate(site: Site | undefined, day: number | undefined): "estimated" | NoRain {
    const outcome = !site ? "noPosition" : day === undefined ? "noDate" : this.estimateAt(site, day);
    this.rows[outcome]++;
    return outcome;
  }

  private estimateAt(site: Site, day: number): "estimated" | NoRain {
    const { rain, site: last } = this;
    if (!this.recorded.has(yearOfDay(day))) {
      this.noteMissing(day - this.totals.length + 1, day);
      return "outsideYears";
    }
    if (site.lat !== last?.lat || site.lon !== last.lon || site.elevationM !== last.elevationM) rain.moveTo(site);
    this.site = site;
    this.amount = rain.on(day) * this.perInch;
    if (Number.isNaN(this.amount)) return this.causeOfGap(day);
    this.gauges = rain.count;
    this.nearestKm = rain.nearestKm;
    if (this.nearestKm > FAR_KM) this.farRows++;
    this.addUp(day);
    return "estimated";
  }

  /** A gauge that is read in the morning has most of 31 December in the next year's file. */
  private causeOfGap(day: number): NoRain {
    const nextYear = yearOfDay(day + 1);
    if (this.recorded.has(nextYear) || Number.isNaN(this.rain.on(day - 1))) return "noGauge";
    this.missingYears.add(nextYear);
    return "outsideYears";
  }

  private addUp(day: number): void {
    const { totals, lengths, sums } = this;
    totals[0] = this.amount;
    let known = 1;
    for (; known < totals.length; known++) {
      const inches = this.rain.on(day - known);
      if (Number.isNaN(inches)) break;
      totals[known] = totals[known - 1]! + inches * this.perInch;
    }
    if (known < totals.length) this.noteMissing(day - totals.length + 1, day);
    for (let i = 0; i < lengths.length; i++) {
      sums[i] = lengths[i]! <= known ? totals[lengths[i]! - 1]! : Number.NaN;
      if (lengths[i]! > known) this.shortSums[i]!++;
    }
  }

  private noteMissing(firstDay: number, lastDay: number): void {
    for (let year = yearOfDay(firstDay), last = yearOfDay(lastDay); year <= last; year++)
      if (!this.recorded.has(year)) this.missingYears.add(year);
  }
}
