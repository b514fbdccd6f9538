import { type CivilDate, isRealDate, MONTH_NAMES } from "../calendar.js";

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

/** GSOD begins in 1929, so 29 to 99 are of the last century. */
function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 4 ? year : year + (year >= 29 ? 1900 : 2000);
}

function monthNamed(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

export interface DatedText extends CivilDate {
  /** What follows the date, such as a time of day. */
  rest: string;
}

function dated(year: number, month: number, day: number, match: RegExpExecArray): DatedText | undefined {
  if (year < 1000 || !isRealDate(year, month, day)) return undefined;
  return { year, month, day, rest: match.input.slice(match[0].length) };
}

/** Reads the dates of one file in a given order, and gathers the evidence on whether that order is right. */
export class DateReader {
  readonly evidence: DateEvidence = { monthFirst: 0, dayFirst: 0 };

  constructor(private readonly order: DateOrder) {}

  /** The date at the start of `text`. */
  read(text: string, line: number): DatedText | undefined {
    let match = YEAR_FIRST.exec(text);
    if (match) return dated(Number(match[1]), Number(match[3] ?? match[5]), Number(match[4] ?? match[6]), match);
    match = YEAR_LAST.exec(text);
    if (match) return this.weigh(match, line);
    match = DAY_THEN_NAME.exec(text);
    if (match) return dated(fullYear(match[3]!), monthNamed(match[2]!), Number(match[1]), match);
    match = NAME_THEN_DAY.exec(text);
    return match ? dated(Number(match[3]), monthNamed(match[1]!), Number(match[2]), match) : undefined;
  }

  private weigh(match: RegExpExecArray, line: number): DatedText | undefined {
    const [year, first, second] = [fullYear(match[4]!), Number(match[1]), Number(match[3])];
    const monthFirst = dated(year, first, second, match);
    const dayFirst = dated(year, second, first, match);
    if (monthFirst && !dayFirst) this.evidence.monthFirst++;
    else if (dayFirst && !monthFirst) this.evidence.dayFirst++;
    else if (monthFirst && first !== second) this.evidence.ambiguous ??= { text: match[0], line };
    return this.order === "mdy" ? monthFirst : dayFirst;
  }
}

/** The share of a file's telling dates that may point the other way and be taken for slips. */
const SLIP_SHARE = 0.05;

/** The order that the evidence shows. "open" means that there is none, and "mixed" that it points both ways. */
export function settleOrder({ monthFirst, dayFirst, ambiguous }: DateEvidence): DateOrder | "open" | "mixed" {
  if (monthFirst + dayFirst === 0) return ambiguous ? "open" : "mdy";
  if (Math.min(monthFirst, dayFirst) > (monthFirst + dayFirst) * SLIP_SHARE) return "mixed";
  return dayFirst > monthFirst ? "dmy" : "mdy";
}
