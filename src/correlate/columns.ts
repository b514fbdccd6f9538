// Finds the columns of a table that is to be correlated.

import { datePartsIn, findTimeColumns, type TimeColumns } from "../input/cells/time-column.js";
import { type ColumnRef, findColumn, noSuchColumn } from "../input/table/columns.js";
import type { Heading } from "../input/table/heading.js";
import { columnKey, isBlank } from "../input/text/fields.js";
import { looksLikeDate } from "../input/time/dates.js";
import { quoted } from "../wording.js";

export interface SeriesChoice {
  time: ColumnRef | undefined;
  /** The option that names the time column, for messages. */
  timeOption: string;
  /** Default: every numeric column. */
  columns: readonly ColumnRef[] | undefined;
  /** A table without this column has no regions, unless it has one named "region". */
  by: ColumnRef | undefined;
}

export interface SeriesColumns {
  time: TimeColumns;
  region: number | undefined;
  /** Without a choice, all that could hold numbers. Their values decide later. */
  values: number[];
}

/** The one column that holds dates. Bare numbers could be anything, so they count only under a name that says so. */
function guessTime({ names, rows }: Pick<Heading, "names" | "rows">, option: string): TimeColumns | string {
  const mostly = (column: number, test: (text: string) => boolean): boolean => {
    const filled = rows.map((cells) => cells[column] ?? "").filter((text) => !isBlank(text));
    return filled.filter(test).length * 2 > filled.length;
  };
  const dated = [...names.keys()].filter((column) => mostly(column, looksLikeDate));
  const parts = dated.length === 0 ? datePartsIn(names) : undefined;
  if (parts) return parts;
  const isNumbered = (column: number): boolean =>
    /^(?:TIME|DATE|DATETIME|DAY|MONTH|YEAR|TIMESTAMP|EPOCH)$/.test(columnKey(names[column]!)) &&
    mostly(column, (text) => /^\d{4,}(?:[.,]\d+)?$/.test(text));
  const found = dated.length > 0 ? dated : [...names.keys()].filter(isNumbered);
  // A "month" or a "week" beside the date is a helper that someone has added.
  const real =
    found.length > 1 ? found.filter((column) => !/MONTH|WEEK|YEAR$|^YM$/.test(columnKey(names[column]!))) : found;
  if (real.length === 1) return real;
  const problem =
    found.length === 0
      ? "found no column of dates"
      : `${found.map((column) => quoted(names[column]!)).join(" and ")} all hold dates`;
  return `${problem}. Name the date column with ${option}.`;
}

/** The columns, or what is wrong and how to mend it. */
export function findSeriesColumns(
  heading: Pick<Heading, "names" | "rows">,
  { time: ref, timeOption, columns = [], by }: SeriesChoice,
): SeriesColumns | string {
  const { names, rows } = heading;
  const time =
    ref === undefined
      ? guessTime(heading, timeOption)
      : (findTimeColumns(names, rows[0], ref) ?? `${noSuchColumn(names, ref)}. Name one of them.`);
  if (typeof time === "string") return time;
  const absent = columns.find((column) => findColumn(names, column) === undefined);
  if (absent !== undefined) return `${noSuchColumn(names, absent)}. Name one of them.`;
  const region = (by === undefined ? undefined : findColumn(names, by)) ?? findColumn(names, "region");
  if (columns.length > 0)
    return { time, region, values: [...new Set(columns.map((column) => findColumn(names, column)!))] };
  // An index that pandas or R has added counts the rows, and is no series.
  const isIndex = (column: number): boolean =>
    /^(?:|UNNAMED\d+|INDEXLEVEL\d+)$/.test(columnKey(names[column]!)) ||
    (column === 0 &&
      /^(?:X|index|\.\.\.1)$/.test(names[0]!) &&
      rows.every((cells, i) => Number(cells[0]) === Number(rows[0]![0]) + i));
  return {
    time,
    region,
    values: [...names.keys()].filter((column) => !time.includes(column) && column !== region && !isIndex(column)),
  };
}
