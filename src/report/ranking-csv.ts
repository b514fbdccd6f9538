// The CSV files of a ranking, except the audit.
import type { DailyRainfall, DroppedGauge } from "../jobs/rank-types.js";
import type { MonthlyAverage, RankedState } from "../ranking/rank-states.js";
import { compareText } from "../wording.js";
import { amount, toCsv } from "./csv.js";

export function rankingCsv(ranking: readonly RankedState[]): string {
  return toCsv<RankedState>(
    [
      ["rank", (row) => row.rank],
      ["state", (row) => row.state],
      ["highest_month", (row) => row.highestMonth],
      ["highest", (row) => amount(row.highest)],
      ["lowest_month", (row) => row.lowestMonth],
      ["lowest", (row) => amount(row.lowest)],
      ["difference", (row) => amount(row.difference)],
      ["readings", (row) => row.readings],
      ["stations", (row) => row.stations],
      ["note", (row) => row.note],
      ["seasonality", (row) => amount(row.seasonality)],
      ["difference_low", (row) => amount(row.differenceLow)],
      ["difference_high", (row) => amount(row.differenceHigh)],
    ],
    ranking,
  );
}

export function monthlyCsv(ranking: readonly RankedState[]): string {
  return toCsv<MonthlyAverage & { state: string }>(
    [
      ["state", (row) => row.state],
      ["month", (row) => row.month],
      ["average", (row) => amount(row.average)],
      ["readings", (row) => row.readings],
      ["stations", (row) => row.stations],
    ],
    ranking
      .toSorted((a, b) => compareText(a.state, b.state))
      .flatMap(({ state, months }) => months.map((month) => ({ state, ...month }))),
  );
}

export function dailyCsv(daily: readonly DailyRainfall[]): string {
  return toCsv<DailyRainfall>(
    [
      ["time", (row) => row.time],
      ["region", (row) => row.region],
      ["rainfall", (row) => amount(row.rainfall)],
    ],
    daily,
  );
}

export function gaugesCsv(dropped: readonly DroppedGauge[]): string {
  return toCsv<DroppedGauge>(
    [
      ["usaf", (row) => row.usaf],
      ["wban", (row) => row.wban],
      ["name", (row) => row.name],
      ["state", (row) => row.state],
      ["year", (row) => row.year],
      ["months", (row) => row.months.join(" ")],
      ["reason", (row) => row.reason],
      ["id", (row) => row.id],
    ],
    dropped,
  );
}
