// Describes a good row of delimited text, so that the byte scanner can read more rows of the same shape.

import { DELIMITERS, recordOf } from "../../input/text/fields.js";
import type { DescriptionColumns } from "../../stations/description.js";
import { FREE, type RowShape, writeForm } from "./layout.js";

/** The position of each column that the byte scanner reads. */
type Columns = Partial<Record<"station" | "usaf" | "wban" | "date" | "amount" | "flag", number>> & DescriptionColumns;

const QUOTE = 0x22;

/** For each delimiter, a line whose quotes stand only in pairs around whole fields, with no delimiter just before a closing one. */
const STRICT_CSV = new Map<string, RegExp>(
  DELIMITERS.map((delimiter) => {
    const field = `(?:"[^"]*(?<![${delimiter}])"|[^"${delimiter}]*)`;
    return [delimiter, new RegExp(`^${field}(?:[${delimiter}]${field})*$`)];
  }),
);

/** Allows any character at each position before `end` that holds no quote or delimiter. */
function free(template: Uint8Array, end: number, delimiter: number): void {
  for (let at = 0; at < end; at++) if (template[at] !== QUOTE && template[at] !== delimiter) template[at] = FREE;
}

/** A shape for lines that write each field in full, as NOAA does. */
export function columnShape(line: string, delimiter: string, columns: Columns, width: number): RowShape | undefined {
  const template = Buffer.from(line, "latin1");
  const record = recordOf(line, delimiter);
  if (record.length < width || !STRICT_CSV.get(delimiter)!.test(line)) return undefined;
  const [, end] = record.bounds(width - 1);
  const beyond = line.slice(end + 1).replaceAll(delimiter, "");
  if (beyond.trim() !== "") return undefined;
  free(template, end, delimiter.charCodeAt(0));

  const field = (column: number | undefined): string =>
    column === undefined ? "" : line.slice(...record.bounds(column));
  let fits = true;
  /** Pins a field to `form` and its padding to spaces, and returns where the form starts. */
  const pin = (column: number | undefined, pattern: RegExp, form: string): number => {
    const match = pattern.exec(field(column));
    fits &&= match !== null;
    if (!match) return 0;
    const [start] = record.bounds(column!);
    writeForm(template, start, (match[1] + form).padEnd(match[0].length));
    return start + match[1]!.length;
  };

  const byStation = columns.station !== undefined;
  const usaf = byStation
    ? pin(columns.station, /^( *)(\w\d{10}) *$/, "_##########")
    : pin(columns.usaf, /^( *)(\w\d{5}) *$/, "_#####");
  const wban = byStation ? usaf + 6 : pin(columns.wban, /^( *)(\d{5}) *$/, "#####");
  const dashed = field(columns.date).includes("-");
  const year = dashed
    ? pin(columns.date, /^( *)(\d{4}-\d\d-\d\d) *$/, "####-##-##")
    : pin(columns.date, /^( *)(\d{8}) *$/, "########");
  const attached = columns.flag === undefined;
  const amount = attached
    ? pin(columns.amount, /^( *)([ \d]\d\.\d\d[A-I ]) *$/, "_#.##_")
    : pin(columns.amount, /^( *)([ \d]\d\.\d\d) *$/, "_#.##");
  const flag = attached ? amount + 5 : pin(columns.flag, /^()([A-I ]) *$/, "_");
  // A row that describes another station or year, or has another name or position, must go to the parser.
  const describing = [columns.name, columns.lat, columns.lon, columns.elevation];
  if (describing.some((column) => column !== undefined)) {
    for (const column of [...describing, columns.station, columns.usaf, columns.wban]) {
      if (column !== undefined) template.write(field(column), record.bounds(column)[0], "latin1");
    }
    template.write(line.slice(year, year + 4), year, "latin1");
  }
  const [month, day] = dashed ? [year + 5, year + 8] : [year + 4, year + 6];
  return fits ? { template, delimiter, offsets: { usaf, wban, year, month, day, amount, flag } } : undefined;
}
