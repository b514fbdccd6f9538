import Fraction from "fraction.js";
import { MONTH_NAMES } from "../calendar.js";
import { once } from "../once.js";
import type { StationRecord } from "../recordings/records.js";
import { addUp, type Factors, THIRDS_PER_INCH, type Totals, type TotalsLookup } from "./amounts.js";
import type { Contribution, Method, MonthMean, Months, StateClimate, StateYear } from "./climate.js";
import { dailyMeans } from "./daily.js";

function contributionOf({ thirds, monthReadings }: Totals): Contribution {
  const contribution = new Float64Array(24);
  for (let month = 0; month < 12; month++) {
    contribution[month] = thirds[month]! / THIRDS_PER_INCH;
    contribution[12 + month] = monthReadings[month]!;
  }
  return contribution;
}

function pooledMonths(totals: readonly Totals[]): Months {
  return MONTH_NAMES.map((_, month): MonthMean | undefined => {
    let thirds = 0;
    let readings = 0;
    let stations = 0;
    for (const station of totals) {
      thirds += station.thirds[month]!;
      readings += station.monthReadings[month]!;
      if (station.monthReadings[month]! > 0) stations++;
    }
    return readings === 0
      ? undefined
      : { inches: new Fraction(thirds, readings * THIRDS_PER_INCH), readings, stations };
  });
}

function pooledYears(records: readonly StationRecord[], factors: Factors, totalsOf: TotalsLookup): StateYear[] {
  const byYear = new Map<number, Totals[]>();
  for (const record of records) {
    for (const one of record.years) {
      if (!byYear.has(one.year)) byYear.set(one.year, []);
      byYear.get(one.year)!.push(record.years.length === 1 ? totalsOf(record) : addUp([one], factors));
    }
  }
  return [...byYear].map(([year, totals]) => ({ year, months: pooledMonths(totals) })).sort((a, b) => a.year - b.year);
}

export function pooledClimate(
  state: string,
  records: readonly StationRecord[],
  factors: Factors,
  totalsOf: TotalsLookup,
): StateClimate {
  const totals = records.map(totalsOf).filter(({ readings }) => readings > 0);
  return {
    state,
    months: pooledMonths(totals),
    yearly: once(() => pooledYears(records, factors, totalsOf)),
    stations: totals.length,
    measured: totals.some(({ measured }) => measured),
    contributions: totals.map(contributionOf),
  };
}

export function standardMethod(factors: Factors, totalsOf: TotalsLookup): Method {
  return (states) => ({
    climates: [...states].map(([state, stations]) => pooledClimate(state, stations, factors, totalsOf)),
    per: "day",
    daily: () => dailyMeans(states, factors),
  });
}
