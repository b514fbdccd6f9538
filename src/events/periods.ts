// Periods are numbered consecutively from 1970, so that the next period is always the next integer. All arithmetic is in
// UTC, which here only means "no time zone": a clock time is kept as written.
import { isRealDate } from "../calendar.js";

export type Resolution = "hour" | "day" | "week" | "month" | "year";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** 1970-01-01 was a Thursday, and ISO weeks start on Monday. */
const DAYS_SINCE_MONDAY = 3;

/** Hours since 1970 at the start of a date. Date.UTC would do, at several times the cost for each row. */
export function hoursAt(year: number, month: number, day: number): number {
  // In a year that starts in March, the leap day comes last and the months' lengths follow a line.
  const y = month > 2 ? year : year - 1;
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return 24 * (365 * y + (y >> 2) - ((y / 100) | 0) + ((y / 400) | 0) + dayOfYear - 719_468);
}

export function periodOf(hours: number, resolution: Resolution): number {
  if (resolution === "hour") return hours;
  const day = Math.floor(hours / 24);
  if (resolution === "day") return day;
  if (resolution === "week") return Math.floor((day + DAYS_SINCE_MONDAY) / 7);
  const date = new Date(day * DAY_MS);
  const years = date.getUTCFullYear() - 1970;
  return resolution === "year" ? years : years * 12 + date.getUTCMonth();
}

export function periodLabel(period: number, resolution: Resolution): string {
  const iso = (ms: number, length: number): string => new Date(ms).toISOString().slice(0, length);
  if (resolution === "hour") return iso(period * HOUR_MS, 13);
  if (resolution === "day") return iso(period * DAY_MS, 10);
  if (resolution === "month") return iso(Date.UTC(1970, period), 7);
  if (resolution === "year") return String(1970 + period);
  // A week belongs to the year of its Thursday.
  const thursday = period * 7;
  const year = new Date(thursday * DAY_MS).getUTCFullYear();
  return `${year}-W${String(Math.floor((thursday - hoursAt(year, 1, 1) / 24) / 7) + 1).padStart(2, "0")}`;
}

export interface Period {
  resolution: Resolution;
  period: number;
}

/** The inverse of periodLabel. */
export function parseLabel(label: string): Period | undefined {
  const match = /^([1-9]\d{3})(?:-W(\d\d)|-(\d\d)(?:-(\d\d)(?:T(\d\d))?)?)?$/.exec(label);
  if (!match) return undefined;
  const [year, week, month = 1, day = 1, hour = 0] = match
    .slice(1)
    .map((digits) => (digits === undefined ? undefined : Number(digits)));
  if (!isRealDate(year!, month, day)) return undefined;
  const resolution = match[2] ? "week" : match[5] ? "hour" : match[4] ? "day" : match[3] ? "month" : "year";
  // 4 January is always in week 1.
  const hours = week === undefined ? hoursAt(year!, month, day) + hour : hoursAt(year!, 1, 4) + (week - 1) * 7 * 24;
  const period = periodOf(hours, resolution);
  return periodLabel(period, resolution) === label ? { resolution, period } : undefined;
}
