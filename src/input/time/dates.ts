// The one reader of dates and times.
import { type CivilDate, isRealDate, MONTH_NAMES } from "../../calendar.js";
import { type Clock, parseClock } from "./clock.js";
import { FORMS, noEvidence } from "./evidence.js";
import { hoursAt, periodLabel, periodOf, type Resolution } from "./periods.js";
import { endsOfRange, respelt } from "./respell.js";
import { offsetOf, USUAL_AREA, type Zone } from "./zone-names.js";

/** How to read 1/2/2022: month first or day first. */
export type DateOrder = "mdy" | "dmy";

const YEAR_FIRST = /^(\d{4})(?:([-/._ ])(\d\d?)\2(\d\d?)|(\d\d)(\d\d))(?!\d)/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const YEAR_THEN_NAME = /^(\d{4})[-/., ]*([a-z]{3,9})[-/., ]*(\d\d?)(?!\d)/i;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)(?!\d)/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?,?[-/ ]+(\d{4})(?!\d)/i;
const PERIOD = /^([1-9]\d{3}|[1-9]\d\d$)(?:-?W(\d\d)|[-/M](\d\d?))?$/;
const NAMED_MONTH = /^(?:([a-z]{3,9})[- ](\d{4})|(\d{4})[- ]([a-z]{3,9}))$/i;
const BEFORE_CLOCK = /^(?:,? at |, *|[T_:]| +- +| +)/i;

/** A spreadsheet counts days from here. */
const DAY_ZERO = hoursAt(1899, 12, 30);

/** Two-digit years from this one on are of the last century. */
export const CENTURY_PIVOT = 29;

export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length === 4 ? year : year + (year >= CENTURY_PIVOT ? 1900 : 2000);
}

export function monthNamed(name: string): number {
  return MONTH_NAMES.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase())) + 1;
}

/** A point in time, to the hour. */
export interface Moment extends CivilDate {
  /** Since 1970, on the clock as written or on that of the chosen zone. */
  hours: number;
  /** How exact the text is. "clock" is a date with a time of day, and "hour" the label of one, such as 2018-04-03T14. */
  form: Resolution | "clock" | "epoch";
  /** Minutes since 1970 in UTC, for an epoch or a time with an offset. */
  instant?: number | undefined;
  /** With an instant, the minutes by which the clock of `hours` is ahead of UTC. */
  offset?: number | undefined;
  /** For a range, its last hour. */
  until?: number | undefined;
}

/** Whether the text spells out a date. */
export function isOneDay({ form }: Moment): boolean {
  return form === "day" || form === "hour" || form === "clock";
}

function momentAt(hours: number, form: Moment["form"], instant?: number, offset?: number): Moment {
  const date = new Date(hours * 3_600_000);
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hours,
    form,
    instant,
    offset,
  };
}

/** The date of a daily reading. A data tool may have written it as midnight in UTC, on any clock. */
export function dateOfReading(moment: Moment | undefined): CivilDate | undefined {
  if (moment?.instant !== undefined && moment.instant % 1440 === 0 && Math.abs(moment.instant) > 0)
    return momentAt(moment.instant / 60, "day");
  return moment && isOneDay(moment) ? moment : undefined;
}

/** 2018, 2018-04 or 2018-W14, as aggregate writes them, and April 2018. */
function readPeriod(text: string): Moment | undefined {
  const [, before, after, first, last] = NAMED_MONTH.exec(text) ?? [];
  const name = before ?? last;
  const [, year, week, month] = PERIOD.exec(name ? `${after ?? first}-${monthNamed(name)}` : text) ?? [];
  if (!year || Number(month ?? 1) < 1 || Number(month) > 12) return undefined;
  if (!week) return momentAt(hoursAt(+year, Number(month ?? 1), 1), month ? "month" : "year");
  // 4 January is always in week 1, and a week belongs to the month of its Thursday.
  const period = periodOf(hoursAt(+year, 1, 4), "week") + Number(week) - 1;
  return periodLabel(period, "week") === `${year}-W${week}` ? momentAt(period * 7 * 24, "week") : undefined;
}

/** A number that falls within a year of 1970 is hardly meant as epoch seconds. */
export function isDoubtfulEpoch({ form, hours }: Moment): boolean {
  return form === "epoch" && Math.abs(hours) < 365 * 24;
}

export interface DateRules {
  /** What an earlier scan settled, see `settleForms`. */
  known?: Readonly<Record<string, string>> | undefined;
  /** Puts epochs and times with an offset on this zone's clock. */
  zone?: Zone | undefined;
}

/** Reads the dates and times of one file in a given order, and gathers the evidence on whether that is right. */
export class DateReader {
  readonly evidence = noEvidence();
  private readonly offsets = new Map<string, number | undefined>();
  /** The line that is being read. */
  private line = 0;

