// From the places and days of a batch of rows to the cells of their rain. Either thread may do this.
import { yearOfDay } from "../../calendar.js";
import { amount } from "../../csv.js";
import type { DailyRain } from "../../estimate/days.js";
import { longestSum, RowRain, type RowRules } from "./row-rain.js";
import { emptyTally, type Tally } from "./tally.js";

/** The latitude, the longitude and the day of one row after another. NaN stands for what a row lacks. */
export type Batch = Float64Array;

export interface BatchRules extends RowRules {
  decimals: number;
  delimiter: string;
}

export interface Estimated {
  /** For each row its cells, with the delimiter before each. */
  texts: string[];
  tally: Tally;
}

export function sumName(days: number): string {
  return `rain_${days}d`;
}

export function rainNames({ lengths }: RowRules): string[] {
  return ["rain", ...lengths.map(sumName), "rain_gauges", "rain_nearest_km"];
}

function textOf(row: RowRain, { decimals, delimiter }: BatchRules): string {
  let text = delimiter + amount(row.amount, decimals);
  for (const sum of row.sums) text += delimiter + (Number.isNaN(sum) ? "" : amount(sum, decimals));
  return text + delimiter + row.gauges + delimiter + row.nearestKm.toFixed(1);
}

export function estimateBatch(batch: Batch, rain: DailyRain, rules: BatchRules): Estimated {
  const tally = emptyTally(rules.lengths.length);
  const rows = new RowRain(rain, rules, tally);
  const empty = rules.delimiter.repeat(rainNames(rules).length);
  const texts: string[] = [];
  for (let at = 0; at < batch.length; at += 3) {
    const site = Number.isNaN(batch[at]) ? undefined : { lat: batch[at]!, lon: batch[at + 1]! };
    const day = Number.isNaN(batch[at + 2]) ? undefined : batch[at + 2];
    texts.push(rows.estimate(site, day) === "estimated" ? textOf(rows, rules) : empty);
  }
  return { texts, tally };
}

/** The years whose rain a batch may ask for. */
export function yearsOf(batch: Batch, { recordedYears, lengths }: RowRules): Set<number> {
  const days = new Set<number>();
  for (let at = 2; at < batch.length; at += 3) if (!Number.isNaN(batch[at])) days.add(batch[at]!);
  const longest = longestSum(lengths);
  const years = new Set<number>();
  for (const day of days) {
    const own = yearOfDay(day);
    if (!recordedYears.includes(own)) continue;
    for (let year = yearOfDay(day - longest + 1); year <= own; year++) years.add(year);
  }
  return years;
}
