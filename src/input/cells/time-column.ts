// Reads each row's time, from one column or from several.
import { quoted } from "../../wording.js";
import { columnKey } from "../text/fields.js";
import { type DateReader, isOneDay, type Moment, monthNamed } from "../time/dates.js";
import type { Cells } from "./cells.js";
import { isBlank } from "./empty.js";

export const DAY_OF_YEAR = /^(?:DOY|YDAY|DAYOFYEAR)$/;

/** The column of the time, or those of its year, month, day and hour, as far as it has them. */
export type TimeColumns = number[];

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
  withHour(hours: number, column: number): number | string | undefined {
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
