// Finds faulty gauges by comparing each with its neighbours in the same month of the same year.
import { group, median } from "d3-array";
import { indexPoints } from "../../geo/nearest.js";
import { dropMonth, type GaugeYear } from "./gauges.js";

const NEIGHBOURS = 6;
const LEAST_NEIGHBOURS = 3;
/** Monthly totals this far apart still come from the same storms. */
const NEIGHBOUR_KM = 150;
/** In a drier month one shower makes all the difference between neighbours. */
const WET_MONTH_INCHES = 1;
/** A blocked or frozen funnel. */
const LEAST_MONTH_SHARE = 1 / 3;
/** Chance evens out over a year, so a smaller shortfall already shows a fault. */
const LEAST_YEAR_SHARE = 2 / 3;
/** What the neighbours must have had, over the months compared, for the yearly test to mean anything. */
const WET_YEAR_INCHES = 5;

/** For each gauge and month, the totals of the nearest gauges that also have that month. */
function neighbourTotals(gauges: readonly GaugeYear[]): number[][][] {
  const nearest = indexPoints(gauges.map((gauge) => ({ ...gauge.position!, gauge })));
  return gauges.map((gauge) => {
    const around = nearest(gauge.position!, {
      maxKm: NEIGHBOUR_KM,
      count: 2 * NEIGHBOURS,
      accept: (item) => item.gauge.record !== gauge.record,
    });
    return gauge.inches.map((_, month) =>
      around.flatMap(({ item }) => item.gauge.inches[month] ?? []).slice(0, NEIGHBOURS),
    );
  });
}

function screenGauge(gauge: GaugeYear, neighbours: number[][]): void {
  let own = 0;
  let expected = 0;
  gauge.inches.forEach((inches, month) => {
    const around = neighbours[month]!;
    if (inches === undefined || around.length < LEAST_NEIGHBOURS) return;
    const typical = median(around)!;
    if (typical > WET_MONTH_INCHES && inches < typical * LEAST_MONTH_SHARE) {
      dropMonth(gauge, month, "under a third of its neighbours' median in a wet month");
    } else {
      own += inches;
      expected += typical;
    }
  });
  if (expected < WET_YEAR_INCHES || own >= expected * LEAST_YEAR_SHARE) return;
  gauge.inches.forEach((inches, month) => {
    if (inches !== undefined) dropMonth(gauge, month, "under two thirds of its neighbours' median over the year");
  });
}

/** Every comparison is made before any gauge is dropped, so the order of stations does not matter. */
export function screenGauges(all: readonly GaugeYear[]): void {
  const comparable = all.filter(({ position, inches }) => position && inches.some((total) => total !== undefined));
  for (const gauges of group(comparable, ({ year }) => year).values()) {
    neighbourTotals(gauges).forEach((neighbours, i) => {
      screenGauge(gauges[i]!, neighbours);
    });
  }
}
