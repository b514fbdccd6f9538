// What the gauge method kept and what it left out, for the outputs.
import { MONTH_STARTS } from "../../calendar.js";
import { Quality, qualityOf } from "../../recordings/day.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import type { StationRecord } from "../climate.js";
import type { DroppedMonths } from "../ranked-state.js";
import { type GaugeTable, type GaugeYear, Reason } from "./table.js";

export function droppedMonths(table: GaugeTable, { leastCoverage }: GaugeHabits): DroppedMonths[] {
  const words: Record<number, string> = {
    [Reason.offshore]: "stands offshore, not in the state",
    [Reason.dry]: "no rain measured all year",
    [Reason.incomplete]: `under ${Math.round(100 * leastCoverage)}% of the month's days measured for a full 24 hours`,
    [Reason.lowMonth]: "under a third of its neighbours' median in a wet month",
    [Reason.lowYear]: "under two thirds of its neighbours' median over the year",
  };
  const dropped: DroppedMonths[] = [];
  for (const { gauge, year, start } of table.years) {
    const first = dropped.length;
    for (let month = 1; month <= 12; month++) {
      const reason = words[table.reasons[start + month - 1]!];
      if (reason === undefined) continue;
      let at = first;
      while (at < dropped.length && dropped[at]!.reason !== reason) at++;
      const { record, state } = gauge;
      dropped[at] ??= { id: record.id, name: record.station?.name ?? "", state, year, months: [], reason };
      dropped[at]!.months.push(month);
    }
  }
  return dropped;
}

/** A copy of a gauge's year with only the days that were kept. */
export function keptRecord(table: GaugeTable, { gauge, year, days: all, start }: GaugeYear): StationRecord {
  const days = all.map((day) => (qualityOf(day) === Quality.wholeDay ? day : 0));
  for (let month = 0; month < 12; month++) {
    if (table.covered[start + month] === 0) days.fill(0, MONTH_STARTS[month], MONTH_STARTS[month + 1]);
  }
  return { ...gauge.record, years: [{ year, days }] };
}
