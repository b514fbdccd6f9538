// Turf's containment test walks every edge of a polygon. A piece is the polygon with most of its far edges left out, so
// that within one box Turf gives the same answers for far less work.
import { booleanPointInPolygon } from "@turf/turf";
import { type Box, boxOf, type Ring } from "./region.js";

export interface Piece {
  type: "Polygon";
  coordinates: number[][][];
}

/** One bit for each side of the box that the point lies beyond. */
function sidesBeyond(x: number, y: number, box: Box): number {
  return (x < box.minX ? 1 : x > box.maxX ? 2 : 0) | (y < box.minY ? 4 : y > box.maxY ? 8 : 0);
}

/** A ring is split into runs of this many coordinates (64 points). A run that lies beyond one side of the box is skipped whole. */
const RUN = 128;

/** A ring and the bounding box of each run. A run's box also covers the first point of the next run. */
export interface IndexedRing {
  ring: Ring;
  runs: Box[];
}

export function indexRing(ring: Ring): IndexedRing {
  const runs: Box[] = [];
  for (let start = 2; start + RUN + 2 <= ring.length; start += RUN) runs.push(boxOf(ring, start, start + RUN + 2));
  return { ring, runs };
}

/** Drops each point that lies beyond the same side of the box as both of its neighbours. */
function shorten({ ring, runs }: IndexedRing, box: Box): number[][] {
  const kept = [[ring[0]!, ring[1]!]];
  let before = sidesBeyond(ring[0]!, ring[1]!, box);
  for (let start = 2, n = 0; start < ring.length; start += RUN, n++) {
    const run = runs[n];
    if (run && before & sidesBeyond(run.minX, run.minY, box) & sidesBeyond(run.maxX, run.maxY, box)) continue;
    let own = sidesBeyond(ring[start]!, ring[start + 1]!, box);
    for (let i = start, end = Math.min(ring.length, start + RUN); i < end; i += 2) {
      const after = i + 2 < ring.length ? sidesBeyond(ring[i + 2]!, ring[i + 3]!, box) : 0;
      if ((before & own & after) === 0) {
        kept.push([ring[i]!, ring[i + 1]!]);
        before = own;
      }
      own = after;
    }
  }
  return kept;
}

/** Drops more far edges from a piece, for a smaller box inside its own. */
export function narrowed({ coordinates }: Piece, box: Box): Piece {
  const keep = (ring: number[][]): number[][] => {
    const sides = ring.map((point) => sidesBeyond(point[0]!, point[1]!, box));
    let before = 0;
    return ring.filter((_, i) => {
      const isKept = (before & sides[i]! & (sides[i + 1] ?? 0)) === 0;
      if (isKept) before = sides[i]!;
      return isKept;
    });
  };
  return { type: "Polygon", coordinates: coordinates.map(keep) };
}

export function pieceOf(polygon: readonly IndexedRing[], box: Box): Piece {
  return { type: "Polygon", coordinates: polygon.map((ring) => shorten(ring, box)) };
}

/** A point on the outline, or on the rim of a hole, counts as inside. */
export function holds(piece: Piece, lon: number, lat: number): boolean {
  return booleanPointInPolygon([lon, lat], piece);
}

/** False only if no edge comes near the box, so that all of the box is inside or all of it outside. */
export function mayCross({ coordinates }: Piece, box: Box): boolean {
  for (const ring of coordinates) {
    for (let i = 0, before = 15; i < ring.length; i++) {
      const own = sidesBeyond(ring[i]![0]!, ring[i]![1]!, box);
      if ((own & before) === 0) return true;
      before = own;
    }
  }
  return false;
}
