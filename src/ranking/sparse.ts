// How far the stations that report mostly when it rains would raise a plain average.
import { daysInMonth, MONTH_STARTS } from "../calendar.js";
import { amountOf, isMeasured } from "../recordings/day.js";
import type { StationRecord } from "../recordings/records.js";
import { sampled } from "../wording.js";
import type { RecordsByState } from "./climate.js";

/** A smaller excess is not reported, because the choice of gauges alone moves a mean that much. */
const NOTABLE_EXCESS = 0.05;

/** Returns `meanOfAllReadings / meanOfCompleteMonths - 1`. Each calendar month is compared with itself. */
function excessOf(records: readonly StationRecord[], leastCoverage: number): number {
  const [all, complete] = [0, 1].map(() => Array.from({ length: 12 }, () => ({ amount: 0, days: 0 })));
  for (const { year, days } of records.flatMap(({ years }) => years)) {
    for (let month = 0; month < 12; month++) {
      let [amount, count] = [0, 0];
      for (let slot = MONTH_STARTS[month]!; slot < MONTH_STARTS[month + 1]!; slot++) {
        amount += amountOf(days[slot]!);
        count += Number(isMeasured(days[slot]!));
      }
      for (const sums of count >= daysInMonth(year, month + 1) * leastCoverage ? [all!, complete!] : [all!]) {
        sums[month]!.amount += amount;
        sums[month]!.days += count;
      }
    }
  }
  const total = (sums: { amount: number; days: number }[]): number =>
    sums.reduce((sum, { amount, days }, month) => sum + (complete![month]!.days > 0 ? amount / days : 0), 0);
  return total(all!) / total(complete!) - 1;
}

export function sparseWarnings(
  states: RecordsByState,
  leastCoverage: number,
  label: (state: string) => string,
): string[] {
  const raised = [...states]
    .map(([state, records]) => ({ state: label(state), excess: excessOf(records, leastCoverage) }))
    .filter(({ excess }) => excess > NOTABLE_EXCESS)
    .sort((a, b) => b.excess - a.excess)
    .map(({ state, excess }) => (Number.isFinite(excess) ? `${state} by ${Math.round(100 * excess)}%` : state));
  if (raised.length === 0) return [];
  return [
    `Sparse reporters, such as volunteers who report mostly when it rains, raise the averages of ${sampled(raised, 3)}. --method gauge uses only months that are nearly complete.`,
  ];
}
