import { amount } from "../csv.js";
import { DATASETS } from "../datasets/registry.js";
import type { RankResult } from "../jobs/rank/types.js";
import type { RankedState } from "../ranking/ranked-state.js";
import { grouped, yearsPhrase } from "../wording.js";
import { labelOf, nounOf, supportLine, unitPhrase } from "./phrases.js";
import { type TextColumns, textTable } from "./text-table.js";

const SORTED_BY = { difference: "difference", seasonality: "seasonality index", "long-run": "long-run difference" };

const LONG_RUN_COLUMNS: TextColumns<RankedState> = [
  ["Long run", "right", (row) => amount(row.longRun)],
  ["Ranks", "right", (row) => (row.rankLow === null ? "" : `${row.rankLow}-${row.rankHigh}`)],
];

/** A terminal shows this many regions in full. Of more, it shows the top and the bottom. */
const MOST_ON_TERMINAL = 100;
const [TOP, BOTTOM] = [20, 10];

/** The table without its middle and without the unranked, and a sentence on what it lacks. */
function shortTable(columns: TextColumns<RankedState>, { ranking, settings }: RankResult, wholeFile: string): string {
  const ranked = ranking.filter(({ rank }) => rank !== null);
  const shown = ranked.length > MOST_ON_TERMINAL ? ranked.toSpliced(TOP, ranked.length - TOP - BOTTOM) : ranked;
  const lines = textTable(columns, shown).split("\n");
  const [between, unranked] = [ranked.length - shown.length, ranking.length - ranked.length];
  if (between > 0) lines.splice(1 + TOP, 0, " ...");
  const lacking = [
    ...(between > 0 ? [`${grouped(between)} in between`] : []),
    ...(unranked > 0 ? [`${grouped(unranked)} without a rank`] : []),
  ];
  const all = `All ${grouped(ranking.length)} ${nounOf(settings).nouns} are in ${wholeFile}.`;
  return `${lines.join("\n")}\nNot shown: ${lacking.join(", and ")}. ${all}\n`;
}

/** With `wholeFile`, the path of ranking.txt, a long table is cut short for a terminal. */
export function rankingText(result: RankResult, wholeFile?: string): string {
  const { dataset, ranking, settings, years } = result;
  const { Noun, Nouns } = nounOf(settings);
  const bySeasonality = settings.sort === "seasonality";
  const showsIds = settings.regionKind === "stations" && ranking.some(({ name, state }) => name !== state);
  const columns: TextColumns<RankedState> = [
    ["Rank", "right", (row) => row.rank ?? "-"],
    [Noun, "left", (row) => labelOf(row, settings)],
    ...(showsIds ? [["Id", "left", (row: RankedState) => row.state] as const] : []),
    ["Highest", "right", (row) => amount(row.highest)],
    ["Month", "left", (row) => row.highestMonth ?? ""],
    ["Lowest", "right", (row) => amount(row.lowest)],
    ["Month", "left", (row) => row.lowestMonth ?? ""],
    ["Difference", "right", (row) => amount(row.difference)],
    ...(bySeasonality ? [["Seasonality", "right", (row: RankedState) => amount(row.seasonality)] as const] : []),
    ...(settings.sort === "long-run" ? LONG_RUN_COLUMNS : []),
    [ranking.some(({ note }) => note) ? "Note" : "", "left", (row) => row.note],
  ];
  const isShort = wholeFile !== undefined && ranking.length > MOST_ON_TERMINAL;
  const table = isShort ? shortTable(columns, result, wholeFile) : textTable(columns, ranking);
  const title = `${Nouns} by stability of rainfall, ${yearsPhrase(years)}: smallest ${SORTED_BY[settings.sort]} first`;
  return `${title}\nMonthly averages in ${unitPhrase(settings)}, ${settings.method} method, from ${DATASETS[dataset].title}\n\n${table}\n${supportLine(result)}\n`;
}
