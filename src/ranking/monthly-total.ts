// The monthly-total method: average the stations on each date, sum the dates of a month, then average over the years.

import Fraction from "fraction.js";
import { daysInMonth, MONTH_NAMES, MONTH_STARTS, twoDigits } from "../calendar.js";
import { once } from "../once.js";
import { amountOf, qualityOf } from "../recordings/day.js";
import type { StationRecord } from "../recordings/records.js";
import { counted, sampled } from "../wording.js";
import { type Factors, THIRDS_PER_INCH, type TotalsLookup } from "./amounts.js";
import type { Contribution, Method } from "./climate.js";
import { type DailySums, dailyMeans, dailySums } from "./daily.js";
import { pooledClimate } from "./standard.js";

interface MonthTotal {
  inches: Fraction;
  /** How many dates the month has in an average year of the data. */
  dates: number;
  /** The years in which some of its dates have no reading, as "2006-03 (12 of 31 days)". */
  partial: string[];
}

function monthTotal(years: ReadonlyMap<number, DailySums>, month: number): MonthTotal {
  // Dates with the same number of stations share a denominator, so most of the adding is in whole numbers.
  const thirdsByCount = new Map<number, number>();
  const covered: number[] = [];
  const partial: string[] = [];
  for (const [year, { thirds, readings }] of years) {
    let dates = 0;
    for (let slot = MONTH_STARTS[month]!; slot < MONTH_STARTS[month + 1]!; slot++) {
      const count = readings[slot]!;
      if (count === 0) continue;
      thirdsByCount.set(count, (thirdsByCount.get(count) ?? 0) + thirds[slot]!);
      dates++;
    }
    if (dates === 0) continue;
    covered.push(dates);
    const length = daysInMonth(year, month + 1);
    if (dates < length) partial.push(`${year}-${twoDigits(month + 1)} (${dates} of ${length} days)`);
  }
  const yearCount = covered.length || 1;
  const thirds = [...thirdsByCount].reduce((sum, [count, part]) => sum.add(part, count), new Fraction(0));
  return {
    inches: thirds.div(yearCount * THIRDS_PER_INCH),
    dates: covered.reduce((a, b) => a + b, 0) / yearCount,
    partial,
  };
}

/** A reading's weight is 1 / n, where n stations have a reading on its date. */
function contributionOf(
  record: StationRecord,
  years: ReadonlyMap<number, DailySums>,
  totals: readonly MonthTotal[],
  factors: Factors,
): Contribution {
  const contribution = new Float64Array(24);
  for (const { year, days } of record.years) {
    const { readings } = years.get(year)!;
    totals.forEach(({ dates }, month) => {
      for (let slot = MONTH_STARTS[month]!; slot < MONTH_STARTS[month + 1]!; slot++) {
        const factor = factors[qualityOf(days[slot]!)]!;
        if (factor < 0) continue;
        contribution[month]! += (amountOf(days[slot]!) * factor * dates) / (THIRDS_PER_INCH * readings[slot]!);
        contribution[12 + month]! += 1 / readings[slot]!;
      }
    });
  }
  return contribution;
}

export function monthlyTotalMethod(factors: Factors, totalsOf: TotalsLookup, label: (state: string) => string): Method {
  return (states) => {
    const partial: string[] = [];
    const climates = [...states].map(([state, stations]) => {
      const pooled = pooledClimate(state, stations, factors, totalsOf);
      const years = dailySums(stations, factors);
      const totals = MONTH_NAMES.map((_, month) => monthTotal(years, month));
      for (const month of totals.flatMap((total) => total.partial).sort()) partial.push(`${label(state)} ${month}`);
      return {
        ...pooled,
        months: pooled.months.map((mean, month) => mean && { ...mean, inches: totals[month]!.inches }),
        yearly: once(() =>
          pooled.yearly().map(({ year, months }) => {
            const alone = new Map([[year, years.get(year)!]]);
            return {
              year,
              months: months.map((mean, month) => mean && { ...mean, inches: monthTotal(alone, month).inches }),
            };
          }),
        ),
        contributions: stations
          .filter((record) => totalsOf(record).readings > 0)
          .map((record) => contributionOf(record, years, totals, factors)),
      };
    });
    const warning = `Totals read low for ${counted(partial.length, "partly covered state-month")}: ${sampled(partial, 3)}. The standard method with --per month is not affected.`;
    const warnings = partial.length > 0 ? [warning] : [];
    return { climates, per: "month", daily: () => dailyMeans(states, factors), warnings };
  };
}
