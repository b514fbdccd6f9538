// Reads a point in time, to the hour.
import { isRealDate } from "../calendar.js";
import type { DateReader } from "../input/dates.js";
import { hoursAt } from "./periods.js";

export interface Moment {
  /** Since 1970, on the clock as written. */
  hours: number;
  form: "date" | "date-time" | "epoch";
}

/** An offset such as -04:00 is accepted and ignored: the clock time stays as written. */
const CLOCK =
  /^(\d\d?)(?:[:.h]?([0-5]\d)(?:[:.]?(?:[0-5]\d|60)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?m\.?)?\s*(?:[+-]\d\d(?::?\d\d)?)?\s*(?:Z|UTC|GMT|[A-Z]{1,2}[SD]T)?$/i;

/** The hour of 14:30, 1430, 2:30:00 PM or 2pm. 24:00 is 24. */
export function parseHour(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const hour = Number(match[1]);
  if (match[3]) return hour > 12 ? undefined : (hour % 12) + (match[3].toLowerCase() === "p" ? 12 : 0);
  return hour < 24 || (hour === 24 && !Number(match[2] ?? 0)) ? hour : undefined;
}

export function parseMoment(text: string, dates: DateReader, line: number): Moment | undefined {
  // Eight digits are a date, and twelve or fourteen a date and a time. Thirteen are milliseconds.
  const spaced = /^\d{12}(?:\d\d)?$/.test(text) ? `${text.slice(0, 8)} ${text.slice(8)}` : text;
  const date = dates.read(spaced, line);
  if (date) {
    const hour = date.rest === "" ? 0 : /^[T ,_]/i.test(date.rest) ? parseHour(date.rest.slice(1).trim()) : undefined;
    if (hour !== undefined)
      return { hours: hoursAt(date.year, date.month, date.day) + hour, form: date.rest ? "date-time" : "date" };
  }
  if (/^\d{13}$/.test(text)) return { hours: Math.floor(Number(text) / 3_600_000), form: "epoch" };
  if (/^(?:19|20)\d{6}$/.test(text) || !/^-?\d{1,10}(?:\.\d+)?$/.test(text)) return undefined;
  return { hours: Math.floor(Number(text) / 3600), form: "epoch" };
}

/** A number that falls within a year of 1970 is more likely a year, or a spreadsheet's day number, than epoch seconds. */
export function isDoubtfulEpoch({ form, hours }: Moment): boolean {
  return form === "epoch" && Math.abs(hours) < 365 * 24;
}

function twoDigitsAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - 48;
  const ones = bytes[at + 1]! - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}

/** The hours of "2018-04-03 14:05:00", with T or with milliseconds too, without making a string. NaN for anything else. */
export function isoHoursAt(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  const fraction =
    length === 23 &&
    bytes[start + 19] === 46 &&
    twoDigitsAt(bytes, start + 20) >= 0 &&
    twoDigitsAt(bytes, start + 21) >= 0;
  if (length !== 19 && !fraction) return Number.NaN;
  const between = bytes[start + 10];
  const punctuated =
    bytes[start + 4] === 45 && bytes[start + 7] === 45 && bytes[start + 13] === 58 && bytes[start + 16] === 58;
  const year = twoDigitsAt(bytes, start) * 100 + twoDigitsAt(bytes, start + 2);
  const month = twoDigitsAt(bytes, start + 5);
  const day = twoDigitsAt(bytes, start + 8);
  const hour = twoDigitsAt(bytes, start + 11);
  const clock =
    hour >>> 0 < 24 && twoDigitsAt(bytes, start + 14) >>> 0 < 60 && twoDigitsAt(bytes, start + 17) >>> 0 < 60;
  const valid =
    punctuated && (between === 32 || between === 84) && clock && year >= 1000 && isRealDate(year, month, day);
  return valid ? hoursAt(year, month, day) + hour : Number.NaN;
}
