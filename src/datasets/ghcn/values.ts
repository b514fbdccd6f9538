// The rules that every value passes, whatever its layout.
import type { PartReport } from "../../input/scanner.js";
import { addBadRow } from "../../input/table/bad-rows.js";
import type { DateReader } from "../../input/time/dates.js";
import { mergeDays, packDay, Quality } from "../../recordings/day.js";
import type { DailyStore, StationYear } from "../../recordings/store.js";
import { type AmountUnit, MOST_IN_A_DAY, UNIT_NAMES, UNIT_SIZES } from "../../recordings/units.js";
import type { UNSTORED } from "../dataset.js";

export const NO_VALUE = -9999;

/** A day's rain, a total over several days, and the number of those days. */
export type RainElement = "PRCP" | "MDPR" | "DAPR";

export function isRainElement(element: string): element is RainElement {
  return element === "PRCP" || element === "MDPR" || element === "DAPR";
}

export function isPlausibleYear(year: number): boolean {
  return year >= 1700 && year < 2100;
}

export interface StationDay {
  id: string;
  year: number;
  slot: number;
  /** Its station-year, once that has been looked up. */
  entry?: StationYear | undefined;
}

/** Stores the values of one part, and accounts for its rows. */
export class Values {
  private readonly unitSize: number;

  constructor(
    readonly store: DailyStore,
    readonly report: PartReport,
    private readonly unit: AmountUnit,
  ) {
    this.unitSize = UNIT_SIZES[unit];
  }

  /** Counts rows that are not stored. */
  count(outcome: (typeof UNSTORED)[number], rows = 1): undefined {
    this.report.rows += rows;
    this.report.counts[outcome] = (this.report.counts[outcome] ?? 0) + rows;
  }

  malformed(problem: string): undefined {
    this.report.rows++;
    addBadRow(this.report, this.report.lines, problem);
  }

  /** Adds one row. The measurement flag never matters: a trace and a presumed zero are written as 0, and no amount is scaled. */
  add(at: StationDay, element: RainElement, value: number, isFlagged: boolean, hour = 0): void {
    const amount = Math.round(value * this.unitSize);
    if (isFlagged && value !== NO_VALUE) this.count("flagged");
    else if (value < 0 && value !== NO_VALUE) this.malformed(`the amount ${value} is negative`);
    else if (element !== "PRCP") {
      this.count("multiDay");
      this.addMultiDay(at, element, value, hour);
    } else if (amount > MOST_IN_A_DAY) {
      this.malformed(`${value} ${UNIT_NAMES[this.unit]} is beyond the world record for a day`);
    } else {
      this.report.rows++;
      const day = value === NO_VALUE ? packDay(0, Quality.missing) : packDay(amount, Quality.wholeDay);
      const entry = this.entryOf(at);
      entry.rows++;
      if (entry.days) entry.days[at.slot] = mergeDays(entry.days[at.slot]!, day);
      if (value !== NO_VALUE) this.addHour(at, hour);
    }
  }

  /** Without counting a row. */
  addMultiDay(at: StationDay, element: "MDPR" | "DAPR", value: number, hour: number): void {
    if (value < 0) return;
    const { id, year, slot } = at;
    if (element === "MDPR") this.addHour(at, hour);
    if (element === "DAPR") this.store.addMultiDay(id, year, { slot, kind: "days", value });
    else this.store.addMultiDay(id, year, { slot, kind: "amount", value: Math.round(value * this.unitSize) });
  }

  private addHour(at: StationDay, hour: number): void {
    if (hour !== 0) this.store.addHour(this.entryOf(at), at.slot, hour);
  }

  private entryOf(at: StationDay): StationYear {
    at.entry ??= this.store.entry(at.id, at.year);
    return at.entry;
  }
}

/** One of the ways in which GHCN rows are written. */
export interface Layout {
  /** Takes a line without its line end. */
  read(line: string, values: Values, dates: DateReader): void;
  /** Set when the rows are in the order and form of NOAA's by_year files. */
  isByYear?: boolean;
}
