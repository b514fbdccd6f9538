// The one reader of dates and times.

import { type CivilDate, isRealDate, MONTH_NAMES } from "../calendar.js";
import { hoursAt, periodLabel, periodOf, type Resolution } from "./periods.js";

/** How to read 1/2/2022: month first or day first. */
export type DateOrder = "mdy" | "dmy";

/** What the dates of a file, written as numbers with the year last, say about their order. */
export interface DateEvidence {
  /** Dates such as 1/31/2022. */
  monthFirst: number;
  /** Dates such as 31/1/2022. */
  dayFirst: number;
  /** The first date, such as 1/2/2022, that reads both ways. */
  ambiguous?: { text: string; line: number };
}

const YEAR_FIRST = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|(\d\d)(\d\d))(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d\d?)[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ](\d\d?)(?:st|nd|rd|th)?,?[- ](\d{4})(?!\d)/i;
const PERIOD = /^([1-9]\d{3})(?:-W(\d\d)|-(\d\d))?$/;
/** An offset such as -04:00 is accepted and ignored: the clock time stays as written. */
const CLOCK =
  /^(\d\d?)(?:[:.h]?([0-5]\d)(?:[:.]?(?:[0-5]\d|60)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?m\.?)?\s*(?:[+-]\d\d(?::?\d\d)?)?\s*(?:Z|UTC|GMT|[A-Z]{1,2}[SD]T)?$/i;

/** Two-digit years from 29 to 99 are of the last century. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 4 ? year : year + (year >= 29 ? 1900 : 2000);
}

function monthNamed(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** A point in time, to the hour, on the clock as written. */
export interface Moment extends CivilDate {
  /** Since 1970. */
  hours: number;
  /** How exact the text is. "clock" is a date with a time of day, and "hour" the label of one, such as 2018-04-03T14. */
  form: Resolution | "clock" | "epoch";
}

/** Whether the text spells out a date. */
export function isOneDay({ form }: Moment): boolean {
  return form === "day" || form === "hour" || form === "clock";
}

function momentAt(hours: number, form: Moment["form"]): Moment {
  const date = new Date(hours * 3_600_000);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate(), hours, form };
}

/** The hour of 14:30, 1430, 2:30:00 PM or 2pm. 24:00 is 24. */
export function parseHour(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const hour = Number(match[1]);
  if (match[3]) return hour > 12 ? undefined : (hour % 12) + (match[3].toLowerCase() === "p" ? 12 : 0);
  return hour < 24 || (hour === 24 && !Number(match[2] ?? 0)) ? hour : undefined;
}

/** A matched date, with the time of day that may follow it. */
function dated(year: number, month: number, day: number, match: RegExpExecArray): Moment | undefined {
  const rest = match.input.slice(match[0].length);
  const hour = rest === "" ? 0 : /^[T ,_]/i.test(rest) ? parseHour(rest.slice(1).trim()) : undefined;
  if (year < 1000 || !isRealDate(year, month, day) || hour === undefined) return undefined;
  const form = rest === "" ? "day" : /^T\d\d$/.test(rest) ? "hour" : "clock";
  return { year, month, day, hours: hoursAt(year, month, day) + hour, form };
}

/** 2018, 2018-04 or 2018-W14, as aggregate writes them. */
function readPeriod(text: string): Moment | undefined {
  const [, year, week, month] = PERIOD.exec(text) ?? [];
  if (!year) return undefined;
  const form = week ? "week" : month ? "month" : "year";
  // 4 January is always in week 1.
  const hours = week ? hoursAt(+year, 1, 4) + (+week - 1) * 7 * 24 : hoursAt(+year, +(month ?? 1), 1);
  return periodLabel(periodOf(hours, form), form) === text ? momentAt(hours, form) : undefined;
}

function readEpoch(text: string): Moment | undefined {
  if (/^\d{13}$/.test(text)) return momentAt(Math.floor(Number(text) / 3_600_000), "epoch");
  if (/^(?:19|20)\d{6}$/.test(text) || !/^-?\d{1,10}(?:\.\d+)?$/.test(text)) return undefined;
  return momentAt(Math.floor(Number(text) / 3600), "epoch");
}

/** A number that falls within a year of 1970 is more likely a spreadsheet's day number than epoch seconds. */
export function isDoubtfulEpoch({ form, hours }: Moment): boolean {
  return form === "epoch" && Math.abs(hours) < 365 * 24;
}

/** Reads the dates and times of one file in a given order, and gathers the evidence on whether that order is right. */
export class DateReader {
  readonly evidence: DateEvidence = { monthFirst: 0, dayFirst: 0 };

  constructor(private readonly order: DateOrder) {}

  read(text: string, line: number): Moment | undefined {
    // Eight digits are a date, and twelve or fourteen a date and a time.
    const spaced = /^\d{12}(?:\d\d)?$/.test(text) ? `${text.slice(0, 8)} ${text.slice(8)}` : text;
    return this.readDate(spaced, line) ?? readPeriod(text) ?? readEpoch(text);
  }

  private readDate(text: string, line: number): Moment | undefined {
    let match = YEAR_FIRST.exec(text);
    if (match) return dated(Number(match[1]), Number(match[3] ?? match[5]), Number(match[4] ?? match[6]), match);
    match = YEAR_LAST.exec(text);
    if (match) return this.readYearLast(match, line);
    match = DAY_THEN_NAME.exec(text);
    if (match) return dated(fullYear(match[3]!), monthNamed(match[2]!), Number(match[1]), match);
    match = NAME_THEN_DAY.exec(text);
    return match ? dated(Number(match[3]), monthNamed(match[1]!), Number(match[2]), match) : undefined;
  }

  private readYearLast(match: RegExpExecArray, line: number): Moment | undefined {
    const [year, first, second] = [fullYear(match[4]!), Number(match[1]), Number(match[3])];
    const monthFirst = dated(year, first, second, match);
    const dayFirst = dated(year, second, first, match);
    if (monthFirst && !dayFirst) this.evidence.monthFirst++;
    else if (dayFirst && !monthFirst) this.evidence.dayFirst++;
    else if (monthFirst && first !== second) this.evidence.ambiguous ??= { text: match[0], line };
    return this.order === "mdy" ? monthFirst : dayFirst;
  }
}

/** For telling whether a text is a time at all. */
export function readEitherOrder(text: string): Moment | undefined {
  return new DateReader("mdy").read(text, 0) ?? new DateReader("dmy").read(text, 0);
}

/** Up to this share of a file's dates may have the other order. They count as typing errors. */
const SLIP_SHARE = 0.05;

/** The order that the evidence shows. "open" means that there is none, and "mixed" that it points both ways. */
export function settleOrder({ monthFirst, dayFirst, ambiguous }: DateEvidence): DateOrder | "open" | "mixed" {
  if (monthFirst + dayFirst === 0) return ambiguous ? "open" : "mdy";
  if (Math.min(monthFirst, dayFirst) > (monthFirst + dayFirst) * SLIP_SHARE) return "mixed";
  return dayFirst > monthFirst ? "dmy" : "mdy";
}