  constructor(
    private readonly order: DateOrder,
    private readonly rules: DateRules = {},
  ) {}

  /** Whether times with an offset are moved to another clock. */
  get hasZone(): boolean {
    return this.rules.zone !== undefined;
  }

  read(text: string, line: number): Moment | undefined {
    this.line = line;
    const moment = /^-?\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i.test(text)
      ? this.readNumber(text)
      : (this.readDate(text) ?? readPeriod(text) ?? this.readRange(text));
    return moment && this.onZoneClock(moment);
  }

  /** A day, given by its hours since 1970, at the time that a column of times of day gives. */
  readTimeOfDay(midnight: number, text: string, line: number): Moment | undefined {
    this.line = line;
    const clock = this.readClock(text);
    if (!clock) return undefined;
    const offset = this.offsetOf(clock);
    const instant = offset === undefined ? undefined : 60 * midnight + clock.minutes - offset;
    return this.onZoneClock(momentAt(midnight + Math.floor(clock.minutes / 60), "hour", instant, offset));
  }

  /** Passes a date on, and counts it if its year was written without the century. */
  withYear(digits: string, moment: Moment | undefined): Moment | undefined {
    if (moment && digits.length === 2) this.count(FORMS.shortYear);
    return moment;
  }

  private onZoneClock(moment: Moment): Moment {
    const { instant, form, until } = moment;
    if (!this.rules.zone || instant === undefined) return moment;
    const local = this.rules.zone.clock(instant);
    const moved = momentAt(Math.floor(local / 60), form, instant, local - instant);
    return until === undefined ? moved : { ...moved, until };
  }

  private offsetOf({ offset: written, zone: name }: Clock): number | undefined {
    if (name !== undefined && !this.offsets.has(name)) {
      this.evidence.zones[name] = this.line;
      this.offsets.set(name, offsetOf(name, this.rules.zone, this.rules.known?.area ?? USUAL_AREA));
    }
    const offset = written ?? (name === undefined ? undefined : this.offsets.get(name));
    if (offset !== undefined) this.count(`offset ${offset}`);
    return offset;
  }

  private readRange(text: string): Moment | undefined {
    const [start, end] = endsOfRange(text)?.map((one) => this.readDate(one) ?? readPeriod(one)) ?? [];
    return start && end && end.hours >= start.hours ? { ...start, until: this.onZoneClock(end).hours } : undefined;
  }

  private readClock(text: string): Clock | undefined {
    const digits = /^(\d{1,6})(?:\.0)?$/.exec(text)?.[1];
    if (digits && digits.length > 2) this.count(digits.length > 4 ? FORMS.upToSixDigits : FORMS.upToFourDigits);
    // A spreadsheet keeps a time as a share of a day, or shows it with a date.
    if (!digits && /^0[.,]\d{3,}$/.test(text))
      return { minutes: Math.floor(Number(text.replace(",", ".")) * 1440 + 6e-3), offset: undefined };
    const width = this.rules.known?.clock?.length ?? 2;
    return parseClock(
      digits?.padStart(digits.length > 2 ? Math.max(width, digits.length + (digits.length % 2)) : width, "0") ??
        respelt(text).replace(/^[\d/-]{8,10}[ T]/, ""),
    );
  }

  private count(form: string): void {
    this.evidence.forms[form] = (this.evidence.forms[form] ?? 0) + 1;
  }

  /** Digits are an epoch only when nothing else fits. */
  private readNumber(written: string): Moment | undefined {
    const value = Number(written.replace(",", "."));
    // Spark writes the float 20220314 as 2.0220314E7.
    const digits = /^(\d+)(?:[.,]0+)?$/.exec(/e/i.test(written) ? String(value) : written)?.[1] ?? "";
    const { length } = digits;
    if (length === 3 || length === 4) return readPeriod(digits);
    // A day, a month or an hour alone.
    if (Math.abs(value) < 10_000) return undefined;
    if (length === 6)
      return (
        (/^(?:19|20)/.test(digits) && readPeriod(`${digits.slice(0, 4)}-${digits.slice(4)}`)) ||
        this.withYear(digits.slice(0, 2), this.readDate(`${fullYear(digits.slice(0, 2))}${digits.slice(2)}`))
      );
    if (value >= 10_000 && value < 80_000) {
      this.count(FORMS.dayNumber);
      return momentAt(DAY_ZERO + Math.floor(value * 24 + 1e-3), Number.isInteger(value) ? "day" : "clock");
    }
    const startsWithYear = /^(?:17[6-9]|18|19|20)/.test(digits);
    if (length === 7 && startsWithYear) {
      const moment = momentAt(hoursAt(+digits.slice(0, 4), 1, +digits.slice(4)), "day");
      if (moment.year === +digits.slice(0, 4)) return moment;
    }
    if (length === 7 || length === 8) {
      const yearLast = digits.padStart(8, "0").replace(/^(..)(..)((?:19|20)..)$/, "$1/$2/$3");
      const date = this.readDate(startsWithYear || !yearLast.includes("/") ? digits : "") ?? this.readDate(yearLast);
      if (date || startsWithYear || yearLast.includes("/")) return date;
    }
    const isCompact =
      [12, 14, 17].includes(length) ||
      (length === 10 && /^(?:18|19|20)/.test(digits) && this.rules.known?.digits !== "epoch");
    if (!isCompact) return this.readEpoch(value);
    const moment = startsWithYear ? this.readDate(`${digits.slice(0, 8)} ${digits.slice(8, 14)}`) : undefined;
    if (length === 10) this.count(moment ? FORMS.compact : FORMS.notCompact);
    return moment ?? (startsWithYear || length > 12 ? undefined : this.readEpoch(value));
  }

