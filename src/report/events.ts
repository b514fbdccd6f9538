// The outputs of aggregate and correlate.
import type { Correlation } from "../correlate/pairs.js";
import type { AggregateResult, AggregateRow } from "../jobs/aggregate.js";
import { amount, type Cell, csvPieces, toCsv } from "./csv.js";
import { textTable } from "./text-table.js";

export function aggregateCsv({ columns, groups }: AggregateResult): Iterable<string> {
  const values = columns.map(({ name, function: kind }, i) => {
    const isWhole = kind === "count" || kind === "distinct";
    return [name, (row: AggregateRow): Cell => (isWhole ? row.values[i] : amount(row.values[i]))] as const;
  });
  return csvPieces<AggregateRow>(
    [["time", (row) => row.time], ["region", (row) => row.region], ["count", (row) => row.count], ...values],
    groups,
  );
}

export function correlationsCsv(pairs: readonly Correlation[]): string {
  return toCsv<Correlation>(
    [
      ["region", (row) => row.region],
      ["x", (row) => row.x],
      ["y", (row) => row.y],
      ["lag", (row) => row.lag],
      ["n", (row) => row.n],
      ["pearson", (row) => amount(row.pearson)],
      ["spearman", (row) => amount(row.spearman)],
      ["p_value", (row) => amount(row.pValue)],
      ["q_value", (row) => amount(row.qValue)],
      ["note", (row) => row.note],
    ],
    pairs,
  );
}

export function correlationsText(pairs: readonly Correlation[]): string {
  return textTable<Correlation>(
    [
      ["Region", "left", (row) => row.region],
      ["X", "left", (row) => row.x],
      ["Y", "left", (row) => row.y],
      ["Lag", "right", (row) => row.lag],
      ["n", "right", (row) => row.n],
      ["Pearson", "right", (row) => amount(row.pearson, 4)],
      ["Spearman", "right", (row) => amount(row.spearman, 4)],
      ["p", "right", (row) => amount(row.pValue, 4)],
      ["q", "right", (row) => amount(row.qValue, 4)],
      [pairs.some(({ note }) => note) ? "Note" : "", "left", (row) => row.note],
    ],
    pairs,
  );
}
