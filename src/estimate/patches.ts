// Cuts a region's land into patches. Each has one estimate, for the heights of all the land in it.
import { group, max, mean, min, sum } from "d3-array";
import { vectorOf } from "../geo/point-tree.js";
import type { Polygon, Region } from "../geo/region.js";
import type { Position } from "../stations/station.js";
import { CELLS_PER_DEGREE, isLand, terrainAt } from "./heights.js";
import { type Place, placeAt } from "./place.js";

export interface Patch extends Place {
  /** Its share of the region's land. */
  share: number;
}

/** A region with no patches has no land. */
export interface Area {
  code: string;
  patches: Patch[];
}

/** An area has an estimate when this share of its land is within reach of a gauge. */
export const LEAST_SHARE = 0.5;

/** The regions of a run share about this many patches, within the bounds below for each. */
const PATCHES_IN_ALL = 8000;
const [LEAST_PATCHES, MOST_PATCHES] = [2, 200];

/** A region that holds fewer points of the grid of heights gets a finer grid. */
const LEAST_POINTS = 12;
const MOST_POINTS_PER_DEGREE = 100_000;

/** The middles of the cells that lie in any of the polygons. Regions may overlap, so the region index cannot tell this. */
function gridIn(polygons: readonly Polygon[], perDegree: number): Position[] {
  const points = new Map<number, Position>();
  const firstFrom = (degrees: number): number => Math.ceil(degrees * perDegree - 0.5);
  for (const rings of polygons) {
    const crossings = new Map<number, number[]>();
    for (const ring of rings) {
      for (let i = 2; i < ring.length; i += 2) {
        const y0 = ring[i - 1]!;
        const y1 = ring[i + 1]!;
        for (let row = firstFrom(Math.min(y0, y1)), end = firstFrom(Math.max(y0, y1)); row < end; row++) {
          const lon = ring[i - 2]! + ((ring[i]! - ring[i - 2]!) * ((row + 0.5) / perDegree - y0)) / (y1 - y0);
          if (!crossings.get(row)?.push(lon)) crossings.set(row, [lon]);
        }
      }
    }
    for (const [row, lons] of crossings) {
      lons.sort((a, b) => a - b);
      for (let i = 1; i < lons.length; i += 2) {
        const end = firstFrom(Math.min(180, lons[i]!));
        for (let column = firstFrom(Math.max(-180, lons[i - 1]!)); column < end; column++)
          points.set(row * 360 * perDegree + column, { lat: (row + 0.5) / perDegree, lon: (column + 0.5) / perDegree });
      }
    }
  }
  return [...points.values()];
}

/** Points spread evenly over the land, and how many cells of the grid of heights they cover. */
function landIn(polygons: readonly Polygon[]): { land: Position[]; cells: number } {
  let land = gridIn(polygons, CELLS_PER_DEGREE);
  const cells = land.length;
  if (cells >= LEAST_POINTS) return { land: land.filter(isLand), cells };
  // The bundled heights lack some islets, so a small region counts whole.
  for (let fine = 2 * CELLS_PER_DEGREE; land.length < LEAST_POINTS && fine < MOST_POINTS_PER_DEGREE; fine *= 2)
    land = gridIn(polygons, fine);
  const corners = (): Position[] => polygons.map(([outer]) => ({ lon: outer![0]!, lat: outer![1]! }));
  return { land: land.length > 0 ? land : corners(), cells };
}

function areaOf({ lat }: Position): number {
  return Math.cos((lat * Math.PI) / 180);
}

/** Halves the points across their longer side, again and again, into `count` groups of one size. */
function divided(points: Position[], count: number): Position[][] {
  if (count <= 1 || points.length <= 1) return [points];
  const span = (key: keyof Position): number => max(points, (at) => at[key])! - min(points, (at) => at[key])!;
  const [along, across] =
    span("lon") * areaOf(points[0]!) > span("lat") ? (["lon", "lat"] as const) : (["lat", "lon"] as const);
  points.sort((a, b) => a[along] - b[along] || a[across] - b[across]);
  const first = count >> 1;
  const cut = Math.max(1, Math.round((points.length * first) / count));
  return [...divided(points.slice(0, cut), first), ...divided(points.slice(cut), count - first)];
}

function patchesOf(land: Position[], count: number): Patch[] {
  const total = sum(land, areaOf);
  // East and west are divided apart, so that no patch reaches over 180 degrees.
  const sides = [...group(land, ({ lon }) => lon < 0).values()];
  return sides
    .flatMap((side) => divided(side, Math.round((count * side.length) / land.length)))
    .map((points) => {
      const heights = points.map(terrainAt);
      const height = mean(heights)!;
      const middle = { lat: mean(points, ({ lat }) => lat)!, lon: mean(points, ({ lon }) => lon)! };
      return {
        vector: vectorOf(middle),
        lat: middle.lat,
        elevation: height,
        terrain: height,
        roughness: mean(heights, (one) => (one - height) ** 2)!,
        share: sum(points, areaOf) / total,
      };
    });
}

/** Regions that share a code are one area. A larger area gets more patches, by its width. */
export function areasOf(regions: readonly Region[]): Area[] {
  const all = [...group(regions, ({ code }) => code)].map(([code, parts]) => {
    const { land, cells } = landIn(parts.flatMap(({ polygons }) => polygons));
    return { code, site: parts[0]!.site, land, width: Math.sqrt(cells + 1) };
  });
  const perWidth = PATCHES_IN_ALL / sum(all, ({ width }) => width);
  return all.map(({ code, site, land, width }) => {
    const count = Math.max(LEAST_PATCHES, Math.min(MOST_PATCHES, perWidth * width));
    return { code, patches: site ? [{ ...placeAt(site), share: 1 }] : patchesOf(land, count) };
  });
}