  /** Seconds, or by their size milliseconds, microseconds or nanoseconds. */
  private readEpoch(value: number): Moment | undefined {
    let seconds = value;
    for (let step = 0; step < 3 && Math.abs(seconds) >= 1e10; step++) seconds /= 1000;
    if (Math.abs(seconds) >= 1e10) return undefined;
    const moment = momentAt(Math.floor(seconds / 3600), "epoch", Math.floor(seconds / 60), 0);
    this.count(isDoubtfulEpoch(moment) ? FORMS.earlyEpoch : FORMS.epoch);
    this.count("offset 0");
    return moment;
  }

  private readDate(text: string): Moment | undefined {
    let match = YEAR_FIRST.exec(text);
    if (match) return this.dated(Number(match[1]), Number(match[3] ?? match[5]), Number(match[4] ?? match[6]), match);
    match = YEAR_LAST.exec(text);
    if (match) return this.readYearLast(match);
    match = YEAR_THEN_NAME.exec(text);
    if (match) return this.dated(Number(match[1]), monthNamed(match[2]!), Number(match[3]), match);
    match = DAY_THEN_NAME.exec(text);
    if (match)
      return this.withYear(match[3]!, this.dated(fullYear(match[3]!), monthNamed(match[2]!), Number(match[1]), match));
    match = NAME_THEN_DAY.exec(text);
    if (match) return this.dated(Number(match[3]), monthNamed(match[1]!), Number(match[2]), match);
    const plainer = respelt(text);
    return plainer === text ? undefined : (this.readDate(plainer) ?? readPeriod(plainer));
  }

  /** A matched date, with the time of day that may follow it. */
  private dated(year: number, month: number, day: number, match: RegExpExecArray): Moment | undefined {
    if (year < 1000 || !isRealDate(year, month, day)) return undefined;
    const rest = match.input.slice(match[0].length);
    const midnight = hoursAt(year, month, day);
    if (/^(?:Z|[+-]\d\d:\d\d)?$/.test(rest))
      return { year, month, day, hours: midnight, form: "day", instant: undefined };
    const clock = BEFORE_CLOCK.test(rest) ? parseClock(rest.replace(BEFORE_CLOCK, "").trim()) : undefined;
    if (!clock) return undefined;
    const [{ minutes }, offset] = [clock, this.offsetOf(clock)];
    const instant = offset === undefined ? undefined : 60 * midnight + minutes - offset;
    return {
      year,
      month,
      day,
      hours: midnight + Math.floor(minutes / 60),
      form: /^T\d\d$/.test(rest) ? "hour" : "clock",
      instant,
      offset,
    };
  }

  private readYearLast(match: RegExpExecArray): Moment | undefined {
    const [year, first, second] = [fullYear(match[4]!), Number(match[1]), Number(match[3])];
    const monthFirst = this.dated(year, first, second, match);
    const dayFirst = this.dated(year, second, first, match);
    if (monthFirst && !dayFirst) this.evidence.monthFirst++;
    else if (dayFirst && !monthFirst) this.evidence.dayFirst++;
    else if (monthFirst && first !== second) this.evidence.ambiguous ??= { text: match[0], line: this.line };
    return this.withYear(match[4]!, this.order === "mdy" ? monthFirst : dayFirst);
  }
}

/** For telling whether a text is a time at all. */
export function readEitherOrder(text: string): Moment | undefined {
  return new DateReader("mdy").read(text, 0) ?? new DateReader("dmy").read(text, 0);
}

/** Whether a text is a date by its look. A bare number could be anything, unless it reads as a full date. */
export function looksLikeDate(text: string): boolean {
  const isNumber =
    /^-?[\d.,]+(?:e[+-]?\d+)?$/i.test(text) && !/^(?:19|20)\d{6}(?:\d\d){0,3}(?:\.0)?$|^\d+\.\d+\.\d+$/.test(text);
  return !isNumber && (readEitherOrder(text)?.form ?? "epoch") !== "epoch";
}
