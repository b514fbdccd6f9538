// Nearest-neighbour search on the globe. An R-tree is planar and knows degrees, not kilometres, so it only supplies
// candidates from a box that is sure to hold the circle; great-circle distance then ranks them.
import { distance, earthRadius } from "@turf/turf";
import type { Position } from "../stations/station.js";
import { boxTree } from "./box-tree.js";
import type { Box } from "./region.js";

const RADIANS = Math.PI / 180;
export const KM_PER_DEGREE = (earthRadius / 1000) * RADIANS;
const HALF_THE_GLOBE_KM = 180 * KM_PER_DEGREE;

export function distanceKm(a: Position, b: Position): number {
  return distance([a.lon, a.lat], [b.lon, b.lat]);
}

/** One box, or two at the antimeridian, that together hold every point within reach. */
function boxesAround({ lon, lat }: Position, km: number): Box[] {
  const reach = (km / KM_PER_DEGREE) * 1.000001;
  const [minY, maxY] = [lat - reach, lat + reach];
  if (minY <= -90 || maxY >= 90) return [{ minX: -180, minY, maxX: 180, maxY }];
  const span = Math.asin(Math.sin(reach * RADIANS) / Math.cos(lat * RADIANS)) / RADIANS;
  const shifts = lon - span < -180 ? [0, 360] : lon + span > 180 ? [0, -360] : [0];
  return shifts.map((shift) => ({ minX: lon - span + shift, minY, maxX: lon + span + shift, maxY }));
}

export interface Found<Item> {
  item: Item;
  km: number;
}

export interface Search<Item> {
  maxKm: number;
  /** How many to find. */
  count?: number;
  accept?: ((item: Item, km: number) => boolean) | undefined;
}

/** The nearest items, nearest first. Of two at the same distance, the earlier in the list comes first. */
export type NearestLookup<Item> = (from: Position, search: Search<Item>) => Found<Item>[];

/** n points spread over the US lie about `SPREAD_KM / sqrt(n)` apart, which is the first radius to search. */
const SPREAD_KM = 1500;

export function indexPoints<Item extends Position>(items: readonly Item[]): NearestLookup<Item> {
  const tree = boxTree(items, ({ lon, lat }) => ({ minX: lon, minY: lat, maxX: lon, maxY: lat }));
  const firstKm = SPREAD_KM / Math.sqrt(items.length + 1);
  return (from, { maxKm, count = 1, accept }) => {
    const limitKm = Math.min(maxKm, HALF_THE_GLOBE_KM);
    for (let radiusKm = Math.min(firstKm, limitKm); ; radiusKm = Math.min(radiusKm * 2, limitKm)) {
      const found: (Found<Item> & { order: number })[] = [];
      for (const box of boxesAround(from, radiusKm)) {
        for (const { order } of tree.search(box)) {
          const item = items[order]!;
          const km = distanceKm(from, item);
          if (km <= radiusKm && (accept?.(item, km) ?? true)) found.push({ item, km, order });
        }
      }
      if (found.length >= count || radiusKm === limitKm)
        return found.sort((a, b) => a.km - b.km || a.order - b.order).slice(0, count);
    }
  };
}
