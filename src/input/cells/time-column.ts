// Reads each row's time, from one column or from several.
import { quoted } from "../../wording.js";
import { columnKey } from "../text/fields.js";
import { type DateReader, isOneDay, type Moment, monthNamed } from "../time/dates.js";
import { periodLabel, periodOf, type Resolution } from "../time/periods.js";
import type { Cells } from "./cells.js";
import { isBlank } from "./empty.js";

export const DAY_OF_YEAR = /^(?:DOY|YDAY|DAYOFYEAR)$/;

/** The column of the time, or those of its year, month, day and hour, as far as it has them. */
export type TimeColumns = number[];

export interface TimeUse {
  /** The column with the time of day, for rows whose time is only a date. */
  timeOfDay?: number | undefined;
  /** A time must be exact enough to lie in one such period. */
  resolution?: Resolution | undefined;
}

const LENGTHS: Readonly<Record<string, number>> = { hour: 0, clock: 0, epoch: 0, day: 1, week: 2, month: 3, year: 4 };

export class TimeReader {
  /** Of the time that was read last. */
  form: Moment["form"] = "day";
  private readonly isOrdinal: boolean;

  constructor(
    private readonly cells: Cells,
    private readonly dates: DateReader,
    names: readonly string[],
    private readonly columns: TimeColumns,
    private readonly use: TimeUse,
  ) {
    this.isOrdinal = columns.length === 2 && DAY_OF_YEAR.test(columnKey(names[columns[1]!]!));
  }

  /** Hours since 1970, what is wrong, or undefined if the row gives no time. */
  read(line: number): number | string | undefined {
    const { timeOfDay, resolution } = this.use;
    const hours = this.readColumns(line);
    if (typeof hours !== "number" || resolution === undefined) return hours;
    const { form } = this;
    // At a coarser resolution a bad time of day is only a bad value, and does not cost the row.
    if (timeOfDay !== undefined && resolution === "hour" && LENGTHS[form]! <= 1) return this.withHour(hours, timeOfDay);
    if (form === "clock" || LENGTHS[form]! <= LENGTHS[resolution]!) return hours;
    const label = quoted(periodLabel(periodOf(hours, form as Resolution), form as Resolution));
    return form === "day"
      ? `${label} has no hour, and no --time-of-day column is given`
      : `${label} is a whole ${form}, which is longer than the --resolution ${resolution}`;
  }

  private readColumns(line: number): number | string | undefined {
    const { cells, columns } = this;
    const { row } = cells;
    if (!cells.has(columns[0]!)) return undefined;
    const hours = columns.length === 1 ? row.isoHours() : Number.NaN;
    if (!Number.isNaN(hours)) {
      this.form = row.hasClock() ? "clock" : "day";
      return hours;
    }
    const text = columns.length === 1 ? row.text() : this.joinParts();
    const moment = this.dates.read(text, line);
    if (!moment) return isBlank(text) ? undefined : `${quoted(text)} is not a date, a date and time, or epoch seconds`;
    this.form = moment.form;
    return columns.length === 4 && isOneDay(moment) ? this.withHour(moment.hours, columns[3]!) : moment.hours;
  }

  /** The same date at the hour that another column gives. */
  private withHour(hours: number, column: number): number | string | undefined {
    if (!this.cells.has(column)) return undefined;
    const text = this.cells.row.text();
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
