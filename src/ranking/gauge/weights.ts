// Weighs the gauges of a period, half equally and half by area.
import { group } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import type { Gauge, GaugeTable, GaugeYear } from "../../gauges/table.js";
import { PointTree } from "../../geo/point-tree.js";
import { UNITS_PER_INCH } from "../../recordings/day.js";
import type { Contribution } from "../climate.js";
import { nearestIn, type SamplePoint } from "./areas.js";

/** By area alone, one remote gauge could decide a third of a state. With equal weights, the cities would decide it all. */
const AREA_WEIGHT = 0.5;

const MONTHS = [...MONTH_NAMES.keys()];

/** The gauges that have any month in the period, and the mean of each month. It is NaN where there is none. */
function meansOf(table: GaugeTable, period: readonly GaugeYear[]): { gauges: Gauge[]; means: Float64Array } {
  const gauges: Gauge[] = [];
  const [amounts, days] = [new Float64Array(12 * period.length), new Float64Array(12 * period.length)];
  for (const { gauge, start } of period) {
    if (!table.hasAnyMonth(start)) continue;
    if (gauge !== gauges[gauges.length - 1]) gauges.push(gauge);
    for (let month = 0, at = 12 * (gauges.length - 1); month < 12; month++, at++) {
      if (table.covered[start + month] === 0) continue;
      amounts[at]! += table.amounts[start + month]!;
      days[at]! += table.covered[start + month]!;
    }
  }
  for (let at = 0; at < 12 * gauges.length; at++) amounts[at]! /= days[at]! * UNITS_PER_INCH;
  return { gauges, means: amounts };
}

/** Adds up a state's weighted means, in inches a day, for a period and for each gauge. A month's weights add up to 1. */
class Weights {
  readonly ofPeriod: Contribution = new Float64Array(24);
  private last = -1;
  private ofLast: Contribution = this.ofPeriod;

  constructor(
    private readonly gauges: readonly Gauge[],
    private readonly means: Float64Array,
    private readonly byGauge: Map<Gauge, Contribution>,
  ) {}

  give(gauge: number, month: number, weight: number): void {
    if (gauge !== this.last) this.turnTo(gauge);
    const weighted = weight * this.means[12 * gauge + month]!;
    this.ofPeriod[month]! += weighted;
    this.ofPeriod[12 + month]! += weight;
    this.ofLast[month]! += weighted;
    this.ofLast[12 + month]! += weight;
  }

  private turnTo(gauge: number): void {
    const known = this.byGauge.get(this.gauges[gauge]!);
    this.last = gauge;
    this.ofLast = known ?? new Float64Array(24);
    if (!known) this.byGauge.set(this.gauges[gauge]!, this.ofLast);
  }
}

/**
 * Returns the sums of each state, and adds the part of each gauge to `byGauge(state)`. The years of one gauge must stand
 * together in `period`.
 */
export function weighPeriod(
  table: GaugeTable,
  period: readonly GaugeYear[],
  pointsOf: (state: string) => SamplePoint[],
  byGauge: (state: string) => Map<Gauge, Contribution>,
): Map<string, Contribution> {
  const { gauges, means } = meansOf(table, period);
  const has = (gauge: number, month: number): boolean => !Number.isNaN(means[12 * gauge + month]);
  const located = [...gauges.keys()].filter((gauge) => gauges[gauge]!.position);
  const tree = new PointTree(located.map((gauge) => gauges[gauge]!.position!));
  const locatedHas = (point: number, month: number): boolean => has(located[point]!, month);

  function weighState(state: string, own: readonly number[]): Contribution {
    const weights = new Weights(gauges, means, byGauge(state));
    const points = pointsOf(state);
    const byArea = MONTHS.filter(
      (month) => points.length > 0 && own.some((gauge) => gauges[gauge]!.position && has(gauge, month)),
    );
    const counts = MONTHS.map((month) => own.reduce((count, gauge) => count + (has(gauge, month) ? 1 : 0), 0));
    const equal = counts.map((count, month) => (byArea.includes(month) ? 1 - AREA_WEIGHT : 1) / count);
    for (const gauge of own)
      for (let month = 0; month < 12; month++) if (has(gauge, month)) weights.give(gauge, month, equal[month]!);
    const total = points.reduce((sum, { area }) => sum + area, 0);
    for (const { vector, area } of byArea.length > 0 ? points : []) {
      const nearest = nearestIn(tree, vector, locatedHas);
      for (const month of byArea) weights.give(located[nearest(month)]!, month, AREA_WEIGHT * (area / total));
    }
    return weights.ofPeriod;
  }

  const byState = group(gauges.keys(), (gauge) => gauges[gauge]!.state);
  return new Map([...byState].map(([state, own]) => [state, weighState(state, own)]));
}
