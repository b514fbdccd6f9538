// The checks that every row passes, whatever its layout.
import { daySlot } from "../calendar.js";
import type { DateReader } from "../input/dates.js";
import { isBlank } from "../input/fields.js";
import { parseMeasure } from "../input/numbers.js";
import { parseStationId } from "../stations/station.js";
import { quoted } from "../wording.js";
import { FLAG_OF_BYTE, Flag, packDay } from "./day.js";
import type { RawRow } from "./layout.js";

export interface Reading {
  station: string;
  year: number;
  slot: number;
  /** Packed, see day.ts. */
  day: number;
}

export function isPlausibleYear(year: number): boolean {
  return year >= 1900 && year < 2100;
}

/** The reading in a row, or what is wrong with the row. */
export function toReading(row: RawRow, dates: DateReader, line: number): Reading | string {
  const station = row.wban === "" ? undefined : parseStationId(row.usaf, row.wban);
  if (station === undefined) {
    const written = quoted((row.usaf + row.wban).trim());
    return /E\+\d/i.test(written)
      ? `a spreadsheet has rounded the station id to ${written}`
      : `${written} is not a GSOD station id`;
  }
  const date = dates.read(row.date, line);
  if (!date || !isPlausibleYear(date.year) || !/^(?:[T ][\d:. ]+(?:AM|Z|UTC)?)?$/i.test(date.rest)) {
    const isSerial = /^\d{5}$/.test(row.date);
    return `${quoted(row.date)} is ${isSerial ? "a spreadsheet's day number, not a date as YYYY-MM-DD" : "not a possible date"}`;
  }
  const inches = isBlank(row.amount) ? 99.99 : parseMeasure(row.amount);
  if (inches === undefined) return `the amount ${quoted(row.amount)} is not a number`;
  if (inches < 0) return `the amount ${quoted(row.amount)} is negative`;
  const hundredths = Math.round(inches * 100);
  // The slack lets through a number that has been stored in single precision.
  if (hundredths > 9999 || Math.abs(inches * 100 - hundredths) > 0.001) {
    return `the amount ${quoted(row.amount)} is not in hundredths of an inch below 100`;
  }
  const flag = isBlank(row.flag)
    ? Flag.none
    : row.flag.length === 1 && FLAG_OF_BYTE[row.flag.toUpperCase().charCodeAt(0)];
  if (!flag) return `the flag ${quoted(row.flag)} is not one of A to I`;
  return { station, year: date.year, slot: daySlot(date.month, date.day), day: packDay(hundredths, flag) };
}
