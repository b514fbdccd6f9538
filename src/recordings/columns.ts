// Layouts with named columns: NOAA's CSV, the Climate Data Online export and BigQuery's table.
import { wrongWidth } from "../input/bad-rows.js";
import { findColumns, rejoinName, splitFields } from "../input/fields.js";
import { DIGIT, type FieldOffsets, FREE, type Layout, type RawRow, type RowShape, splitAmount } from "./layout.js";

const ALIASES = {
  station: ["STATION", "STNID"],
  usaf: ["STN", "USAF"],
  wban: ["WBAN"],
  date: ["DATE", "YEARMODA"],
  year: ["YEAR"],
  month: ["MO", "MONTH"],
  day: ["DA", "DAY"],
  amount: ["PRCP"],
  flag: ["PRCPATTRIBUTES", "FLAGPRCP", "PRCPFLAG"],
  name: ["NAME"],
} as const;

type Columns = Partial<Record<keyof typeof ALIASES, number>>;

/** Splits NOAA's 11-character STATION, which a spreadsheet may have written as a number. */
function splitStation(written: string): Pick<RawRow, "usaf" | "wban"> {
  const station = /^\d{1,3}(?:[,.\s]\d{3}){2,3}$/.test(written)
    ? written.replace(/\D/g, "")
    : written.replace(/\.0$/, "");
  const id = /^\d{7,10}$/.test(station) ? station.padStart(11, "0") : station.replace(/^(.{6})-(?=\d{5}$)/, "$1");
  return id.length === 11 ? { usaf: id.slice(0, 6), wban: id.slice(6) } : { usaf: `${station} `, wban: "" };
}

/** The start and end of each field's content, in a line of strict CSV. */
function fieldSpans(line: string, delimiter: string): [number, number][] | undefined {
  const spans: [number, number][] = [];
  for (let start = 0; start <= line.length; ) {
    const isQuoted = line[start] === '"';
    const found = isQuoted ? line.indexOf('"', start + 1) : line.indexOf(delimiter, start);
    const end = found < 0 ? line.length : found;
    const next = isQuoted ? end + 1 : end;
    if (
      isQuoted ? found < 0 || (next < line.length && line[next] !== delimiter) : line.slice(start, end).includes('"')
    ) {
      return undefined;
    }
    spans.push([isQuoted ? start + 1 : start, end]);
    start = next + 1;
  }
  return spans;
}

/** A shape for lines that write each field in full, as NOAA does. */
function columnShape(line: string, delimiter: string, columns: Columns, width: number): RowShape | undefined {
  const spans = fieldSpans(line, delimiter);
  if (
    !spans ||
    line
      .slice(spans[width - 1]![1] + 1)
      .replaceAll(delimiter, "")
      .trim() !== ""
  )
    return undefined;
  // A delimiter inside quotes and followed by nothing but spaces is how splitFields knows a missing quote.
  if (spans.some(([start, end]) => end > start && line[end - 1] === delimiter)) return undefined;
  const pieces = spans.map(([start, end], i) => {
    const text = line.slice(start, end);
    return i >= width
      ? text
      : text
          .split(delimiter)
          .map((piece) => FREE.repeat(piece.length))
          .join(delimiter);
  });

  let fits = true;
  /** Pins a field to `form` and its padding to spaces, and returns where the form starts. */
  const pin = (column: number | undefined, pattern: RegExp, form: string): number => {
    const [start, end] = spans[column ?? -1] ?? [0, 0];
    const match = pattern.exec(line.slice(start, end));
    fits &&= match !== null;
    if (!match) return 0;
    const [, padding = "", value = ""] = match;
    pieces[column!] = (padding + form.replaceAll("_", FREE).replaceAll("#", DIGIT)).padEnd(end - start);
    return value.length === form.length ? start + padding.length : Number.NaN;
  };

  const byStation = columns.station !== undefined;
  const usaf = byStation
    ? pin(columns.station, /^( *)(\w\d{10}) *$/, "_##########")
    : pin(columns.usaf, /^( *)(\w\d{5}) *$/, "_#####");
  const wban = byStation ? usaf + 6 : pin(columns.wban, /^( *)(\d{5}) *$/, "#####");
  const dashed = line.slice(...(spans[columns.date ?? -1] ?? [0, 0])).includes("-");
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
  const template = spans.map(([start], i) => (line[start - 1] === '"' ? `"${pieces[i]}"` : pieces[i])).join(delimiter);
  return { template, delimiter, offsets };
}

/** The layout under a header. If the header names a station but lacks something else, what it lacks. */
export function columnLayout(header: readonly string[], delimiter: string): Layout | string | undefined {
  const columns: Columns = findColumns(header, ALIASES);
  if (columns.usaf !== undefined && columns.wban !== undefined) delete columns.station;
  else if (columns.station === undefined) return undefined;
  const inParts = columns.year !== undefined && columns.month !== undefined && columns.day !== undefined;
  if (columns.date === undefined && !inParts) return "DATE";
  if (columns.amount === undefined) return "PRCP";
  const width = header.findLastIndex((name) => name !== "") + 1;

  const split = (line: string): RawRow | string => {
    const fields = splitFields(line, delimiter);
    rejoinName(fields, header.length, columns.name);
    if (fields.length < width) return `the line is cut off after ${fields.length} of ${width} fields`;
    if (fields.findLastIndex((field) => field !== "") >= width) return wrongWidth(fields.length, width);
    if (line.slice(line.lastIndexOf(delimiter) + 1).split('"').length === 2 && columns.name !== width - 1) {
      return "the line is cut off inside its last field";
    }
    const field = (column: keyof Columns): string => fields[columns[column]!]!;
    const id =
      columns.station === undefined ? { usaf: field("usaf"), wban: field("wban") } : splitStation(field("station"));
    const date = inParts ? `${field("year")}-${field("month")}-${field("day")}` : field("date");
    const rain =
      columns.flag === undefined ? splitAmount(field("amount")) : { amount: field("amount"), flag: field("flag") };
    return { usaf: id.usaf, wban: id.wban, date, amount: rain.amount, flag: rain.flag };
  };

  return {
    split,
    shape: (line) => (inParts ? undefined : columnShape(line, delimiter, columns, width)),
    // The Climate Data Online export has no flag column either, but attaches its flags to the amounts.
    lacksFlags: columns.flag === undefined && !header.some((name) => /YEARMODA/i.test(name)),
  };
}
