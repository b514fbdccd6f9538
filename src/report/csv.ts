import { stringify } from "csv-stringify/sync";
import { printable } from "../wording.js";

export type Cell = string | number | null | undefined;

/** A CSV file's columns in order: each one's name, and how to get it from a row. */
export type CsvColumns<Row> = readonly (readonly [name: string, cell: (row: Row) => Cell])[];

export function amount(value: number | null | undefined, decimals = 6): string {
  return value === null || value === undefined ? "" : value.toFixed(decimals).replace(/^-(?=0\.0*$)/, "");
}

/** A spreadsheet runs a cell that starts with = + - or @, unless it is a number. An apostrophe keeps it text. */
function inert(text: string): string {
  return printable(/^[=+\-@]/.test(text) && !/^-\d+(?:\.\d+)?$/.test(text) ? `'${text}` : text);
}

export function toCsv<Row>(columns: CsvColumns<Row>, rows: readonly Row[]): string {
  const records = rows.map((row) => columns.map(([, cell]) => cell(row)));
  return stringify([columns.map(([name]) => name), ...records], { cast: { string: inert } });
}
