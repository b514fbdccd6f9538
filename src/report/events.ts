import type { AggregateRow } from "../aggregate/results.js";
import { amount, type Cell, csvPieces } from "../csv.js";
import type { LazyResult } from "../jobs/tables/aggregate.js";

export function aggregateCsv({ columns, groups }: LazyResult): Iterable<string> {
  const values = columns.map(({ name, function: kind }, i) => {
    const isWhole = kind === "count" || kind === "distinct";
    return [name, (row: AggregateRow): Cell => (isWhole ? row.values[i] : amount(row.values[i]))] as const;
  });
  return csvPieces<AggregateRow>(
    [["time", (row) => row.time], ["region", (row) => row.region], ["count", (row) => row.count], ...values],
    groups,
  );
}
