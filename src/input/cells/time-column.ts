// Reads each row's time, from one column or from several.
import { quoted } from "../../wording.js";
import { columnKey } from "../text/fields.js";
import { type DateReader, dateOfReading, fullYear, type Moment, monthNamed } from "../time/dates.js";
import { hoursAt, periodLabel, periodOf, type Resolution } from "../time/periods.js";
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
  /** Set when the caller puts instants on the day of a zone that differs from row to row. */
  isForLocalDay?: boolean | undefined;
  /** Set for the date of a daily reading, which is taken as written, whatever time follows it. */
  isDayOfReading?: boolean | undefined;
}

const LENGTHS: Readonly<Record<string, number>> = { hour: 0, clock: 0, epoch: 0, day: 1, week: 2, month: 3, year: 4 };

export class TimeReader {
  /** Of the time that was read last. */
  form: Moment["form"] = "day";
  /** The time that was read last, if it is an instant: an epoch, or a time with an offset. */
  instant: Moment | undefined;
  /** The current row's year, if it has a column of its own and two digits. */
  private shortYear = "";
  private readonly isOrdinal: boolean;
  private readonly timeOfDay: number | undefined;

  constructor(
    private readonly cells: Cells,
    private readonly dates: DateReader,
    names: readonly string[],
    private readonly columns: TimeColumns,
    private readonly use: TimeUse,
  ) {
    this.isOrdinal = columns.length === 2 && DAY_OF_YEAR.test(columnKey(names[columns[1]!]!));
    // A time of day matters to a longer period only if it can move the date: by its offset, or as the hour 24.
    const matters = use.resolution === "hour" || dates.hasZone || use.isForLocalDay;
    this.timeOfDay = (matters ? use.timeOfDay : undefined) ?? columns[3];
  }

  /** Hours since 1970, what is wrong, or undefined if the row gives no time. */
  read(line: number): number | string | undefined {
    const { resolution } = this.use;
    let hours = this.readColumns(line);
    if (typeof hours === "number" && this.timeOfDay !== undefined && LENGTHS[this.form]! <= 1)
      hours = this.withTimeOfDay(hours, this.timeOfDay, line);
    const { form } = this;
    if (typeof hours !== "number" || form === "clock" || !resolution || LENGTHS[form]! <= LENGTHS[resolution]!)
      return hours;
    const label = quoted(periodLabel(periodOf(hours, form as Resolution), form as Resolution));
    if (this.use.isForLocalDay || this.use.isDayOfReading) return `${label} is a whole ${form}`;
    return form === "day"
      ? `${label} has no hour, and no --time-of-day column is given`
      : `${label} is a whole ${form}, which is longer than the --resolution ${resolution}`;
  }

  private readColumns(line: number): number | string | undefined {
    const { cells, columns } = this;
    const { row } = cells;
    this.instant = undefined;
    if (!cells.has(columns[0]!)) return undefined;
    const hours = columns.length === 1 ? row.isoHours() : Number.NaN;
    if (!Number.isNaN(hours)) {
      this.form = row.hasClock() ? "clock" : "day";
      return hours;
    }
    this.shortYear = "";
    const text = columns.length === 1 ? row.text() : this.joinParts();
    const moment = this.dates.withYear(this.shortYear, this.dates.read(text, line));
    if (!moment) return isBlank(text) ? undefined : `${quoted(text)} is not a date, a date and time, or epoch seconds`;
    const period = this.use.resolution ?? "day";
    if (moment.until !== undefined && periodOf(moment.until, period) !== periodOf(moment.hours, period))
      return `the range ${quoted(text)} does not lie within one ${period}`;
    if (!this.use.isDayOfReading || LENGTHS[moment.form]! > 1) return this.take(moment);
    const date = dateOfReading(moment);
    if (!date) return `${quoted(text)} is not a possible date`;
    this.form = "day";
    return hoursAt(date.year, date.month, date.day);
  }

  private take(moment: Moment): number {
    this.form = moment.form;
    this.instant = moment.instant === undefined ? undefined : moment;
    return moment.hours;
  }

  private withTimeOfDay(hours: number, column: number, line: number): number | string | undefined {
    const { cells, instant } = this;
    // A data tool may have written the date as midnight in UTC, which is that date on any clock.
    const midnight = instant && instant.instant! % 1440 === 0 ? instant.instant! / 60 : Math.floor(hours / 24) * 24;
    const text = cells.has(column) ? cells.row.text() : "";
    const moment = text === "" ? undefined : this.dates.readTimeOfDay(midnight, text, line);
    if (moment) return this.take(moment);
    if (this.use.isForLocalDay && instant?.instant === 60 * midnight) this.instant = undefined;
    // For a day or a longer period, an unknown hour does not cost the row.
    if ((this.use.resolution ?? "hour") !== "hour") return midnight;
    return text === "" ? undefined : `${quoted(text)} is not a time of day`;
  }

  private joinParts(): string {
    const { cells } = this;
    // numpy writes the year 2022 as 2.022000e+03.
    const part = (column: number): string =>
      cells.has(column) ? cells.label().replace(/^[\d.]+e[+-]\d+$/i, (text) => String(Number(text))) : "";
    const parts = this.columns.slice(0, 3).map(part);
    if (parts.includes("")) return "";
    // With the year last, the whole column decides whether the day or the month comes first.
    if (parts[2]?.length === 4) return parts.join("/");
    if (/^\d\d$/.test(parts[0]!)) [this.shortYear, parts[0]] = [parts[0]!, String(fullYear(parts[0]!))];
    if (/^[a-z]{3,}$/i.test(parts[1]!)) parts[1] = String(monthNamed(parts[1]!));
    return this.isOrdinal ? parts[0] + parts[1]!.padStart(3, "0") : parts.join("-");
  }
}
