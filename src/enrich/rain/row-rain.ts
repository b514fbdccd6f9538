// Estimates the rain of one row after another, and counts why some have none.

import { yearOfDay } from "../../calendar.js";
import type { DailyRain } from "../../estimate/days.js";
import type { Site } from "../../geo/region.js";
import type { NoRain, Outcome, Tally } from "./tally.js";

/** Beyond this from the nearest gauge, a shower is easily missed. */
export const FAR_KM = 50;

export interface RowRules {
  recordedYears: readonly number[];
  /** Those of the sums, in days. */
  lengths: readonly number[];
  /** An inch in the unit of the results. */
  perInch: number;
}

/** In days. Without sums, a row still needs its own day. */
export function longestSum(lengths: readonly number[]): number {
  return Math.max(1, ...lengths);
}

export class RowRain {
  /** Of the last row that had rain. A sum with a day lacking is NaN. */
  amount = 0;
  readonly sums: number[];
  gauges = 0;
  nearestKm = 0;

  private readonly recorded: ReadonlySet<number>;
  /** The total of the row's day, of two days, and so on. */
  private readonly totals: Float64Array;
  private site: Site | undefined;

  constructor(
    private readonly rain: DailyRain,
    private readonly rules: RowRules,
    private readonly tally: Tally,
  ) {
    const { recordedYears, lengths } = rules;
    this.recorded = new Set(recordedYears);
    this.sums = lengths.map(() => Number.NaN);
    this.totals = new Float64Array(longestSum(lengths));
  }

  estimate(site: Site | undefined, day: number | undefined): Outcome {
    const outcome = !site ? "noPosition" : day === undefined ? "noDate" : this.estimateAt(site, day);
    this.tally.rows[outcome]++;
    return outcome;
  }

  private estimateAt(site: Site, day: number): Outcome {
    const { rain, site: last } = this;
    if (!this.recorded.has(yearOfDay(day))) {
      this.noteMissing(day - this.totals.length + 1, day);
      return "outsideYears";
    }
    if (site.lat !== last?.lat || site.lon !== last.lon || site.elevationM !== last.elevationM) rain.moveTo(site);
    this.site = site;
    this.amount = rain.on(day) * this.rules.perInch;
    if (Number.isNaN(this.amount)) return this.causeOfGap(day);
    this.gauges = rain.count;
    this.nearestKm = rain.nearestKm;
    if (this.nearestKm > FAR_KM) this.tally.farRows++;
    this.addUp(day);
    return "estimated";
  }

  /** A gauge that is read in the morning has most of 31 December in the next year's file. */
  private causeOfGap(day: number): NoRain {
    const nextYear = yearOfDay(day + 1);
    if (this.recorded.has(nextYear) || Number.isNaN(this.rain.on(day - 1))) return "noGauge";
    this.tally.missingYears.add(nextYear);
    return "outsideYears";
  }

  private addUp(day: number): void {
    const { totals, sums } = this;
    const { lengths, perInch } = this.rules;
    totals[0] = this.amount;
    let known = 1;
    for (; known < totals.length; known++) {
      const inches = this.rain.on(day - known);
      if (Number.isNaN(inches)) break;
      totals[known] = totals[known - 1]! + inches * perInch;
    }
    if (known < totals.length) this.noteMissing(day - totals.length + 1, day);
    for (let i = 0; i < lengths.length; i++) {
      sums[i] = lengths[i]! <= known ? totals[lengths[i]! - 1]! : Number.NaN;
      if (lengths[i]! > known) this.tally.shortSums[i]!++;
    }
  }

  private noteMissing(firstDay: number, lastDay: number): void {
    for (let year = yearOfDay(firstDay), last = yearOfDay(lastDay); year <= last; year++)
      if (!this.recorded.has(year)) this.tally.missingYears.add(year);
  }
}
