// Layouts with named columns: NOAA's CSV, the Climate Data Online export and BigQuery's table.

import { wrongWidth } from "../../input/bad-rows.js";
import { endsInsideQuotes, findColumns, rejoinName, splitFields } from "../../input/fields.js";
import { DESCRIPTION_ALIASES, describe } from "../../stations/description.js";
import { columnShape } from "./column-shape.js";
import { splitStation } from "./ids.js";
import { type Layout, type RawRow, splitAmount } from "./layout.js";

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
  ...DESCRIPTION_ALIASES,
} as const;

type Columns = Partial<Record<keyof typeof ALIASES, number>>;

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
    if (endsInsideQuotes(line, delimiter) && columns.name !== width - 1) {
      return "the line is cut off inside its last field";
    }
    const field = (column: keyof Columns): string => fields[columns[column]!]!;
    const id =
      columns.station === undefined ? { usaf: field("usaf"), wban: field("wban") } : splitStation(field("station"));
    const date = inParts ? `${field("year")}-${field("month")}-${field("day")}` : field("date");
    const rain =
      columns.flag === undefined ? splitAmount(field("amount")) : { amount: field("amount"), flag: field("flag") };
    return {
      usaf: id.usaf,
      wban: id.wban,
      date,
      amount: rain.amount,
      flag: rain.flag,
      description: describe(fields, columns),
    };
  };

  return {
    split,
    shape: (line) => (inParts ? undefined : columnShape(line, delimiter, columns, width)),
    // The Climate Data Online export has no flag column either, but attaches its flags to the amounts.
    lacksFlags: columns.flag === undefined && !header.some((name) => /YEARMODA/i.test(name)),
  };
}
