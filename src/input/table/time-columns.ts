// Finds the columns that hold a table's time.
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

/** A comma list is the parts of a date if the table has them all, and the first holds years. Otherwise it is alternatives. */
export function findTimeColumns(
  names: readonly string[],
  firstRow: readonly string[] | undefined,
  ref: ColumnRef,
): TimeColumns | undefined {
  const listed = names.includes(String(ref))
    ? []
    : String(ref)
        .split(",")
        .map((name) => findColumn(names, name.trim()) ?? -1);
  if (listed.length > 1 && listed.length <= 5 && !listed.includes(-1)) {
    const named = datePartsIn(listed.map((column) => names[column]!));
    if (named) return named.map((part) => listed[part]!);
    if (
      /^\d{4}(?:\.0)?$/.test(firstRow?.[listed[0]!] ?? "") &&
      /^(?:\d\d?(?:\.0)?|[a-z]{3,9})$/i.test(firstRow![listed[1]!] ?? "")
    )
      return listed.slice(0, 4);
  }
  const column = findColumn(names, ref);
  return column === undefined ? undefined : [column];
}
