// Finds the columns that give each row's day.
import { isBlank } from "../../input/cells/empty.js";
import { isProblem, type Problem } from "../../input/problem.js";
import { type ColumnRef, findColumn, lacking, noSuchColumn } from "../../input/table/columns.js";
import { datePartsIn, findTimeColumns } from "../../input/table/time-columns.js";
import type { Sample, Wanted } from "../../input/table/wanted.js";
import { columnKey } from "../../input/text/fields.js";
import { parseClock } from "../../input/time/clock.js";
import { isDoubtfulEpoch, isOneDay, looksLikeDate, readEitherOrder } from "../../input/time/dates.js";
import { quoted, sampled } from "../../wording.js";
import type { Dating, LocatedColumns } from "../columns.js";

export interface TimeRefs {
  /** The column of the date, the time or the epoch, or a list such as "year,month,day". Default: found by its values. */
  time?: ColumnRef | undefined;
  /** The column of the time of day, where `time` is only a date. */
  timeOfDay?: ColumnRef | undefined;
}

const PLAIN_NAME = /^(?:DATE|DAY|TIME|DATETIME|TIMESTAMP|EVENTDATE)$/;
/** A bare number is a time only under such a name. A `travel_time` is none. */
const NAME_FOR_NUMBERS = /DATE$|^DATE|DATETIME|TIMESTAMP|EPOCH|UNIX|^(?:TIME|TS)(?:UTC|MS)?$|^CREATED/;

function valuesOf({ rows }: Sample, column: number): string[] {
  return rows.map((row) => row[column]?.trim() ?? "").filter((text) => !isBlank(text));
}

function holdsDays(sample: Sample, column: number): boolean {
  const takesNumbers = NAME_FOR_NUMBERS.test(columnKey(sample.names[column]!));
  const isDay = (text: string): boolean => {
    const moment = takesNumbers || looksLikeDate(text) ? readEitherOrder(text) : undefined;
    return moment !== undefined && (isOneDay(moment) || (moment.form === "epoch" && !isDoubtfulEpoch(moment)));
  };
  const values = valuesOf(sample, column);
  return values.length > 0 && values.filter(isDay).length * 2 >= values.length;
}

function findUnaided(sample: Sample): number[] | Problem {
  const { names } = sample;
  const plain = [...names.keys()].filter((column) => PLAIN_NAME.test(columnKey(names[column]!)));
  const dated = [...names.keys()].filter((column) => holdsDays(sample, column));
  // A plain name decides even where the first rows leave the column empty.
  const best = plain.filter((column) => dated.includes(column) || valuesOf(sample, column).length === 0);
  const parts = datePartsIn(names);
  const hasDay = parts !== undefined && (parts.length > 2 || !/^M/.test(columnKey(names[parts[1]!]!)));
  const choices = [best.filter((column) => dated.includes(column)), hasDay ? [] : best, hasDay ? [] : dated];
  const found = choices.find(({ length }) => length > 0) ?? [];
  if (found.length > 1) {
    const shown = sampled(found.map((column) => quoted(names[column]!)));
    return { kind: "ambiguous", message: `several columns hold dates (${shown})`, remedy: "Name one with --time." };
  }
  if (found.length === 1) return found;
  if (hasDay) return parts;
  const message = `no column plainly holds each row's day (its columns are ${sampled(names, 30)})`;
  return lacking(sample, message, "Name it with --time, or list the parts of a date, as in --time year,month,day.");
}

/** A column of clock times matters only if it states their offset, because that can move the day. */
function findClockWithOffset(sample: Sample): number | undefined {
  const hasOffset = (text: string): boolean => {
    const clock = parseClock(text);
    return (clock?.offset ?? clock?.zone) !== undefined;
  };
  return [...sample.names.keys()].find(
    (column) =>
      /^TIME(?:OFDAY|UTC)?$/.test(columnKey(sample.names[column]!)) && valuesOf(sample, column).some(hasOffset),
  );
}

function findDating(sample: Sample, refs: TimeRefs): Dating | Problem {
  const { names, rows } = sample;
  const time =
    refs.time === undefined
      ? findUnaided(sample)
      : (findTimeColumns(names, rows[0], refs.time) ?? noSuchColumn(sample, refs.time));
  if (isProblem(time)) return time;
  if (refs.timeOfDay === undefined)
    return { time, timeOfDay: refs.time === undefined ? findClockWithOffset(sample) : undefined };
  const timeOfDay = findColumn(names, refs.timeOfDay);
  return timeOfDay === undefined ? noSuchColumn(sample, refs.timeOfDay) : { time, timeOfDay };
}

/** Under a later header there are no rows to judge by, so the columns are those with the same names as before. */
function sameDating(sample: Sample, { names, dating }: LocatedColumns): Dating | undefined {
  const moved = (column: number): number => findColumn(sample.names, names[column]!) ?? -1;
  const time = dating!.time.map(moved);
  const timeOfDay = dating!.timeOfDay === undefined ? undefined : moved(dating!.timeOfDay);
  return [...time, timeOfDay].includes(-1) ? undefined : { time, timeOfDay };
}

export function datedTable(located: Wanted<LocatedColumns>, refs: TimeRefs): Wanted<LocatedColumns> {
  return {
    ...located,
    find(sample, first) {
      const found = located.find(sample, first);
      if (isProblem(found)) return found;
      const own = { names: found.names, rows: found.lacksHeader ? [sample.names, ...sample.rows] : sample.rows };
      const dating = (first && sameDating(own, first)) ?? findDating(own, refs);
      return isProblem(dating) ? dating : { ...found, dating };
    },
  };
}
