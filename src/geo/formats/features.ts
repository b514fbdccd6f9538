// Checks GeoJSON features and turns them into polygons. Every format's reader returns such features.
import { inspect } from "node:util";
import type { Feature, Geometry } from "geojson";
import type { InputError } from "../../errors.js";
import { type Polygon, toRing } from "../region.js";

/** The features of a file, and notes on any choice that its reader made. */
export interface Features {
  features: Feature[];
  notes?: string[];
  warnings?: string[];
}

export function checkedRing(points: unknown, fail: (problem: string) => InputError): Float64Array {
  if (!Array.isArray(points)) throw fail("a ring is no list of points. Mend or remove it.");
  for (const point of points) {
    const [lon, lat] = Array.isArray(point) ? point : [point];
    if (typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 360 && Math.abs(lat) <= 90.001) continue;
    throw fail(
      `${inspect(point, { depth: 0, maxArrayLength: 3, maxStringLength: 20, breakLength: Infinity })} is no longitude and latitude. Give degrees (WGS 84), longitude first.`,
    );
  }
  return points.length > 0 ? toRing(points) : new Float64Array();
}

/** Each polygon's rings, unchecked. Collections are opened in a loop, because they may be nested very deep. */
function ringsIn(geometry: Geometry | null | undefined): unknown[] {
  const polygons: unknown[][] = [];
  for (const waiting = [geometry]; waiting.length > 0; ) {
    const next = waiting.pop();
    if (next?.type === "Polygon") polygons.push([next.coordinates]);
    else if (next?.type === "MultiPolygon") polygons.push(asList(next.coordinates));
    else if (next?.type === "GeometryCollection")
      for (const one of asList(next.geometries).toReversed()) waiting.push(one);
  }
  return polygons.flat();
}

function asList<Item>(value: Item[] | Item): Item[] {
  return Array.isArray(value) ? value : [value];
}

export function hasPolygons(feature: Feature | null): boolean {
  return ringsIn(feature?.geometry).length > 0;
}

export function polygonsOf({ geometry }: Feature, fail: (problem: string) => InputError): Polygon[] {
  const polygons = ringsIn(geometry).map((rings): Polygon => asList(rings).map((ring) => checkedRing(ring, fail)));
  return polygons.filter((rings) => rings.length > 0);
}
