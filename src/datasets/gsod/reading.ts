// The checks that every row passes, whatever its layout.
import { daySlot } from "../../calendar.js";
import { type DateReader, isOneDay } from "../../input/dates.js";
import { isBlank } from "../../input/fields.js";
import { parseMeasure } from "../../input/numbers.js";
import { quoted } from "../../wording.js";
import { dayOf, FLAGS, MISSING_HUNDREDTHS } from "./flags.js";
import { parseId } from "./ids.js";
import type { RawRow } from "./layout.js";

export interface Reading {
  station: string;
  year: number;
  slot: number;
  /** Packed, see recordings/day.ts. */
  day: number;
}

export function isPlausibleYear(year: number): boolean {
  return year >= 1900 && year < 2100;
}

/** The reading in a row, or what is wrong with the row. */
export function toReading(row: RawRow, dates: DateReader, line: number): Reading | string {
  const station = row.wban === "" ? undefined : parseId(row.usaf, row.wban);
  if (station === undefined) {
    const written = quoted((row.usaf + row.wban).trim());
    return /E\+\d/i.test(written)
      ? `a spreadsheet has rounded the station id to ${written}`
      : `${written} is not a GSOD station id`;
  }
  const date = dates.read(row.date, line);
  if (!date || !isPlausibleYear(date.year) || !isOneDay(date)) {
    const isSerial = /^\d{5}$/.test(row.date);
    return `${quoted(row.date)} is ${isSerial ? "a spreadsheet's day number, not a date as YYYY-MM-DD" : "not a possible date"}`;
  }
  const inches = isBlank(row.amount) ? MISSING_HUNDREDTHS / 100 : parseMeasure(row.amount);
  if (inches === undefined) return `the amount ${quoted(row.amount)} is not a number`;
  if (inches < 0) return `the amount ${quoted(row.amount)} is negative`;
  const hundredths = Math.round(inches * 100);
  // A number that was stored in single precision is slightly off, so allow for that.
  if (hundredths > MISSING_HUNDREDTHS || Math.abs(inches * 100 - hundredths) > 0.001) {
    return `the amount ${quoted(row.amount)} is not in hundredths of an inch below 100`;
  }
  const flag = isBlank(row.flag) ? " " : row.flag.toUpperCase();
  if (!Object.hasOwn(FLAGS, flag)) return `the flag ${quoted(row.flag)} is not one of A to I`;
  return { station, year: date.year, slot: daySlot(date.month, date.day), day: dayOf(hundredths, flag.charCodeAt(0)) };
}
