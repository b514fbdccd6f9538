// Layouts with named columns: NOAA's CSV, the Climate Data Online export and BigQuery's table.

import { isBlank } from "../../input/cells/empty.js";
import { wrongWidth } from "../../input/table/bad-rows.js";
import { columnKey, endsInsideQuotes, findColumns, rejoinName, splitFields } from "../../input/text/fields.js";
import { DESCRIPTION_ALIASES, describe } from "../../stations/description.js";
import { columnShape } from "./column-shape.js";
import { parseId, splitStation } from "./ids.js";
import { type Layout, type RawRow, splitAmount } from "./layout.js";

export const ALIASES = {
  station: ["STATION", "STNID", "STATIONID", "ID"],
  usaf: ["STN", "USAF"],
  wban: ["WBAN"],
  date: ["DATE", "YEARMODA"],
  year: ["YEAR"],
  month: ["MO", "MONTH"],
  day: ["DA", "DAY"],
  amount: ["PRCP", "PRCPMM"],
  flag: ["PRCPATTRIBUTES", "FLAGPRCP", "PRCPFLAG", "PRCPATTRIBUTE", "PRCPATTR", "FLAG"],
  ...DESCRIPTION_ALIASES,
} as const;

type Columns = Partial<Record<keyof typeof ALIASES, number>>;

/** Columns that only the R package GSODR writes. It converts PRCP to millimetres. */
const OF_GSODR = ["YDAY", "IFOG", "IRAINDRIZZLE", "EA", "ES", "RH", "ISO2C"];

function unitOf(keys: readonly string[], amount: number): Layout["unit"] {
  const ofGsodr = keys.filter((key) => OF_GSODR.includes(key)).length;
  if (keys[amount] === "PRCPMM" || ofGsodr >= (keys.includes("STNID") ? 1 : 3)) return "mm";
  return keys.includes("STNID") ? "open" : "usual";
}

/** The layout under a header. If the header names a station but lacks something else, what it lacks. */
export function columnLayout(header: readonly string[], delimiter: string): Layout | string | undefined {
  const columns: Columns = findColumns(header, ALIASES);
  const hasPair = columns.usaf !== undefined && columns.wban !== undefined;
  if (columns.station === undefined && !hasPair) {
    if (columns.amount === undefined) return undefined;
    return columns.usaf !== undefined ? "WBAN" : columns.wban !== undefined ? "STN or USAF" : "STATION";
  }
  const inParts = columns.year !== undefined && columns.month !== undefined && columns.day !== undefined;
  if (columns.date === undefined && !inParts) return "DATE";
  if (columns.amount === undefined) return "PRCP";
  const width = header.findLastIndex((name) => name !== "") + 1;

  const split = (line: string): RawRow | string => {
    const fields = splitFields(line, delimiter);
    rejoinName(fields, header.length, columns.name);
    if (fields.length < width) return `the line is cut off after ${fields.length} of ${width} fields`;
    if (fields.findLastIndex((field) => field !== "") >= width) return wrongWidth(fields.length, width);
    if (endsInsideQuotes(line, delimiter) && columns.name !== width - 1) {
      return "the line is cut off inside its last field";
    }
    const field = (column: keyof Columns): string => fields[columns[column]!]!;
    // The whole id and the whole date come first. Their parts may be helper columns that someone has added.
    let id = columns.station === undefined ? undefined : splitStation(field("station"));
    if (!(id?.wban && parseId(id.usaf, id.wban)) && columns.wban !== undefined)
      id = { usaf: field(hasPair ? "usaf" : "station"), wban: field("wban") };
    const parts = inParts && isBlank(field("date") ?? "") ? [field("year"), field("month"), field("day")] : undefined;
    const date = parts?.map((part) => part.replace(/\.0$/, "")).join("-") ?? field("date");
    const rain =
      columns.flag === undefined ? splitAmount(field("amount")) : { amount: field("amount"), flag: field("flag") };
    return {
      usaf: id!.usaf,
      wban: id!.wban,
      date,
      amount: rain.amount,
      flag: rain.flag,
      description: describe(fields, columns),
    };
  };

  return {
    split,
    shape: (line) => (columns.date === undefined ? undefined : columnShape(line, delimiter, columns, width)),
    lacksFlags: columns.flag === undefined,
    unit: unitOf(header.map(columnKey), columns.amount),
  };
}
