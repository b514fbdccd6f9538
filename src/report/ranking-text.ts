import { amount } from "../csv.js";
import { DATASETS } from "../datasets/registry.js";
import type { RankResult } from "../jobs/rank/types.js";
import type { RankedState } from "../ranking/ranked-state.js";
import { nounOf, supportLine, unitPhrase, yearsPhrase } from "./phrases.js";
import { type TextColumns, textTable } from "./text-table.js";

const SORTED_BY = { difference: "difference", seasonality: "seasonality index", "long-run": "long-run difference" };

const LONG_RUN_COLUMNS: TextColumns<RankedState> = [
  ["Long run", "right", (row) => amount(row.longRun)],
  ["Ranks", "right", (row) => (row.rankLow === null ? "" : `${row.rankLow}-${row.rankHigh}`)],
];

export function rankingText(result: RankResult): string {
  const { dataset, ranking, settings, years } = result;
  const { Noun } = nounOf(settings);
  const bySeasonality = settings.sort === "seasonality";
  const columns: TextColumns<RankedState> = [
    ["Rank", "right", (row) => row.rank ?? "-"],
    [Noun, "left", (row) => row.state],
    ["Highest", "right", (row) => amount(row.highest)],
    ["Month", "left", (row) => row.highestMonth ?? ""],
    ["Lowest", "right", (row) => amount(row.lowest)],
    ["Month", "left", (row) => row.lowestMonth ?? ""],
    ["Difference", "right", (row) => amount(row.difference)],
    ...(bySeasonality ? [["Seasonality", "right", (row: RankedState) => amount(row.seasonality)] as const] : []),
    ...(settings.sort === "long-run" ? LONG_RUN_COLUMNS : []),
    [ranking.some(({ note }) => note) ? "Note" : "", "left", (row) => row.note],
  ];
  const title = `${Noun}s by stability of rainfall, ${yearsPhrase(years)}: smallest ${SORTED_BY[settings.sort]} first`;
  return `${title}\nMonthly averages in ${unitPhrase(settings)}, ${settings.method} method, from ${DATASETS[dataset].title}\n\n${textTable(columns, ranking)}\n${supportLine(result)}\n`;
}
