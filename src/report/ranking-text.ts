import { DATASETS } from "../datasets/registry.js";
import type { RankResult } from "../jobs/rank-types.js";
import type { RankedState } from "../ranking/rank-states.js";
import { amount } from "./csv.js";
import { nounOf, unitPhrase, yearsPhrase } from "./phrases.js";
import { type TextColumns, textTable } from "./text-table.js";

export function rankingText({ dataset, ranking, settings, years }: RankResult): string {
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
    [ranking.some(({ note }) => note) ? "Note" : "", "left", (row) => row.note],
  ];
  const title = `${Noun}s by stability of rainfall, ${yearsPhrase(years)}: smallest ${bySeasonality ? "seasonality index" : "difference"} first`;
  return `${title}\nMonthly averages in ${unitPhrase(settings)}, ${settings.method} method, from ${DATASETS[dataset].title}\n\n${textTable(columns, ranking)}`;
}
