export const MONTH_NAMES: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

/** Days before each month (0 to 11) of a leap year, then the year's length. Every year is stored in this layout. */
export const MONTH_STARTS: readonly number[] = [0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335, 366];

export const DAY_SLOTS = 366;

/** A calendar date without a time zone. Months and days count from 1. */
export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return MONTH_STARTS[month]! - MONTH_STARTS[month - 1]!;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isRealDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Where a date lies among the 366 slots of its year. */
export function daySlot(month: number, day: number): number {
  return MONTH_STARTS[month - 1]! + day - 1;
}

export function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

export function isoDate({ year, month, day }: CivilDate): string {
  return `${year}-${twoDigits(month)}-${twoDigits(day)}`;
}

const MS_PER_DAY = 86_400_000;

/** 1 January of a year, in days since that of 1970. */
export function firstDayOf(year: number): number {
  const leapDays = Math.floor((year - 1969) / 4) - Math.floor((year - 1901) / 100) + Math.floor((year - 1601) / 400);
  return 365 * (year - 1970) + leapDays;
}

export function yearOfDay(dayNumber: number): number {
  const year = 1970 + Math.round(dayNumber / 365.2425);
  return dayNumber < firstDayOf(year) ? year - 1 : year;
}

export function isoDateOfDay(dayNumber: number): string {
  return new Date(dayNumber * MS_PER_DAY).toISOString().slice(0, 10);
}

export function daysInYear(year: number): number {
  return 337 + daysInMonth(year, 2);
}

const LAYOUTS = [2001, 2000].map((year) => {
  const months = MONTH_NAMES.flatMap((_, month) => new Array<number>(daysInMonth(year, month + 1)).fill(month));
  return { months, slots: months.map((month, day) => MONTH_STARTS[month]! + day - months.indexOf(month)) };
});

/** For each day of a year, its slot and its month from 0 to 11. */
export function slotsOf(year: number): { slots: readonly number[]; months: readonly number[] } {
  return LAYOUTS[daysInYear(year) - 365]!;
}
