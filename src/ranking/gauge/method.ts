// The gauge method: only what working gauges measured, weighted half equally and half by area.
import { group } from "d3-array";
import Fraction from "fraction.js";
import { MONTH_NAMES } from "../../calendar.js";
import type { Atlas } from "../../geo/atlas.js";
import { indexPoints, type NearestLookup } from "../../geo/nearest.js";
import type { Position } from "../../stations/station.js";
import { createTotals, factorsOf, THIRDS_PER_INCH, type Totals } from "../amounts.js";
import type { Contribution, DroppedMonths, Method, StateClimate, StationRecord } from "../climate.js";
import { dailyMeans } from "../daily.js";
import { pooledClimate } from "../standard.js";
import { areaShares, samplePoints } from "./areas.js";
import { type GaugeYear, gaugeYears } from "./gauges.js";
import { screenGauges } from "./screen.js";

interface Gauge {
  /** The station, with only the days that were kept. */
  record: StationRecord;
  position: Position | undefined;
  totals: Totals;
}

type Located = Position & { gauge: Gauge };

const AS_REPORTED = factorsOf({ missing: "exclude", extrapolate: false });
/** By area alone, one remote gauge could decide a third of a state. With equal weights, the cities would decide it all. */
const AREA_WEIGHT = 0.5;
const EXACT_TO = 1e12;

function hasMonth({ totals }: Gauge, month: number): boolean {
  return totals.monthReadings[month]! > 0;
}

function weightedClimate(
  state: string,
  gauges: readonly Gauge[],
  nearest: NearestLookup<Located>,
  atlas: Atlas,
): StateClimate {
  const totals = gauges.map((gauge) => gauge.totals);
  const pooled = pooledClimate(state, totals);
  const months = [...MONTH_NAMES.keys()];
  const located = months.filter((month) => gauges.some((gauge) => gauge.position && hasMonth(gauge, month)));
  const areas = areaShares(samplePoints(state, atlas), located, nearest, ({ gauge }, month) => hasMonth(gauge, month));

  const contributions = new Map<Gauge, Contribution>();
  const weigh = (gauge: Gauge, month: number, weight: number): void => {
    const contribution = contributions.get(gauge) ?? new Float64Array(24);
    contributions.set(gauge, contribution);
    contribution[month]! +=
      (weight * gauge.totals.thirds[month]!) / (gauge.totals.monthReadings[month]! * THIRDS_PER_INCH);
    contribution[12 + month]! += weight;
  };
  for (const month of months) {
    const own = gauges.filter((gauge) => hasMonth(gauge, month));
    for (const gauge of own) weigh(gauge, month, (1 - AREA_WEIGHT) / own.length);
    for (const [{ gauge }, area] of areas.get(month) ?? []) weigh(gauge, month, AREA_WEIGHT * area);
  }

  const total = (at: number): number =>
    [...contributions.values()].reduce((sum, contribution) => sum + contribution[at]!, 0);
  const mean = (month: number): Fraction =>
    new Fraction(Math.round((total(month) / total(12 + month)) * EXACT_TO), EXACT_TO);
  return {
    ...pooled,
    months: pooled.months.map((counts, month) => counts && { ...counts, inches: mean(month) }),
    contributions: [...contributions.values()],
  };
}

function droppedFrom({ record, state, year, reasons }: GaugeYear): DroppedMonths[] {
  const station = { id: record.id, name: record.station?.name ?? "", state, year };
  const byReason = group(
    [...reasons.keys()].filter((month) => reasons[month]),
    (month) => reasons[month]!,
  );
  return [...byReason].map(([reason, months]) => ({ ...station, months: months.map((month) => month + 1), reason }));
}

export function gaugeMethod(atlas: Atlas): Method {
  return (states) => {
    const stations = [...states].map(
      ([state, list]) => [state, list.map((record) => gaugeYears(record, state, atlas))] as const,
    );
    const all = stations.flatMap(([, list]) => list.flat());
    screenGauges(all);

    const totalsOf = createTotals(AS_REPORTED);
    const toGauge = (years: GaugeYear[]): Gauge => {
      const record = { ...years[0]!.record, years };
      return { record, position: years[0]!.position, totals: totalsOf(record) };
    };
    const gauges = stations.map(
      ([state, list]) => [state, list.map(toGauge).filter(({ totals }) => totals.readings > 0)] as const,
    );
    const nearest = indexPoints(
      gauges.flatMap(([, list]) => list).flatMap((gauge) => (gauge.position ? [{ ...gauge.position, gauge }] : [])),
    );
    return {
      climates: gauges.map(([state, list]) => weightedClimate(state, list, nearest, atlas)),
      per: "day",
      daily: () =>
        dailyMeans(new Map(gauges.map(([state, list]) => [state, list.map(({ record }) => record)])), AS_REPORTED),
      dropped: all.flatMap(droppedFrom),
    };
  };
}
