// Thiessen weights: the share of a state that lies nearer to a gauge than to any other.
import type { Atlas } from "../../geo/atlas.js";
import type { NearestLookup } from "../../geo/nearest.js";
import { boxOf } from "../../geo/region.js";
import type { Position } from "../../stations/station.js";

/** Grid points over the boxes around a state's polygons. Between a third and all of them fall inside. */
const GRID_POINTS = 400;
/** Looked up once a point. Only when all of them lack a month is the search repeated. */
const CANDIDATES = 3;

/** A grid over a state, each point with the area that it stands for. */
export function samplePoints(state: string, atlas: Atlas): (Position & { area: number })[] {
  const boxes = atlas.states
    .filter(({ code }) => code === state)
    .flatMap(({ polygons }) => polygons.map(([outer]) => boxOf(outer!)));
  const step = Math.sqrt(
    boxes.reduce((sum, box) => sum + (box.maxX - box.minX) * (box.maxY - box.minY), 0) / GRID_POINTS,
  );
  const points = new Map<string, Position & { area: number }>();
  for (const { minX, minY, maxX, maxY } of step > 0 ? boxes : []) {
    for (let row = Math.ceil(minY / step); row * step <= maxY; row++) {
      for (let column = Math.ceil(minX / step); column * step <= maxX; column++) {
        const point = { lon: column * step, lat: row * step, area: Math.cos((row * step * Math.PI) / 180) };
        if (atlas.stateAt(point)?.code === state) points.set(`${row} ${column}`, point);
      }
    }
  }
  return [...points.values()];
}

/** For each of the given months, each gauge's share of the area. Rain ignores borders, so a gauge next door may have one. */
export function areaShares<Gauge>(
  points: readonly (Position & { area: number })[],
  months: readonly number[],
  nearest: NearestLookup<Gauge>,
  hasMonth: (gauge: Gauge, month: number) => boolean,
): Map<number, Map<Gauge, number>> {
  const total = points.reduce((sum, { area }) => sum + area, 0);
  const shares = new Map(months.map((month) => [month, new Map<Gauge, number>()]));
  const maxKm = Number.POSITIVE_INFINITY;
  for (const point of months.length > 0 ? points : []) {
    const around = nearest(point, { maxKm, count: CANDIDATES });
    for (const [month, ofGauge] of shares) {
      const found =
        around.find(({ item }) => hasMonth(item, month)) ??
        nearest(point, { maxKm, accept: (item) => hasMonth(item, month) })[0]!;
      ofGauge.set(found.item, (ofGauge.get(found.item) ?? 0) + point.area / total);
    }
  }
  return shares;
}
