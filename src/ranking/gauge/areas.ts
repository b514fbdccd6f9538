// Thiessen weights: the share of a state that lies nearer to a gauge than to any other.
import type { Atlas } from "../../geo/atlas.js";
import { type PointTree, type Vector, vectorOf } from "../../geo/point-tree.js";
import { boxOf } from "../../geo/region.js";

/** Grid points over the boxes around a state's polygons. Between a third and all of them fall inside. */
const GRID_POINTS = 400;

/** With many regions, such as counties, each gets fewer points, so that there are about this many in all. */
const POINTS_IN_ALL = 40_000;
const LEAST_POINTS = 30;
/** How many gauges to look up for each grid point. A month that all of them lack needs a search of its own. */
const NEAREST_GAUGES = 3;

export interface SamplePoint {
  vector: Vector;
  /** The relative area of the point's grid cell. */
  area: number;
}

/** A grid over a state. */
export function samplePoints(state: string, atlas: Atlas): SamplePoint[] {
  const boxes = atlas.states
    .filter(({ code }) => code === state)
    .flatMap(({ polygons }) => polygons.map(([outer]) => boxOf(outer!)));
  const count = Math.max(LEAST_POINTS, Math.min(GRID_POINTS, POINTS_IN_ALL / atlas.states.length));
  const step = Math.sqrt(boxes.reduce((sum, box) => sum + (box.maxX - box.minX) * (box.maxY - box.minY), 0) / count);
  const points = new Map<string, SamplePoint>();
  for (const { minX, minY, maxX, maxY } of step > 0 ? boxes : []) {
    for (let row = Math.ceil(minY / step); row * step <= maxY; row++) {
      for (let column = Math.ceil(minX / step); column * step <= maxX; column++) {
        const point = { lon: column * step, lat: row * step };
        if (atlas.stateAt(point)?.code !== state) continue;
        points.set(`${row} ${column}`, { vector: vectorOf(point), area: Math.cos((point.lat * Math.PI) / 180) });
      }
    }
  }
  return [...points.values()];
}

/** Hands out each month's area among the gauges in the tree. Rain ignores borders, so a gauge next door may get some. */
export function shareArea(
  points: readonly SamplePoint[],
  months: readonly number[],
  tree: PointTree,
  hasMonth: (gauge: number, month: number) => boolean,
  give: (gauge: number, month: number, share: number) => void,
): void {
  const total = points.reduce((sum, { area }) => sum + area, 0);
  for (const { vector, area } of months.length > 0 ? points : []) {
    const around = tree.nearest(vector, NEAREST_GAUGES);
    for (const month of months) {
      const isWorking = (gauge: number): boolean => hasMonth(gauge, month);
      give(around.find(isWorking) ?? tree.nearest(vector, 1, undefined, isWorking)[0]!, month, area / total);
    }
  }
}
