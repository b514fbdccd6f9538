import type { Position } from "../stations/station.js";
import { distanceKm, indexNearest } from "./nearest.js";
import { boxOf, type Region, type Ring } from "./region.js";

/** A few dozen consecutive edges of a state's outline. */
interface Stretch {
  state: string;
  ring: Ring;
  start: number;
  end: number;
}

const EDGES_IN_STRETCH = 96;

export interface Shore {
  state: string;
  km: number;
}

/** The nearest outline within reach: of any state, or of the one named. */
export type ShoreLookup = (from: Position, maxKm: number, state?: string) => Shore | undefined;

/**
 * Containment treats an edge as straight in degrees, so the nearest point is sought on that same line, in a plane that is
 * true to scale around `from`. Only the last step is geodesic. A long edge then needs no added points.
 */
function distanceToStretch(from: Position, { ring, start, end }: Stretch): number {
  const lon = from.lon + 360 * Math.round((ring[start]! - from.lon) / 360);
  const squeeze = Math.max(1e-9, Math.cos((from.lat * Math.PI) / 180));
  let least = Number.POSITIVE_INFINITY;
  let nearestX = 0;
  let nearestY = 0;
  for (let i = start; i + 2 < end; i += 2) {
    const x = (ring[i]! - lon) * squeeze;
    const y = ring[i + 1]! - from.lat;
    const dx = (ring[i + 2]! - ring[i]!) * squeeze;
    const dy = ring[i + 3]! - ring[i + 1]!;
    const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
    const offX = x + along * dx;
    const offY = y + along * dy;
    if (offX * offX + offY * offY < least) {
      least = offX * offX + offY * offY;
      nearestX = offX;
      nearestY = offY;
    }
  }
  return distanceKm(from, { lon: lon + nearestX / squeeze, lat: from.lat + nearestY });
}

export function indexShores(states: readonly Region[]): ShoreLookup {
  const stretches: Stretch[] = [];
  for (const { code, polygons } of states) {
    for (const ring of polygons.flat()) {
      for (let start = 0; start + 2 < ring.length; start += 2 * EDGES_IN_STRETCH) {
        stretches.push({ state: code, ring, start, end: Math.min(ring.length, start + 2 * EDGES_IN_STRETCH + 2) });
      }
    }
  }
  const nearest = indexNearest(stretches, ({ ring, start, end }) => boxOf(ring, start, end), distanceToStretch, 5);
  return (from, maxKm, state) => {
    const [found] = nearest(from, { maxKm, accept: state === undefined ? undefined : (item) => item.state === state });
    return found && { state: found.item.state, km: found.km };
  };
}
