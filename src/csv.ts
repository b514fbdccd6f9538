import { stringify } from "csv-stringify/sync";
import { printable } from "./wording.js";

export type Cell = string | number | null | undefined;

/** A CSV file's columns in order: each one's name, and how to get it from a row. */
export type CsvColumns<Row> = readonly (readonly [name: string, cell: (row: Row) => Cell])[];

export function amount(value: number | null | undefined, decimals = 6): string {
  return value === null || value === undefined ? "" : value.toFixed(decimals).replace(/^-(?=0\.0*$)/, "");
}

/** A spreadsheet runs a cell that starts with = + - or @, unless it is a number. An apostrophe keeps it text. */
function safeText(text: string): string {
  return printable(/^[=+\-@]/.test(text) && !/^-\d+(?:\.\d+)?$/.test(text) ? `'${text}` : text);
}

/** Few enough that what is made on the way is collected early. */
const ROWS_IN_PIECE = 500;

/** The file a piece at a time, so that a large one is never in memory whole. */
export function* csvPieces<Row>(columns: CsvColumns<Row>, rows: Iterable<Row>): Generator<string> {
  const options = { cast: { string: safeText } };
  const cells = columns.map(([, cell]) => cell);
  let records: Cell[][] = [columns.map(([name]) => name)];
  for (const row of rows) {
    if (records.push(cells.map((cell) => cell(row))) < ROWS_IN_PIECE) continue;
    yield stringify(records, options);
    records = [];
  }
  yield stringify(records, options);
}

export function toCsv<Row>(columns: CsvColumns<Row>, rows: readonly Row[]): string {
  return [...csvPieces(columns, rows)].join("");
}
