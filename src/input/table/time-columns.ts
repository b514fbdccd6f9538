// Finds the columns that hold a table's time.

import { parseMeasure } from "../cells/numbers.js";
import { DAY_OF_YEAR, type TimeColumns } from "../cells/time-column.js";
import { columnKey } from "../text/fields.js";
import { type ColumnRef, findColumn } from "./columns.js";

const PART_NAMES = [
  /^(?:YEAR|YR|YYYY|YY|Y)$/,
  /^(?:MONTH|MON|MO|MM|M)$/,
  /^(?:DAY|DAYOFMONTH|DA|DD|DY|D)$/,
  /^(?:HOUR|HR|HH|H)$/,
];

/** The columns that are named as the parts of a date, if there is more than a year. */
export function datePartsIn(names: readonly string[]): TimeColumns | undefined {
  const keys = names.map(columnKey);
  const found = PART_NAMES.map((pattern) => keys.findIndex((key) => pattern.test(key)));
  const parts = found.slice(0, found.includes(-1) ? found.indexOf(-1) : undefined);
  const ordinal = keys.findIndex((key) => DAY_OF_YEAR.test(key));
  if (parts.length > 0 && parts.length < 3 && ordinal >= 0) return [parts[0]!, ordinal];
  return parts.length > 1 ? parts : undefined;
}

/** The words in a name such as crash_day or EventYear. */
function wordsOf(name: string): string[] {
  return name
    .split(/[^a-z]+/i)
    .flatMap((word) => word.split(/(?<=[a-z])(?=[A-Z])/))
    .map(columnKey);
}

/** The listed columns in the order year, month, day and hour, if their names or their values show that they are those. */
function asDateParts(listed: number[], names: readonly string[], firstRow: readonly string[]): TimeColumns | undefined {
  const named = datePartsIn(listed.map((column) => names[column]!));
  if (named) return named.map((part) => listed[part]!);
  const values = listed.map((column) => firstRow[column] ?? "");
  const byWord = ["YEAR", "MONTH", "DAY", "HOUR"]
    .slice(0, listed.length)
    .map((part) => listed.find((column) => wordsOf(names[column]!).includes(part)) ?? -1);
  if (!byWord.includes(-1) && new Set(byWord).size === byWord.length) return byWord;
  const isYear = (text = ""): boolean => /^\d{4}$/.test(String(parseMeasure(text)));
  const isSmall = (text = ""): boolean => /^(?:\d\d?|[a-z]{3,9})$/i.test(String(parseMeasure(text) ?? text));
  if (isYear(values[0]) && isSmall(values[1])) return listed.slice(0, 4);
  if (isSmall(values[0]) && isSmall(values[1]) && isYear(values[2])) return listed.slice(0, 4);
  return listed.length === 2 && isSmall(values[0]) && isYear(values[1]) ? listed.toReversed() : undefined;
}

/** A comma list is the parts of a date if the table has them all, and one holds years. Otherwise it is alternatives. */
export function findTimeColumns(
  names: readonly string[],
  firstRow: readonly string[] | undefined,
  ref: ColumnRef,
): TimeColumns | undefined {
  const list = names.includes(String(ref)) ? [] : String(ref).split(",");
  const listed = list.map((name) => findColumn(names, name.trim()) ?? -1);
  const mayBeParts = listed.length > 1 && listed.length <= 5 && !listed.includes(-1);
  const column = findColumn(names, ref);
  return (mayBeParts && asDateParts(listed, names, firstRow ?? [])) || (column === undefined ? undefined : [column]);
}
