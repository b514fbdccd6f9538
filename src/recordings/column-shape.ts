// Describes a good row of delimited text, so that the byte scanner can read its like.
import { type FieldOffsets, FREE, type RowShape, writeForm } from "./layout.js";

/** The position of each column that the byte scanner reads. */
type Columns = Partial<Record<"station" | "usaf" | "wban" | "date" | "amount" | "flag", number>>;

const QUOTE = 0x22;

/** The start and the end of each field's content in turn, if the line is strict CSV. */
function fieldBounds(line: Uint8Array, delimiter: number): number[] | undefined {
  const bounds: number[] = [];
  for (let at = 0; at <= line.length; at++) {
    const isQuoted = line[at] === QUOTE;
    const start = isQuoted ? ++at : at;
    while (at < line.length && line[at] !== QUOTE && (isQuoted || line[at] !== delimiter)) at++;
    // A delimiter just before a closing quote is how splitFields knows a missing quote.
    if (isQuoted && (at === line.length || line[at - 1] === delimiter)) return undefined;
    bounds.push(start, isQuoted ? at++ : at);
    if (at < line.length && line[at] !== delimiter) return undefined;
  }
  return bounds;
}

/** Lets any character stand in the place of each before `end`, but for quotes and delimiters. */
function free(template: Uint8Array, end: number, delimiter: number): void {
  for (let at = 0; at < end; at++) if (template[at] !== QUOTE && template[at] !== delimiter) template[at] = FREE;
}

/** A shape for lines that write each field in full, as NOAA does. */
export function columnShape(line: string, delimiter: string, columns: Columns, width: number): RowShape | undefined {
  const template = Buffer.from(line, "latin1");
  const bounds = fieldBounds(template, delimiter.charCodeAt(0));
  const end = bounds?.[2 * width - 1];
  if (!bounds || end === undefined) return undefined;
  const beyond = line.slice(end + 1).replaceAll(delimiter, "");
  if (beyond.trim() !== "") return undefined;
  free(template, end, delimiter.charCodeAt(0));

  const field = (column: number | undefined): string =>
    column === undefined ? "" : line.slice(bounds[2 * column], bounds[2 * column + 1]);
  let fits = true;
  /** Pins a field to `form` and its padding to spaces, and returns where the form starts. */
  const pin = (column: number | undefined, pattern: RegExp, form: string): number => {
    const match = pattern.exec(field(column));
    fits &&= match !== null;
    if (!match) return 0;
    const start = bounds[2 * column!]!;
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
  const amount = pin(
    columns.amount,
    attached ? /^( *)([ \d]\d\.\d\d[A-I ]) *$/ : /^( *)([ \d]\d\.\d\d) *$/,
    attached ? "_#.##_" : "_#.##",
  );
  const flag = attached ? amount + 5 : pin(columns.flag, /^()([A-I ]) *$/, "_");
  if (!fits) return undefined;

  const offsets: FieldOffsets = {
    usaf,
    wban,
    year,
    month: year + (dashed ? 5 : 4),
    day: year + (dashed ? 8 : 6),
    amount,
    flag,
  };
  return { template, delimiter, offsets };
}
