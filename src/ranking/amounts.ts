// What a stored day counts as. Amounts are in thirds of a hundredth of an inch, which keeps C's factor of 4/3 whole.
import { MONTH_STARTS } from "../calendar.js";
import { Flag, flagOf, hundredthsOf, isDisputed, isMeasured } from "../recordings/day.js";
import type { Series } from "./climate.js";

export const THIRDS_PER_INCH = 300;

export interface AmountRules {
  missing: "exclude" | "zero";
  extrapolate: boolean;
}

/** For each flag, the thirds that a hundredth counts as, or -1 if the day is no reading. */
export type Factors = Int8Array;

export function factorsOf({ missing, extrapolate }: AmountRules): Factors {
  const factors = new Int8Array(16).fill(3);
  factors[0] = -1;
  if (missing === "exclude") factors[Flag.missing] = -1;
  if (extrapolate) {
    const hoursCovered = [
      [Flag.A, 6],
      [Flag.B, 12],
      [Flag.E, 12],
      [Flag.C, 18],
    ] as const;
    for (const [flag, hours] of hoursCovered) factors[flag] = (3 * 24) / hours;
  }
  return factors;
}

/** A station's days, added up. */
export interface Totals {
  /** For each calendar month. */
  thirds: number[];
  monthReadings: number[];
  readings: number;
  /** Days with a row, readings or not. */
  days: number;
  disputedDays: number;
  measured: boolean;
}

/** Without a branch for each day, because which days are empty or missing is too random to predict. */
function addYear(totals: Totals, days: Int32Array, factors: Factors): void {
  let allBits = 0;
  for (let month = 0; month < 12; month++) {
    let thirds = 0;
    let readings = 0;
    let present = 0;
    for (let slot = MONTH_STARTS[month]!, end = MONTH_STARTS[month + 1]!; slot < end; slot++) {
      const day = days[slot]!;
      const factor = factors[flagOf(day)]!;
      allBits |= day;
      // A day that is no reading has no amount either, and the sign bits count the two kinds of day.
      thirds += Math.imul(hundredthsOf(day), factor);
      readings += ~factor >>> 31;
      present += (0 - day) >>> 31;
    }
    totals.thirds[month]! += thirds;
    totals.monthReadings[month]! += readings;
    totals.readings += readings;
    totals.days += present;
  }
  totals.measured ||= isMeasured(allBits);
  if (isDisputed(allBits)) totals.disputedDays += days.filter(isDisputed).length;
}

export type TotalsLookup = (series: Series) => Totals;

/** Adds up each station once, however often it is asked for. */
export function createTotals(factors: Factors): TotalsLookup {
  const known = new Map<Series, Totals>();
  return (series) => {
    let totals = known.get(series);
    if (!totals) {
      const zeros = (): number[] => new Array(12).fill(0);
      totals = { thirds: zeros(), monthReadings: zeros(), readings: 0, days: 0, disputedDays: 0, measured: false };
      for (const { days } of series.years) addYear(totals, days, factors);
      known.set(series, totals);
    }
    return totals;
  };
}
