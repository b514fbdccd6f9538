// The gauge method: only what working gauges measured, weighted half equally and half by area.
import { group } from "d3-array";
import Fraction from "fraction.js";
import { MONTH_NAMES } from "../../calendar.js";
import type { Atlas } from "../../geo/atlas.js";
import { indexPoints, type NearestLookup } from "../../geo/nearest.js";
import { type Position, usafOf } from "../../stations/station.js";
import { createTotals, factorsOf, THIRDS_PER_INCH, type Totals } from "../amounts.js";
import type { DroppedGauge, Method, Series, Share, StateClimate } from "../climate.js";
import { dailyMeans } from "../daily.js";
import { pooledClimate } from "../standard.js";
import { areaShares, samplePoints } from "./areas.js";
import { type GaugeYear, gaugeYears } from "./gauges.js";
import { screenGauges } from "./screen.js";

interface Gauge {
  /** The station, with only the days that were kept. */
  series: Series;
  position: Position | undefined;
  totals: Totals;
}

type Located = Position & { gauge: Gauge };

const AS_REPORTED = factorsOf({ missing: "exclude", extrapolate: false });
/** Area alone lets one remote gauge speak for a third of a state, and equal weights let the cities speak for all of it. */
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
  const pooled = pooledClimate(
    state,
    gauges.map(({ totals }) => totals),
  );
  const months = [...MONTH_NAMES.keys()];
  const located = months.filter((month) => gauges.some((gauge) => gauge.position && hasMonth(gauge, month)));
  const areas = areaShares(samplePoints(state, atlas), located, nearest, ({ gauge }, month) => hasMonth(gauge, month));

  const shares = new Map<Gauge, Share>();
  const weigh = (gauge: Gauge, month: number, weight: number): void => {
    const share = shares.get(gauge) ?? new Float64Array(24);
    shares.set(gauge, share);
    share[month]! += (weight * gauge.totals.thirds[month]!) / (gauge.totals.monthReadings[month]! * THIRDS_PER_INCH);
    share[12 + month]! += weight;
  };
  for (const month of months) {
    const own = gauges.filter((gauge) => hasMonth(gauge, month));
    for (const gauge of own) weigh(gauge, month, (1 - AREA_WEIGHT) / own.length);
    for (const [{ gauge }, area] of areas.get(month) ?? []) weigh(gauge, month, AREA_WEIGHT * area);
  }

  const total = (at: number): number => [...shares.values()].reduce((sum, share) => sum + share[at]!, 0);
  const mean = (month: number): Fraction =>
    new Fraction(Math.round((total(month) / total(12 + month)) * EXACT_TO), EXACT_TO);
  return {
    ...pooled,
    months: pooled.months.map((counts, month) => counts && { ...counts, inches: mean(month) }),
    shares: [...shares.values()],
  };
}

function droppedFrom({ series, state, year, reasons }: GaugeYear): DroppedGauge[] {
  const usaf = usafOf(series.id);
  const station = { usaf, wban: series.id.slice(usaf.length + 1), name: series.station?.name ?? "", state, year };
  const byReason = group(
    [...reasons.keys()].filter((month) => reasons[month]),
    (month) => reasons[month]!,
  );
  return [...byReason].map(([reason, months]) => ({ ...station, months: months.map((month) => month + 1), reason }));
}

export function gaugeMethod(atlas: Atlas): Method {
  return (states) => {
    const stations = [...states].map(
      ([state, list]) => [state, list.map((series) => gaugeYears(series, state, atlas))] as const,
    );
    const all = stations.flatMap(([, list]) => list.flat());
    screenGauges(all);

    const totalsOf = createTotals(AS_REPORTED);
    const toGauge = (years: GaugeYear[]): Gauge => {
      const series = { ...years[0]!.series, years };
      return { series, position: years[0]!.position, totals: totalsOf(series) };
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
        dailyMeans(new Map(gauges.map(([state, list]) => [state, list.map(({ series }) => series)])), AS_REPORTED),
      dropped: all.flatMap(droppedFrom),
    };
  };
}
