// The CSV files of a ranking, except the audit.

import { amount, toCsv } from "../csv.js";
import type { DailyRainfall, DroppedGauge } from "../jobs/rank/types.js";
import type { MonthlyAverage, RankedState, YearlyAverage } from "../ranking/ranked-state.js";
import { compareText } from "../wording.js";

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
      ["years", (row) => row.years],
      ["long_run", (row) => amount(row.longRun)],
      ["long_run_low", (row) => amount(row.longRunLow)],
      ["long_run_high", (row) => amount(row.longRunHigh)],
      ["rank_low", (row) => row.rankLow],
      ["rank_high", (row) => row.rankHigh],
      ["name", (row) => row.name],
      ["gauge_km", (row) => amount(row.gaugeKm, 1)],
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

export function yearlyCsv(yearly: readonly YearlyAverage[]): string {
  return toCsv<YearlyAverage>(
    [
      ["state", (row) => row.state],
      ["year", (row) => row.year],
      ["month", (row) => row.month],
      ["average", (row) => amount(row.average)],
      ["readings", (row) => row.readings],
      ["stations", (row) => row.stations],
    ],
    yearly,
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
