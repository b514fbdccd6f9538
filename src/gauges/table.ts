// The months of all gauges. Thirty years have five million, so they lie in flat arrays and not in objects.
import { daysInMonth } from "../calendar.js";
import type { Vector } from "../geo/point-tree.js";
import { UNITS_PER_INCH } from "../recordings/day.js";
import type { StationRecord } from "../recordings/records.js";

export interface Gauge {
  record: StationRecord;
  state: string;
  /** Absent when it is unknown, or contradicts the state. Such a gauge has no neighbours and no area. */
  position: Vector | undefined;
  /** Set to leave it out, because rain on a platform is not rain on the state. */
  isOffshore?: boolean;
}

/** One year of a gauge. Its months are the twelve cells of the table from `start` on. */
export interface GaugeYear {
  gauge: Gauge;
  year: number;
  days: Int32Array;
  start: number;
}

/** Why a month was left out. */
export const Reason = { offshore: 1, dry: 2, incomplete: 3, lowMonth: 4, lowYear: 5 } as const;

export class GaugeTable {
  readonly years: GaugeYear[] = [];
  /** The rain of the days that were measured in full. */
  readonly amounts: Float64Array;
  /** How many days were measured in full. It is 0 once the month is left out. */
  readonly covered: Uint8Array;
  /** How many of the covered days have a reading of their own, rather than a share of a total over several days. */
  readonly readings: Uint8Array;
  readonly reasons: Uint8Array;

  constructor(gaugeYears: number) {
    this.amounts = new Float64Array(12 * gaugeYears);
    this.covered = new Uint8Array(12 * gaugeYears);
    this.readings = new Uint8Array(12 * gaugeYears);
    this.reasons = new Uint8Array(12 * gaugeYears);
  }

  drop(cell: number, reason: number): void {
    this.covered[cell] = 0;
    this.reasons[cell] = reason;
  }

  hasAnyMonth(start: number): boolean {
    for (let cell = start; cell < start + 12; cell++) if (this.covered[cell]! > 0) return true;
    return false;
  }

  /** The month's total: the mean of its days times its length. NaN if it was left out. */
  inches({ start, year }: GaugeYear, month: number): number {
    const covered = this.covered[start + month]!;
    return covered === 0
      ? Number.NaN
      : (this.amounts[start + month]! / UNITS_PER_INCH / covered) * daysInMonth(year, month + 1);
  }
}
