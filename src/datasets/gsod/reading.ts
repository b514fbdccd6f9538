// The checks that every row passes, whatever its layout.

import { daySlot } from "../../calendar.js";
import { isBlank } from "../../input/cells/empty.js";
import { isTrace, parseMeasure } from "../../input/cells/numbers.js";
import { type DateReader, dateOfReading } from "../../input/time/dates.js";
import { UNITS_PER_INCH } from "../../recordings/day.js";
import { type AmountUnit, UNIT_NAMES, UNIT_SIZES } from "../../recordings/units.js";
import { quoted } from "../../wording.js";
import { dayOf, FLAGS, MISSING_HUNDREDTHS, MOST_HUNDREDTHS } from "./flags.js";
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

/** The amount in hundredths of an inch, or what is wrong with it. Millimetres were converted from those, and rounded. */
function hundredthsOf(text: string, unit: AmountUnit): number | string {
  const value = isBlank(text) ? MISSING_HUNDREDTHS / 100 : isTrace(text) ? 0 : parseMeasure(text);
  if (value === undefined) return "is not a number";
  if (value < 0) return "is negative";
  const exact = (100 * value * UNIT_SIZES[unit]) / UNITS_PER_INCH;
  const hundredths = Math.round(exact);
  if (hundredths === MISSING_HUNDREDTHS || value === MISSING_HUNDREDTHS / 100) return MISSING_HUNDREDTHS;
  if (hundredths > MOST_HUNDREDTHS) return `is beyond the world record for a day, in ${UNIT_NAMES[unit]}`;
  // A number that was stored in single precision is slightly off, so allow for that.
  return unit === "in" && Math.abs(exact - hundredths) > 0.001 ? "is not in hundredths of an inch" : hundredths;
}

/** The reading in a row, or what is wrong with the row. */
export function toReading(row: RawRow, dates: DateReader, line: number, unit: AmountUnit): Reading | string {
  const station = row.wban === "" ? undefined : parseId(row.usaf, row.wban);
  if (station === undefined) {
    const written = quoted((row.usaf + row.wban).trim());
    return /E\+\d/i.test(written)
      ? `a spreadsheet has rounded the station id to ${written}`
      : `${written} is not a GSOD station id`;
  }
  const date = dateOfReading(dates.read(row.date, line));
  if (!date || !isPlausibleYear(date.year)) return `${quoted(row.date)} is not a possible date`;
  const hundredths = hundredthsOf(row.amount, unit);
  if (typeof hundredths === "string") return `the amount ${quoted(row.amount)} ${hundredths}`;
  const flag = isBlank(row.flag) ? " " : row.flag.toUpperCase();
  if (!Object.hasOwn(FLAGS, flag)) return `the flag ${quoted(row.flag)} is not one of A to I`;
  return { station, year: date.year, slot: daySlot(date.month, date.day), day: dayOf(hundredths, flag.charCodeAt(0)) };
}
