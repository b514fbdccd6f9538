import Fraction from "fraction.js";
import { DAY_SLOTS, isoDate, MONTH_STARTS } from "../calendar.js";
import { amountOf, qualityOf } from "../recordings/day.js";
import type { StationRecord } from "../recordings/records.js";
import { type Factors, THIRDS_PER_INCH } from "./amounts.js";
import type { DailyMean, RecordsByState } from "./climate.js";

/** The days of a run are held in memory. This is enough for three years of every county. */
export const MOST_DAYS = 4_000_000;

/** The sum and the number of a state's readings for each day slot of a year. */
export interface DailySums {
  thirds: Float64Array;
  readings: Int32Array;
}

/** By year. */
export function dailySums(stations: readonly StationRecord[], factors: Factors): Map<number, DailySums> {
  const years = new Map<number, DailySums>();
  for (const { year, days } of stations.flatMap((record) => record.years)) {
    const sums = years.get(year) ?? { thirds: new Float64Array(DAY_SLOTS), readings: new Int32Array(DAY_SLOTS) };
    years.set(year, sums);
    for (let slot = 0; slot < DAY_SLOTS; slot++) {
      const factor = factors[qualityOf(days[slot]!)]!;
      if (factor < 0) continue;
      sums.thirds[slot]! += amountOf(days[slot]!) * factor;
      sums.readings[slot]!++;
    }
  }
  return new Map([...years].sort(([a], [b]) => a - b));
}

/** The mean of each state's stations on each date that has a reading. */
export function dailyMeans(states: RecordsByState, factors: Factors): DailyMean[] {
  const means: DailyMean[] = [];
  for (const [state, stations] of states) {
    for (const [year, { thirds, readings }] of dailySums(stations, factors)) {
      readings.forEach((count, slot) => {
        if (count === 0) return;
        const month = MONTH_STARTS.findIndex((start) => start > slot);
        const date = isoDate({ year, month, day: slot - MONTH_STARTS[month - 1]! + 1 });
        means.push({ date, state, inches: new Fraction(thirds[slot]!, count * THIRDS_PER_INCH) });
      });
    }
  }
  return means;
}
