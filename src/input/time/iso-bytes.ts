// The commonest form of time, read without making a string. A property test checks that it agrees with dates.ts.
import { isRealDate } from "../../calendar.js";
import { hoursAt } from "./periods.js";

function twoDigitsAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at]! - 48;
  const ones = bytes[at + 1]! - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}

/** 20180403. Digits that start otherwise may have the year last. */
function compactHoursAt(bytes: Uint8Array, start: number): number {
  const year = twoDigitsAt(bytes, start) * 100 + twoDigitsAt(bytes, start + 2);
  const month = twoDigitsAt(bytes, start + 4);
  const day = twoDigitsAt(bytes, start + 6);
  return year >= 1760 && year < 2100 && isRealDate(year, month, day) ? hoursAt(year, month, day) : Number.NaN;
}

/** The hours of "2018-04-03 14:05:00", with T or with milliseconds too, or of a date alone. NaN for anything else. */
export function isoHoursAt(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length === 8) return compactHoursAt(bytes, start);
  const fraction =
    length === 23 &&
    bytes[start + 19] === 46 &&
    twoDigitsAt(bytes, start + 20) >= 0 &&
    twoDigitsAt(bytes, start + 21) >= 0;
  if (length !== 10 && length !== 19 && !fraction) return Number.NaN;
  const year = twoDigitsAt(bytes, start) * 100 + twoDigitsAt(bytes, start + 2);
  const month = twoDigitsAt(bytes, start + 5);
  const day = twoDigitsAt(bytes, start + 8);
  if (bytes[start + 4] !== 45 || bytes[start + 7] !== 45 || year < 1000 || !isRealDate(year, month, day))
    return Number.NaN;
  if (length === 10) return hoursAt(year, month, day);
  const between = bytes[start + 10];
  const hour = twoDigitsAt(bytes, start + 11);
  const punctuated = (between === 32 || between === 84) && bytes[start + 13] === 58 && bytes[start + 16] === 58;
  const clock =
    hour >>> 0 < 24 && twoDigitsAt(bytes, start + 14) >>> 0 < 60 && twoDigitsAt(bytes, start + 17) >>> 0 < 60;
  return punctuated && clock ? hoursAt(year, month, day) + hour : Number.NaN;
}
