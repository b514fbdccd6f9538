// The one writer of CSV. csv-stringify takes several times as long, and a property test checks that the two agree.
import { printable } from "./wording.js";

export type Cell = string | number | null | undefined;

/** A CSV file's columns in order: each one's name, and how to get it from a row. */
export type CsvColumns<Row> = readonly (readonly [name: string, cell: (row: Row) => Cell])[];

export function amount(value: number | null | undefined, decimals = 6): string {
  return value === null || value === undefined ? "" : value.toFixed(decimals).replace(/^-(?=0\.0*$)/, "");
}

/** A spreadsheet runs a cell that starts with = + - or @, unless it is a number. An apostrophe keeps it text. */
export function guarded(text: string): string {
  return printable(/^'*[=+\-@]/.test(text) && !/^-\d+(?:\.\d+)?$/.test(text) ? `'${text}` : text);
}

/** Takes off the apostrophe that `guarded` adds. */
export function unguarded(text: string): string {
  return text.startsWith("'") && /^'+[=+\-@]/.test(text) ? text.slice(1) : text;
}

function written(cell: Cell, delimiter: string): string {
  const text = String(cell ?? "");
  return /["\r\n]|^ | $/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Rows as lines, with every cell as it is given. */
export function csvLines(rows: readonly (readonly Cell[])[], delimiter = ","): string {
  return rows.map((row) => `${row.map((cell) => written(cell, delimiter)).join(delimiter)}\n`).join("");
}

/** Few enough that what is made on the way is collected early. */
const ROWS_IN_PIECE = 500;

/** A file of results, with its text guarded. It comes a piece at a time, so that it is never in memory whole. */
export function* csvPieces<Row>(columns: CsvColumns<Row>, rows: Iterable<Row>): Generator<string> {
  const safe = (cell: Cell): Cell => (typeof cell === "string" ? guarded(cell) : cell);
  let records: Cell[][] = [columns.map(([name]) => safe(name))];
  for (const row of rows) {
    if (records.push(columns.map(([, cell]) => safe(cell(row)))) < ROWS_IN_PIECE) continue;
    yield csvLines(records);
    records = [];
  }
  yield csvLines(records);
}

export function toCsv<Row>(columns: CsvColumns<Row>, rows: readonly Row[]): string {
  return [...csvPieces(columns, rows)].join("");
}
