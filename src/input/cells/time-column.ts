// Reads each row's time, from one column or from several.
import { quoted } from "../../wording.js";
import { type ColumnRef, findColumn } from "../table/columns.js";
import { columnKey, isBlank } from "../text/fields.js";
import { type DateReader, isOneDay, type Moment, monthNamed } from "../time/dates.js";
import { isoHoursAt } from "../time/iso-bytes.js";
import type { Cells } from "./cells.js";

const PART_NAMES = [
  /^(?:YEAR|YR|YYYY|YY|Y)$/,
  /^(?:MONTH|MON|MO|MM|M)$/,
  /^(?:DAY|DAYOFMONTH|DA|DD|DY|D)$/,
  /^(?:HOUR|HR|HH|H)$/,
];
const DAY_OF_YEAR = /^(?:DOY|YDAY|DAYOFYEAR)$/;

/** The column of the time, or those of its year, month, day and hour, as far as it has them. */
export type TimeColumns = number[];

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

export class TimeReader {
  /** Of the time that was read last. */
  form: Moment["form"] = "day";
  private readonly isOrdinal: boolean;

  constructor(
    private readonly cells: Cells,
    private readonly dates: DateReader,
    names: readonly string[],
    private readonly columns: TimeColumns,
  ) {
    this.isOrdinal = columns.length === 2 && DAY_OF_YEAR.test(columnKey(names[columns[1]!]!));
  }

  /** Hours since 1970, what is wrong, or undefined if the row gives no time. */
  read(line: number): number | string | undefined {
    const { cells, columns } = this;
    const { record } = cells;
    if (!cells.has(columns[0]!)) return undefined;
    const hours = columns.length === 1 ? isoHoursAt(record.bytes, record.start, record.end) : Number.NaN;
    if (!Number.isNaN(hours)) {
      this.form = record.end - record.start === 10 ? "day" : "clock";
      return hours;
    }
    const text = columns.length === 1 ? record.text() : this.joinParts();
    const moment = this.dates.read(text, line);
    if (!moment) return isBlank(text) ? undefined : `${quoted(text)} is not a date, a date and time, or epoch seconds`;
    this.form = moment.form;
    return columns.length === 4 && isOneDay(moment) ? this.withHour(moment.hours, columns[3]!) : moment.hours;
  }

  /** The same date at the hour that another column gives. */
  withHour(hours: number, column: number): number | string | undefined {
    if (!this.cells.has(column)) return undefined;
    const text = this.cells.record.text();
    const hour = this.dates.readHour(text);
    this.form = "hour";
    return hour === undefined ? `${quoted(text)} is not a time of day` : Math.floor(hours / 24) * 24 + hour;
  }

  private joinParts(): string {
    const parts = this.columns.slice(0, 3).map((column) => (this.cells.has(column) ? this.cells.label() : ""));
    if (parts.includes("")) return "";
    if (/^\d\d$/.test(parts[0]!)) parts[0] = (Number(parts[0]) >= 29 ? "19" : "20") + parts[0];
    if (/^[a-z]{3,}$/i.test(parts[1]!)) parts[1] = String(monthNamed(parts[1]!));
    return this.isOrdinal ? parts[0] + parts[1]!.padStart(3, "0") : parts.join("-");
  }
}
