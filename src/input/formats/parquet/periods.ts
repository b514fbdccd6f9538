// pandas stores a period as a count of periods since 1970.
import { dateText, dateTimeText, splitSeconds } from "../time-text.js";

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const WEEKDAYS = "SUN MON TUE WED THU FRI SAT".split(" ");

function firstDay(months: number): string {
  return dateText(Date.UTC(1970, months) / 86_400_000);
}

/**
 * A month or a calendar year is written as such, and any other period as its start. Undefined for an unknown frequency.
 * The part after a dash names the last month of the year, or the last day of the week.
 */
export function periodWriter(frequency: string): ((count: bigint) => string) | undefined {
  const [, unit, end] = /^\d*([a-z]+)(?:-(\w+))?$/i.exec(frequency) ?? [];
  const monthsEarly = 11 - MONTHS.indexOf(end ?? "DEC");
  const ofSecond = (perSecond: bigint) => (count: bigint) => dateTimeText(...splitSeconds(count, perSecond));
  const writers: [names: string[], write: (count: bigint) => string][] = [
    [["Y", "A"], (count) => firstDay(12 * Number(count) - monthsEarly).slice(0, monthsEarly ? undefined : -6)],
    [["Q"], (count) => firstDay(3 * Number(count) - monthsEarly)],
    [["M"], (count) => firstDay(Number(count)).slice(0, -3)],
    [["W"], (count) => dateText(7 * Number(count) - 10 + WEEKDAYS.indexOf(end ?? "SUN"))],
    // Working days. 1 January 1970 was a Thursday, so the first weekend comes after two.
    [["B"], (count) => dateText(Number(count) + 2 * Math.floor((Number(count) + 3) / 5))],
    [["D"], (count) => dateText(Number(count))],
    [["h", "H"], (count) => dateTimeText(3600 * Number(count))],
    [["min", "T"], (count) => dateTimeText(60 * Number(count))],
    [["s", "S"], ofSecond(1n)],
    [["ms", "L"], ofSecond(1000n)],
    [["us", "U"], ofSecond(1_000_000n)],
    [["ns", "N"], ofSecond(1_000_000_000n)],
  ];
  return writers.find(([names]) => names.includes(unit!))?.[1];
}
