// Finds the columns of a table that is to be correlated.

import { isBlank } from "../input/cells/empty.js";
import type { TimeColumns } from "../input/cells/time-column.js";
import { isProblem, type Problem } from "../input/problem.js";
import { isValue } from "../input/table/below-header.js";
import { type ColumnRef, findColumn, noSuchColumn, placesOf } from "../input/table/columns.js";
import { datePartsIn, findTimeColumns } from "../input/table/time-columns.js";
import type { Columns, Sample, Wanted } from "../input/table/wanted.js";
import { columnKey } from "../input/text/fields.js";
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

export interface SeriesColumns extends Columns {
  time: TimeColumns;
  region: number | undefined;
  /** Without a choice, all that could hold numbers. Their values decide later. */
  values: number[];
}

/** The one column that holds dates. Bare numbers could be anything, so they count only under a name that says so. */
function guessTime({ names, rows }: Sample, option: string): TimeColumns | Problem {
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
  const remedy = `Name the date column with ${option}.`;
  if (found.length === 0) return { kind: "noColumn", message: "found no column of dates", remedy };
  const message = `${found.map((column) => quoted(names[column]!)).join(" and ")} all hold dates`;
  return { kind: "ambiguous", message, remedy };
}

const NAME_ONE = "Name one of them.";

function findSeriesColumns(
  sample: Sample,
  { time: ref, timeOption, columns = [], by }: SeriesChoice,
): SeriesColumns | Problem {
  const { names, rows } = sample;
  const time =
    ref === undefined
      ? guessTime(sample, timeOption)
      : (findTimeColumns(names, rows[0], ref) ?? noSuchColumn(sample, ref, NAME_ONE));
  if (isProblem(time)) return time;
  const absent = columns.find((column) => findColumn(names, column) === undefined);
  if (absent !== undefined) return noSuchColumn(sample, absent, NAME_ONE);
  const region = (by === undefined ? undefined : findColumn(names, by)) ?? findColumn(names, "region");
  if (columns.length > 0) {
    const values = [...new Set(columns.map((column) => findColumn(names, column)!))];
    return { names, time, region, values, used: [...time, ...values, ...(region === undefined ? [] : [region])] };
  }
  // An index that pandas or R has added counts the rows, and is no series.
  const isIndex = (column: number): boolean =>
    /^(?:|UNNAMED\d+|INDEXLEVEL\d+)$/.test(columnKey(names[column]!)) ||
    (column === 0 &&
      /^(?:X|index|\.\.\.1)$/.test(names[0]!) &&
      rows.every((cells, i) => Number(cells[0]) === Number(rows[0]![0]) + i));
  return {
    names,
    time,
    region,
    values: [...names.keys()].filter((column) => !time.includes(column) && column !== region && !isIndex(column)),
  };
}

/** The columns of the first header, where a later one has them. */
function findAgain({ names }: Sample, first: SeriesColumns): SeriesColumns | Problem {
  const exact = placesOf(first.names, names);
  const at = (column: number): number =>
    exact[column]! >= 0 ? exact[column]! : (findColumn(names, first.names[column]!) ?? -1);
  const lost = [...first.time, ...first.values, first.region].find((column) => column !== undefined && at(column) < 0);
  if (lost !== undefined) return noSuchColumn({ names, rows: [] }, first.names[lost]!, "Split the file.");
  const region = first.region === undefined ? undefined : at(first.region);
  return { names, time: first.time.map(at), region, values: first.values.map(at) };
}

export function seriesTable(choice: SeriesChoice): Wanted<SeriesColumns> {
  return {
    find(sample, first) {
      if (first) return findAgain(sample, first);
      if (sample.rows.length > 0) return findSeriesColumns(sample, choice);
      return { kind: "empty", message: "it has a header but no rows", remedy: "Check the file." };
    },
    fits(sample) {
      // A table of metadata may hold a date too, but not in several rows.
      if (sample.rows.length < 2) return false;
      const found = findSeriesColumns(sample, choice);
      if (isProblem(found)) return found.kind === "ambiguous";
      const times = sample.rows.map((cells) => cells[found.time[0]!] ?? "").filter(Boolean);
      return times.length > 1 && times.slice(0, 2).every(isValue);
    },
  };
}
