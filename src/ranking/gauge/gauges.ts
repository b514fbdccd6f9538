// From stations to gauges: the months in which a station really measured rain.
import { DAY_SLOTS, daysInMonth, MONTH_STARTS } from "../../calendar.js";
import { type Atlas, positionOf } from "../../geo/atlas.js";
import { BASIN_NAMES } from "../../geo/waters.js";
import { amountOf, Quality, qualityOf, UNITS_PER_INCH } from "../../recordings/day.js";
import type { Position } from "../../stations/station.js";
import type { StationRecord } from "../climate.js";

export interface GaugeYear {
  record: StationRecord;
  state: string;
  year: number;
  /** Absent when it is unknown, or contradicts the state. Such a gauge has no neighbours and no area. */
  position: Position | undefined;
  /** Only the days that were measured for all 24 hours. */
  days: Int32Array;
  /** Each month's total: the mean of those days times the month's length. Undefined once left out. */
  inches: (number | undefined)[];
  /** Why each month that has rows was left out. */
  reasons: (string | undefined)[];
}

/** The share of a month's days that must be measured in full. It is high because days are lost mostly when it rains. */
const LEAST_COVERAGE = 0.8;

export function dropMonth(gauge: GaugeYear, month: number, reason: string): void {
  gauge.inches[month] = undefined;
  gauge.reasons[month] = reason;
  gauge.days.fill(0, MONTH_STARTS[month], MONTH_STARTS[month + 1]);
}

function gaugeYear(
  base: Pick<GaugeYear, "record" | "state" | "position">,
  year: number,
  all: Int32Array,
  unfit: string | undefined,
): GaugeYear {
  const gauge: GaugeYear = { ...base, year, days: new Int32Array(DAY_SLOTS), inches: [], reasons: [] };
  const whole = unfit ?? (all.some((day) => amountOf(day) > 0) ? undefined : "no rain measured all year");
  for (let month = 0; month < 12; month++) {
    let rows = 0;
    let fullDays = 0;
    let amount = 0;
    for (let slot = MONTH_STARTS[month]!; slot < MONTH_STARTS[month + 1]!; slot++) {
      const day = all[slot]!;
      if (day !== 0) rows++;
      if (qualityOf(day) < Quality.wholeDay) continue;
      gauge.days[slot] = day;
      amount += amountOf(day);
      fullDays++;
    }
    if (rows === 0) continue;
    const length = daysInMonth(year, month + 1);
    const reason =
      whole ??
      (fullDays < length * LEAST_COVERAGE ? "under 80% of the month's days measured for a full 24 hours" : undefined);
    if (reason) dropMonth(gauge, month, reason);
    else gauge.inches[month] = (amount / UNITS_PER_INCH / fullDays) * length;
  }
  return gauge;
}

export function gaugeYears(record: StationRecord, state: string, atlas: Atlas): GaugeYear[] {
  const listed = state in BASIN_NAMES ? undefined : positionOf(record.station ?? {});
  const position = listed && atlas.belongsTo(listed, state) ? listed : undefined;
  const offshore =
    listed && !position && !atlas.stateAt(listed) && ["sea", "lakes"].includes(atlas.surfaceAt(listed).kind);
  const unfit = offshore ? "stands offshore, not in the state" : undefined;
  return record.years.map(({ year, days }) => gaugeYear({ record, state, position }, year, days, unfit));
}
