// Draws regions as compact SVG paths.
import { simplify } from "@turf/turf";
import type { Polygon, Ring } from "../../../geo/region.js";

export type Point = [x: number, y: number];
export type Project = (lon: number, lat: number) => Point;

export function projectRing(ring: Ring, project: Project): Point[] {
  return Array.from({ length: ring.length / 2 }, (_, i) => project(ring[2 * i]!, ring[2 * i + 1]!));
}

/** Drops points that would round to the one before, which is most of them and far cheaper than simplifying. */
function snapped(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (const [x, y] of points) {
    const point: Point = [Math.round(x), Math.round(y)];
    if (point[0] !== kept.at(-1)?.[0] || point[1] !== kept.at(-1)?.[1]) kept.push(point);
  }
  return kept;
}

/** In whole units and relative steps, true to within `tolerance` units. Islands smaller than that are left out. */
export function pathOf(polygons: readonly Polygon[], project: Project, tolerance: number): string {
  const rings = polygons.flat().map((ring) => snapped(projectRing(ring, project)));
  const paths = rings.map((ring) => {
    if (ring.length < 4) return "";
    // As an open line, because Turf refuses a ring that rounding has left without area.
    const points = simplify(
      { type: "LineString", coordinates: ring.slice(0, -1) },
      { tolerance, mutate: true },
    ).coordinates;
    if (points.length < 3) return "";
    const steps = points.slice(1).map(([x, y], i) => `${x! - points[i]![0]!} ${y! - points[i]![1]!}`);
    return `M${points[0]!.join(" ")}l${steps.join(" ").replaceAll(" -", "-")}z`;
  });
  return paths.join("");
}
