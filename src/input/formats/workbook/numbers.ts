// A sheet stores dates, times, lengths of time and ZIP codes as numbers. Only a cell's format tells them apart.
import { SSF } from "@e965/xlsx";
import { dateText, dateTimeText, durationText, splitSeconds } from "../time-text.js";
import { Doubtful, plainNumber, type SheetCell } from "./sheet.js";

const DAY_MS = 86_400_000;
/** The day numbers of 1 January 1970. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
/** Excel shows no date after the year 9999. */
const LAST_DAY = 2_958_465;
/** Filling a column with times, or saving few digits, leaves them this far from the minute that the sheet shows. */
const DRIFT_MS = 100;

/** The format of a cell style. The ids that SheetJS leaves out of its table are dates in East Asian and Thai forms. */
export function builtInFormat(id: number): string {
  const isDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
  if (id === 32 || id === 33) return "h:mm:ss";
  return isDate ? "yyyy-mm-dd" : (SSF.get_table()[id] ?? "General");
}

function timeReader(codes: string, isElapsed: boolean, is1904: boolean): (value: number) => SheetCell {
  const hasClock = isElapsed || /[hs]/i.test(codes);
  const hasDate = !isElapsed && (/[yd]/i.test(codes) || !hasClock);
  const showsFraction = /s\.0/i.test(codes);
  return (value) => {
    if (Math.abs(value) >= LAST_DAY + 1) return plainNumber(value);
    const [exact, minute] = [Math.round(value * DAY_MS), Math.round(value * 1440) * 60_000];
    const ms = !showsFraction && Math.abs(exact - minute) < DRIFT_MS ? minute : exact;
    const day = Math.floor(ms / DAY_MS);
    // A clock's format may hide a date, but not one in the first year.
    if (isElapsed || (!hasDate && Math.abs(day) < 366) || (day === 0 && !is1904))
      return durationText(BigInt(ms), 1000n);
    // Excel counts a 29 February 1900 that never was. Other programs write earlier dates as negative numbers, without it.
    if (day === 60 && !is1904) return "1900-02-29";
    const since1970 = ms - DAY_MS * (is1904 ? EPOCH_1904 : day > 0 && day < 60 ? EPOCH_1900 - 1 : EPOCH_1900);
    const text =
      !hasClock && ms % DAY_MS === 0
        ? dateText(since1970 / DAY_MS)
        : dateTimeText(...splitSeconds(BigInt(since1970), 1000n));
    return day < 0 && !is1904 ? new Doubtful(text, "earlyDate") : text;
  };
}

/** How to read the numbers that have a format. `is1904` is set where a workbook counts its days from 1904. */
export function numberReader(format: string, is1904: boolean): (value: number) => SheetCell {
  // What is quoted or follows a backslash is shown as it is. The letter after _ or * only makes space.
  const bare = format.replace(/"[^"]*"|[\\_*]./g, "");
  const codes = bare.replace(/\[[^\]]*\]|General/gi, "");
  const isElapsed = /\[(?:h+|m+|s+)\]/i.test(bare);
  if (isElapsed || (/[ymdhs]/i.test(codes) && !/[#?]|(?<!s\.0*)0/i.test(codes)))
    return timeReader(codes, isElapsed, is1904);
  if (!/^(?=.*00)[-0 ;@]+$/.test(format.replace(/\[[^\]]*\]|["\\]/g, ""))) return plainNumber;
  return (value) => {
    const text = Number.isSafeInteger(value) && value >= 0 ? SSF.format(format, value).trim() : String(value);
    return text === String(value) ? plainNumber(value) : { value, text };
  };
}
