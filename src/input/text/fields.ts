// The fields of one line of delimited text, and the names of its columns.
import { CsvRecord } from "./csv-record.js";

export const DELIMITERS = [",", ";", "\t", "|"] as const;

const RECORDS = new Map<string, CsvRecord>(DELIMITERS.map((delimiter) => [delimiter, new CsvRecord(delimiter)]));

/** The record is good until the next line is read. */
export function recordOf(line: string, delimiter: string): CsvRecord {
  const record = RECORDS.get(delimiter)!;
  record.readLine(Buffer.from(`${line}\n`));
  return record;
}

/** The trimmed, unquoted fields of a line. */
export function splitFields(line: string, delimiter: string): string[] {
  return recordOf(line, delimiter).texts();
}

/** A column's name without case, spaces or punctuation: "ELEV(M)" is "ELEVM". */
export function columnKey(name: string): string {
  return name.toUpperCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The position in a header's `keys` of the first of `names` that it has. */
export function firstColumn(keys: readonly string[], names: readonly string[]): number | undefined {
  return names.map((name) => keys.indexOf(name)).find((column) => column >= 0);
}

/** The position of each column that is present, given the keys that each may go by, the preferred one first. */
export function findColumns<Name extends string>(
  header: readonly string[],
  aliases: Record<Name, readonly string[]>,
): Partial<Record<Name, number>> {
  const keys = header.map(columnKey);
  const columns: Partial<Record<Name, number>> = {};
  for (const name of Object.keys(aliases) as Name[]) {
    const alias = aliases[name].find((candidate) => keys.includes(candidate));
    if (alias === undefined) continue;
    // Beside NOAA's DATE, a "date" is a helper that someone has added.
    const capitals = header.findIndex((written, i) => keys[i] === alias && written === written.toUpperCase());
    columns[name] = capitals >= 0 ? capitals : keys.indexOf(alias);
  }
  return columns;
}

/** A name that lost its quotes is split at its commas. This joins it again, so that the row has `width` fields. */
export function rejoinName(fields: string[], width: number, nameAt: number | undefined): void {
  const extra = fields.length - width;
  if (nameAt === undefined || extra < 1 || extra > 2) return;
  const pieces = fields.slice(nameAt, nameAt + extra + 1);
  if (fields.at(-1) === "" || !pieces.every((piece) => /[a-z]/i.test(piece))) return;
  fields.splice(nameAt, extra + 1, pieces.join(", "));
}

/** True of blank lines, a spreadsheet's empty rows, its `sep=;` hint, and the end-of-file mark of DOS. */
export function isEmptyRow(line: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: that mark is Ctrl-Z
  return /^(?:[\s,;|"\x1a]*|sep=.\s*)$/.test(line);
}

/** "#N/A" and "#12" may start a row. */
export function isComment(line: string): boolean {
  return /^"?(?:#(?![A-Z/\d]+[!?]|N\/A|\d)|\/\/ |% )/.test(line);
}

/** Whether a line's last field opens a quote and does not close it. */
export function endsInsideQuotes(line: string, delimiter: string): boolean {
  const quote = line.lastIndexOf('"');
  return (
    quote > 0 && line[quote - 1] === delimiter && !line.includes(delimiter, quote) && line.split('"').length % 2 === 0
  );
}
