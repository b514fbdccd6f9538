// Turf's containment test walks every edge of a polygon. A piece is the polygon with most of its far edges left out, so
// that within one box Turf gives the same answers for far less work.
import { booleanPointInPolygon } from "@turf/turf";
import type { Box, Polygon, Ring } from "./region.js";

export interface Piece {
  type: "Polygon";
  coordinates: number[][][];
}

/** One bit for each side of the box that the point lies beyond. */
function sidesBeyond(x: number, y: number, box: Box): number {
  return (x < box.minX ? 1 : x > box.maxX ? 2 : 0) | (y < box.minY ? 4 : y > box.maxY ? 8 : 0);
}

/** A corner can be cut off if it and the points on both sides of it lie beyond the same side of the box. */
function shorten(ring: Ring, box: Box): number[][] {
  const kept = [[ring[0]!, ring[1]!]];
  let before = sidesBeyond(ring[0]!, ring[1]!, box);
  let own = sidesBeyond(ring[2]!, ring[3]!, box);
  for (let i = 2; i < ring.length; i += 2) {
    const after = i + 2 < ring.length ? sidesBeyond(ring[i + 2]!, ring[i + 3]!, box) : 0;
    if ((before & own & after) === 0) {
      kept.push([ring[i]!, ring[i + 1]!]);
      before = own;
    }
    own = after;
  }
  return kept;
}

/** The same for a box inside the one that the piece was made for. */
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

export function pieceOf(polygon: Polygon, box: Box): Piece {
  return { type: "Polygon", coordinates: polygon.map((ring) => shorten(ring, box)) };
}

/** A point on the outline, or on the rim of a hole, counts as inside. */
export function holds(piece: Piece, lon: number, lat: number): boolean {
  return booleanPointInPolygon([lon, lat], piece);
}

/** False only if no edge comes near the box, so that all of the box is inside or all of it outside. */
export function mayCross({ coordinates }: Piece, box: Box): boolean {
  const sides = (point: number[]): number => sidesBeyond(point[0]!, point[1]!, box);
  return coordinates.some((ring) => ring.some((point, i) => i > 0 && (sides(point) & sides(ring[i - 1]!)) === 0));
}
