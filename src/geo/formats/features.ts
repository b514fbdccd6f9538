// What the readers of all formats share. Each returns GeoJSON features, which are checked and made polygons here.
import { inspect } from "node:util";
import { greatest } from "d3-array";
import type { Feature, Geometry } from "geojson";
import { InputError } from "../../errors.js";
import type { Layer } from "../../input/crs/layer.js";
import { LIMITS } from "../../input/files/limits.js";
import { grouped, quoted, sampled } from "../../wording.js";
import { type Polygon, toRing } from "../region.js";

export const FORMATS = "Give GeoJSON, TopoJSON, a shapefile, a GeoPackage, GeoParquet, KML, or CSV with WKT.";

/** The file is in no format of shapes. It may still be a table of points. */
export class NoShapes extends InputError {}

/** What helps to choose among the layers of a file. */
export interface LayerWish {
  /** A property that the layer should have. */
  property?: string | undefined;
}

interface LayerSummary {
  name: string;
  /** How many features it has, and how many of them have polygons. */
  size: number;
  polygons: number;
  properties: readonly string[];
}

/** The layer with the most polygons, or else the most features. Layers with the wished-for property come first. */
export function chooseLayer<One extends LayerSummary>(
  layers: readonly One[],
  file: string,
  { property }: LayerWish,
): { layer: One; notes: string[] } {
  const fitting = layers.filter(({ properties }) =>
    properties.some((name) => name.toLowerCase() === property?.toLowerCase()),
  );
  const layer = greatest(
    fitting.length > 0 ? fitting : layers,
    (a: One, b: One) => a.polygons - b.polygons || a.size - b.size,
  )!;
  if (layers.length === 1) return { layer, notes: [] };
  const among = fitting.length > 0 ? `its layers with ${quoted(property!)}` : "its layers";
  const others = sampled(layers.filter((other) => other !== layer).map(({ name }) => quoted(name)));
  const chosen = `of ${among}, ${quoted(layer.name)} has the most ${layer.polygons > 0 ? "polygons" : "features"} and was used`;
  return { layer, notes: [`${file}: ${chosen}. It also has ${others}.`] };
}

export function joined(layers: readonly Layer[]): Layer {
  const all = (key: "notes" | "warnings"): string[] => [...new Set(layers.flatMap((layer) => layer[key]))];
  return { features: layers.flatMap(({ features }) => features), notes: all("notes"), warnings: all("warnings") };
}

export function checkFeatureCount(count: number, file: string): void {
  if (count > LIMITS.features)
    throw new InputError(`it has over ${grouped(LIMITS.features)} features, which is the limit. Export fewer.`, {
      file,
    });
}

export function checkNesting(geometry: Geometry, file: string, depth = 1): Geometry {
  if (depth > LIMITS.nesting)
    throw new InputError(`a shape is nested over ${LIMITS.nesting} deep, which is the limit. Check the file.`, {
      file,
    });
  if (geometry?.type === "GeometryCollection")
    for (const part of asList(geometry.geometries)) checkNesting(part, file, depth + 1);
  return geometry;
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
