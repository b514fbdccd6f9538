// What the screening left out, for the outputs.
import { range } from "d3-array";
import type { GaugeHabits } from "../recordings/habits.js";
import type { Yardstick } from "./neighbours.js";
import { type GaugeTable, Reason } from "./table.js";

/** A gauge, or some of its months, that the screening left out. */
export interface DroppedMonths {
  id: string;
  name: string;
  state: string;
  year: number;
  /** From 1 to 12. */
  months: number[];
  reason: string;
}

const MONTHS = range(1, 13);

export function droppedMonths(
  table: GaugeTable,
  { leastCoverage }: GaugeHabits,
  yardstick: Yardstick,
): DroppedMonths[] {
  const words: Record<number, string> = {
    [Reason.offshore]: "stands offshore, not in the state",
    [Reason.dry]: "no rain measured all year",
    [Reason.incomplete]: `under ${Math.round(100 * leastCoverage)}% of the month's days measured for a full 24 hours`,
    [Reason.lowMonth]: `under a third of its neighbours' ${yardstick} in a wet month`,
    [Reason.lowYear]: `under two thirds of its neighbours' ${yardstick} over the year`,
  };
  const dropped: DroppedMonths[] = [];
  for (const { gauge, year, start } of table.years) {
    const { record, state } = gauge;
    let listed = 0;
    for (let cell = start; cell < start + 12; cell++) {
      const reason = table.reasons[cell]!;
      if (reason === 0 || listed & (1 << reason)) continue;
      listed |= 1 << reason;
      // slice() frees the spare room that filter() leaves. Thirty years have 200,000 such arrays.
      const months = MONTHS.filter((month) => table.reasons[start + month - 1] === reason).slice();
      dropped.push({ id: record.id, name: record.station?.name ?? "", state, year, months, reason: words[reason]! });
    }
  }
  return dropped;
}
