// From a state's stations to gauges, and back.
import { MONTH_STARTS } from "../../calendar.js";
import type { Gauge, GaugeTable, GaugeYear } from "../../gauges/table.js";
import { type Atlas, positionOf } from "../../geo/atlas.js";
import { vectorOf } from "../../geo/point-tree.js";
import { BASIN_NAMES } from "../../geo/waters.js";
import { Quality, qualityOf } from "../../recordings/day.js";
import type { StationRecord } from "../../recordings/records.js";

export function gaugeIn(state: string, record: StationRecord, atlas: Atlas): Gauge {
  const listed = Object.hasOwn(BASIN_NAMES, state) ? undefined : positionOf(record.station ?? {});
  const belongs = listed !== undefined && atlas.belongsTo(listed, state);
  const isOffshore =
    listed !== undefined &&
    !belongs &&
    !atlas.stateAt(listed) &&
    ["sea", "lakes"].includes(atlas.surfaceAt(listed).kind);
  return { record, state, position: belongs ? vectorOf(listed) : undefined, isOffshore };
}

/** A copy of a gauge's year with only the days that were kept. */
export function keptRecord(table: GaugeTable, { gauge, year, days: all, start }: GaugeYear): StationRecord {
  const days = all.map((day) => (qualityOf(day) === Quality.wholeDay ? day : 0));
  for (let month = 0; month < 12; month++) {
    if (table.covered[start + month] === 0) days.fill(0, MONTH_STARTS[month], MONTH_STARTS[month + 1]);
  }
  return { ...gauge.record, years: [{ year, days }] };
}
