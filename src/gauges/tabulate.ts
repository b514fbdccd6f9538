// From stations to gauges: the months in which a station really measured rain.
import { sum } from "d3-array";
import { daysInMonth, MONTH_STARTS } from "../calendar.js";
import { amountOf, Quality, qualityOf } from "../recordings/day.js";
import type { GaugeHabits } from "../recordings/habits.js";
import type { RecordedYear } from "../recordings/records.js";
import { sharesOf } from "./multi-day.js";
import { type Gauge, GaugeTable, Reason } from "./table.js";

function addYear(table: GaugeTable, gauge: Gauge, { year, days, multiDay }: RecordedYear, habits: GaugeHabits): void {
  const start = 12 * table.years.length;
  table.years.push({ gauge, year, days, start });
  let monthsWithRows = 0;
  let yearBits = 0;
  for (let month = 0; month < 12; month++) {
    let bits = 0;
    let fullDays = 0;
    let amount = 0;
    for (let slot = MONTH_STARTS[month]!, end = MONTH_STARTS[month + 1]!; slot < end; slot++) {
      const day = days[slot]!;
      // 1 or 0. The processor would often mispredict a comparison.
      const isFull = ((qualityOf(day) ^ Quality.wholeDay) - 1) >>> 31;
      bits |= day;
      fullDays += isFull;
      amount += Math.imul(isFull, amountOf(day));
    }
    if (bits !== 0) monthsWithRows |= 1 << month;
    yearBits |= bits;
    table.amounts[start + month] = amount;
    table.covered[start + month] = fullDays;
    table.readings[start + month] = fullDays;
  }
  let hasRain = amountOf(yearBits) > 0;
  for (const { month, amount } of multiDay ? sharesOf(multiDay, year, days) : []) {
    table.amounts[start + month]! += amount;
    table.covered[start + month]!++;
    hasRain ||= amount > 0;
  }
  const isDead = !hasRain && sum(table.covered.subarray(start, start + 12)) >= habits.leastDryDays;
  for (let month = 0; month < 12; month++) {
    const isIncomplete = table.covered[start + month]! < daysInMonth(year, month + 1) * habits.leastCoverage;
    const reason = gauge.isOffshore ? Reason.offshore : isDead ? Reason.dry : isIncomplete ? Reason.incomplete : 0;
    // A month without any row is not listed as left out.
    if (reason) table.drop(start + month, monthsWithRows & (1 << month) ? reason : 0);
  }
}

/** In the order of the gauges, and of each gauge's years. */
export function tabulate(gauges: readonly Gauge[], habits: GaugeHabits): GaugeTable {
  const table = new GaugeTable(sum(gauges, ({ record }) => record.years.length));
  for (const gauge of gauges) for (const year of gauge.record.years) addYear(table, gauge, year, habits);
  return table;
}
