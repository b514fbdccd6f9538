// Adds up stored days. Sums are in thirds of the stored unit, so that scaling 18 hours to 24 stays exact.
import { MONTH_STARTS } from "../calendar.js";
import { amountOf, isDisputed, isMeasured, Quality, qualityOf, UNITS_PER_INCH } from "../recordings/day.js";
import type { RecordedYear, StationRecord } from "../recordings/records.js";

export const THIRDS_PER_INCH = 3 * UNITS_PER_INCH;

export interface AmountRules {
  missing: "exclude" | "zero";
  extrapolate: boolean;
}

/** For each quality, the factor from stored units to thirds. It is -1 if such a day does not count as a reading. */
export type Factors = Int8Array;

export function factorsOf({ missing, extrapolate }: AmountRules): Factors {
  const factors = new Int8Array(16).fill(3);
  factors[0] = -1;
  if (missing === "exclude") factors[Quality.missing] = -1;
  if (extrapolate) {
    for (const hours of [6, 12, 18] as const) factors[Quality[`hours${hours}`]] = (3 * 24) / hours;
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

/** The loop over days has no `if`, because the processor would often mispredict it. */
function addYear(totals: Totals, days: Int32Array, factors: Factors): void {
  let allBits = 0;
  for (let month = 0; month < 12; month++) {
    let thirds = 0;
    let readings = 0;
    let present = 0;
    for (let slot = MONTH_STARTS[month]!, end = MONTH_STARTS[month + 1]!; slot < end; slot++) {
      const day = days[slot]!;
      const factor = factors[qualityOf(day)]!;
      allBits |= day;
      // A day that is no reading has the amount 0. The two shifts mean `factor >= 0` and `day > 0`.
      thirds += Math.imul(amountOf(day), factor);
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

function zeros(): number[] {
  return [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
}

export function addUp(years: readonly RecordedYear[], factors: Factors): Totals {
  const totals = { thirds: zeros(), monthReadings: zeros(), readings: 0, days: 0, disputedDays: 0, measured: false };
  for (const { days } of years) addYear(totals, days, factors);
  return totals;
}

export type TotalsLookup = (record: StationRecord) => Totals;

/** Adds up each station once, however often it is asked for. */
export function createTotals(factors: Factors): TotalsLookup {
  const known = new Map<StationRecord, Totals>();
  return (record) => {
    if (!known.has(record)) known.set(record, addUp(record.years, factors));
    return known.get(record)!;
  };
}
