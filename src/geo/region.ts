import type { Position } from "../stations/station.js";

/** A closed ring as longitude, latitude, longitude, latitude and so on. The last point repeats the first. */
export type Ring = Float64Array;

/** An outer ring, then its holes. */
export type Polygon = Ring[];

export interface Region {
  /** The region's name in the outputs, such as a postal code or a ZIP code. Several regions may share one. */
  code: string;
  /** Its name in full, where it has one. */
  name?: string | undefined;
  /** The feature's own properties, as its file types them. */
  properties?: Readonly<Record<string, unknown>> | undefined;
  polygons: Polygon[];
  /** The bounds of `polygons`, where they are known beforehand. Ask `boundsOf` for them. */
  box?: Box | undefined;
  /** Set for a region that is one point, such as a town. It then has no polygons. */
  site?: Site | undefined;
}

export interface Site extends Position {
  elevationM?: number | undefined;
}

export function arePoints(regions: readonly Region[]): boolean {
  return regions.some(({ site }) => site !== undefined);
}

/** What --regions named: the bundled states or counties, the stations themselves, or a file of points or of polygons. */
export type RegionKind = "states" | "counties" | "stations" | "points" | "polygons";

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Makes a ring of points, and closes it if it is open. */
export function toRing(points: readonly (readonly number[])[]): Ring {
  const [first, last] = [points[0]!, points.at(-1)!];
  const closed = first[0] === last[0] && first[1] === last[1] ? points : [...points, first];
  const ring = new Float64Array(closed.length * 2);
  closed.forEach((point, i) => {
    ring[2 * i] = point[0]!;
    ring[2 * i + 1] = point[1]!;
  });
  return ring;
}

/** The bounds of a ring or of a stretch of it. */
export function boxOf(ring: Ring, start = 0, end: number = ring.length): Box {
  let [minX, minY, maxX, maxY] = [ring[start]!, ring[start + 1]!, ring[start]!, ring[start + 1]!];
  for (let i = start + 2; i < end; i += 2) {
    const x = ring[i]!;
    const y = ring[i + 1]!;
    if (x < minX) minX = x;
    else if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    else if (y > maxY) maxY = y;
  }
  return { minX, minY, maxX, maxY };
}

/** The bounds of a region's polygons. Undefined if it has none. */
export function boundsOf(region: Region): Box | undefined {
  if (region.box || region.polygons.length === 0) return region.box;
  return region.polygons
    .map(([outer]) => boxOf(outer!))
    .reduce((a, b) => ({
      minX: Math.min(a.minX, b.minX),
      minY: Math.min(a.minY, b.minY),
      maxX: Math.max(a.maxX, b.maxX),
      maxY: Math.max(a.maxY, b.maxY),
    }));
}
