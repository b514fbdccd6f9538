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

/** Finds the nearest gauge in the tree that has a month. Rain ignores borders, so it may stand next door. */
export function nearestIn(
  tree: PointTree,
  vector: Vector,
  hasMonth: (gauge: number, month: number) => boolean,
): (month: number) => number {
  const around = tree.nearest(vector, NEAREST_GAUGES);
  const search = (month: number): number => tree.nearest(vector, 1, undefined, (gauge) => hasMonth(gauge, month))[0]!;
  return (month) => {
    for (let i = 0; i < around.length; i++) if (hasMonth(around[i]!, month)) return around[i]!;
    return search(month);
  };
}
