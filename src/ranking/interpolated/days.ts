// An area's calendar days: the mean of the estimates over its land.
import { firstDayOf, isoDateOfDay } from "../../calendar.js";
import { OptionError } from "../../errors.js";
import { calendarYear, type SitedGauge } from "../../estimate/days/calendar-year.js";
import { RainField } from "../../estimate/field.js";
import { type Area, LEAST_SHARE } from "../../estimate/patches.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import { counted, grouped } from "../../wording.js";
import type { DailyMean } from "../climate.js";
import { MOST_DAYS } from "../daily.js";

export function daysOf(
  areas: readonly Area[],
  years: readonly number[],
  gauges: readonly SitedGauge[],
  habits: GaugeHabits,
): DailyMean[] {
  const mostYears = Math.floor(MOST_DAYS / 366 / areas.length);
  if (years.length > mostYears) {
    const remedy =
      mostYears > 0
        ? `Take ${counted(mostYears, "year")} at a time with --years, or fewer regions.`
        : "Take fewer regions.";
    throw new OptionError(
      `--daily writes at most ${grouped(MOST_DAYS)} rows, and ${counted(areas.length, "region")} over ${counted(years.length, "year")} have more. ${remedy}`,
    );
  }
  const means: DailyMean[] = [];
  for (const year of years) {
    const field = new RainField(calendarYear(year, gauges, habits));
    const dates = field.readings.months.map((_, day) => isoDateOfDay(firstDayOf(year) + day));
    const [shares, sums] = [new Float64Array(dates.length), new Float64Array(dates.length)];
    for (const { code, patches } of areas) {
      shares.fill(0);
      sums.fill(0);
      for (const patch of patches) {
        field.moveTo(patch);
        for (let day = 0; day < dates.length; day++) {
          const inches = field.rainIn(day);
          if (Number.isNaN(inches)) continue;
          shares[day]! += patch.share;
          sums[day]! += patch.share * inches;
        }
      }
      for (const [day, date] of dates.entries())
        if (shares[day]! >= LEAST_SHARE) means.push({ date, state: code, inches: sums[day]! / shares[day]! });
    }
  }
  return means;
}
