// Tells the length of a table's periods from its times.
import { greatestIndex } from "d3-array";
import { periodOf, type Resolution } from "../input/time/periods.js";
import { type RegionRows, ROW_WIDTH, TIME_FORMS } from "./read-rows.js";

export interface Spacing {
  resolution: Resolution;
  /** The forms of time that have it, by their place in TIME_FORMS. */
  forms: number[];
  /** Why, where the times as written would have another. */
  reason?: string;
}

/** So many dates, evenly spaced, are not so by chance. */
const LEAST_DATES = { year: 3, month: 3, week: 5 };

function spacingOfDays(days: ReadonlySet<number>): Omit<Spacing, "forms"> {
  const dates = [...days].map((day) => new Date(day * 86_400_000));
  const allShare = (part: (date: Date) => unknown): boolean => new Set(dates.map(part)).size === 1;
  const isMonthly =
    allShare((date) => date.getUTCDate()) || allShare((date) => new Date(+date + 86_400_000).getUTCDate());
  if (isMonthly && days.size >= LEAST_DATES.year && allShare((date) => date.getUTCMonth()))
    return { resolution: "year", reason: "its dates are a year apart" };
  if (isMonthly && days.size >= LEAST_DATES.month)
    return { resolution: "month", reason: "its dates are a month apart" };
  if (days.size >= LEAST_DATES.week && allShare((date) => date.getUTCDay()))
    return { resolution: "week", reason: "its dates are a week apart" };
  return { resolution: "day" };
}

/** `isAsWritten` is for an aggregate, whose labels are its resolution however few its rows. */
export function spacingOf(regions: Iterable<RegionRows>, isAsWritten: boolean): Spacing {
  const votes = TIME_FORMS.map(() => 0);
  const days = new Set<number>();
  let sharesDays = false;
  for (const { times, length } of regions) {
    const hourOfDay = new Map<number, number>();
    for (let at = 0; at < ROW_WIDTH * length; at += ROW_WIDTH) {
      const [hours, form] = [times[at]!, times[at + 2]!];
      const day = periodOf(hours, "day");
      votes[form]!++;
      if (form === 0 || form === 2) days.add(day);
      if (form !== 0 || sharesDays) continue;
      sharesDays = (hourOfDay.get(day) ?? hours) !== hours;
      hourOfDay.set(day, hours);
    }
  }
  // Clock times that never share a day, such as midnight or a daily reading at seven, make a daily series.
  const clocksJoin = sharesDays ? 1 : 2;
  votes[clocksJoin]! += votes[0]!;
  const form = 1 + greatestIndex(votes.slice(1))!;
  const forms = form === clocksJoin ? [0, form] : [form];
  return form === 2 && !isAsWritten
    ? { ...spacingOfDays(days), forms }
    : { resolution: TIME_FORMS[form] as Resolution, forms };
}
