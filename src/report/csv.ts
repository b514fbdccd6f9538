import { printable } from "../wording.js";

export type Cell = string | number | null | undefined;

/** A CSV file's columns in order: each one's name, and how to get it from a row. */
export type CsvColumns<Row> = readonly (readonly [name: string, cell: (row: Row) => Cell])[];

export function amount(value: number | null | undefined, decimals = 6): string {
  return value === null || value === undefined ? "" : value.toFixed(decimals).replace(/^-(?=0\.0*$)/, "");
}

const NEEDS_CARE = /^[=+\-@]|[",]|[^ -~]/;

/** csv-stringify took a tenth of a whole run. A property test holds this equal to it. */
function written(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  if (!NEEDS_CARE.test(cell)) return cell;
  // A spreadsheet runs a cell that starts with = + - or @, unless it is a number. An apostrophe keeps it text.
  const text = printable(/^[=+\-@]/.test(cell) && !/^-\d+(?:\.\d+)?$/.test(cell) ? `'${cell}` : cell);
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv<Row>(columns: CsvColumns<Row>, rows: readonly Row[]): string {
  const cells = columns.map(([, cell]) => cell);
  const lines = rows.map((row) => `${cells.map((cell) => written(cell(row))).join()}\n`);
  return `${columns.map(([name]) => written(name)).join()}\n${lines.join("")}`;
}
