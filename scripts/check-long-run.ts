// Cuts NOAA's statewide record into short runs, and compares the long-run estimate of each with the whole record.
// Usage: npx tsx scripts/check-long-run.ts
import { pathToFileURL } from "node:url";
import { max, mean, min, range, sum } from "d3-array";
import { spearman } from "../src/correlate/statistics.js";
import { longRuns } from "../src/ranking/long-run.js";
import { MONTH_LENGTHS } from "../src/ranking/presentation.js";
import { textTable } from "../src/report/text-table.js";
import { yearlyTotals } from "./nclimdiv.js";

const SPANS = [
  [1895, 1960],
  [1991, 2020],
] as const;
const DAYS = MONTH_LENGTHS.map(Number);

const MEASURES = ["plainCorrelation", "plainSize", "correlation", "size", "held", "ranksHeld", "width"] as const;

export type Score = Record<(typeof MEASURES)[number], number>;

function meansOf(years: readonly number[][]): number[] {
  return range(12).map((month) => mean(years, (year) => year[month])!);
}

function differenceOf(years: readonly number[][]): number {
  return max(meansOf(years))! - min(meansOf(years))!;
}

/** The mean score of all runs of that many years. */
export function scoreRuns(length: number): Score {
  const [early, late] = SPANS.map(([first, last]) => yearlyTotals(first, last));
  const states = [...early!.keys()].filter((state) => late!.has(state));
  const truth = Float64Array.from(states, (state) => differenceOf([...early!.get(state)!, ...late!.get(state)!]));
  const trueRanks = truth.map((own) => 1 + truth.filter((other) => other < own).length);
  const starts = SPANS.flatMap(([first, last]) => range(first, last - length + 2, length));
  const scores = starts.map((start): Score => {
    const totals = yearlyTotals(start, start + length - 1);
    const records = states.map((state) => {
      const years = totals.get(state)!.map((months) => months.map((total, month) => total / DAYS[month]!));
      return { state, means: meansOf(years), years };
    });
    const found = [...longRuns(records, DAYS).values()];
    const plain = Float64Array.from(states, (state) => differenceOf(totals.get(state)!));
    const estimates = Float64Array.from(found, ({ estimate }) => estimate);
    return {
      plainCorrelation: spearman(plain, truth),
      plainSize: sum(plain) / sum(truth),
      correlation: spearman(estimates, truth),
      size: sum(estimates) / sum(truth),
      held: mean(found, ({ low, high }, i) => Number(low <= truth[i]! && truth[i]! <= high))!,
      ranksHeld: mean(found, ({ rankLow, rankHigh }, i) =>
        Number(rankLow <= trueRanks[i]! && trueRanks[i]! <= rankHigh),
      )!,
      width: mean(found, ({ rankLow, rankHigh }) => rankHigh - rankLow + 1)!,
    };
  });
  return Object.fromEntries(MEASURES.map((name) => [name, mean(scores, (score) => score[name])])) as Score;
}

if (import.meta.url === pathToFileURL(process.argv[1]!).href) {
  const rows = [3, 4, 10, 30].map((years) => ({ years, ...scoreRuns(years) }));
  type Row = (typeof rows)[number];
  console.log(
    textTable<Row>(
      [
        ["years", "right", (row) => row.years],
        ...MEASURES.map((name) => [name, "right", (row: Row) => row[name].toFixed(3)] as const),
      ],
      rows,
    ),
  );
}
