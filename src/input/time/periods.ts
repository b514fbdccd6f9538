// Periods are numbered consecutively from 1970, so that the next period is always the next integer. All arithmetic is in
// UTC, which here only means "no time zone": a clock time is kept as written.

export type Resolution = "hour" | "day" | "week" | "month" | "year";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** 1970-01-01 was a Thursday, and ISO weeks start on Monday. */
const DAYS_SINCE_MONDAY = 3;

/** Hours since 1970 at the start of a date. Date.UTC would do, at several times the cost for each row. */
export function hoursAt(year: number, month: number, day: number): number {
  // Count years from March, so that the leap day comes last. Every five months from March on then have 153 days.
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
