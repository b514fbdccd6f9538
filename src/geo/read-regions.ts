// Reads regions from GeoJSON or from the polygon text format.
import { inspect } from "node:util";
import type { Feature, GeoJSON, Geometry } from "geojson";
import { InputError, plainCause } from "../errors.js";
import { readText } from "../input/documents.js";
import { parseMeasure } from "../input/numbers.js";
import { quoted, sampled } from "../wording.js";
import { type Polygon, type Region, toRing, wrapped } from "./region.js";

/** Properties that commonly hold a region's code, in the order in which they are tried. */
const POSTAL_PROPERTIES = ["zip", "zipcode", "zip_code", "postalcode", "zcta", "modzcta", "zcta5ce20", "zcta5ce10"];
const REGION_PROPERTIES = ["region", ...POSTAL_PROPERTIES, "name", "id", "code", "geoid", "state", "stusps"];

export interface RegionOptions {
  /** The property that names each feature. */
  property?: string | undefined;
  /** Where no property is given, those to try. */
  candidates?: readonly string[];
}

function checkedRing(points: unknown, fail: (problem: string) => InputError): Float64Array {
  if (!Array.isArray(points) || points.length < 3) throw fail("a ring has fewer than three points. Mend or remove it.");
  for (const point of points) {
    const [lon, lat] = Array.isArray(point) ? point : [point];
    if (typeof lon === "number" && typeof lat === "number" && Math.abs(lon) <= 360 && Math.abs(lat) <= 90.001) continue;
    throw fail(
      `${inspect(point, { depth: 0, maxArrayLength: 3, maxStringLength: 20, breakLength: Infinity })} is no longitude and latitude. Give degrees (WGS 84), longitude first.`,
    );
  }
  return toRing(points);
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

function featuresIn(json: GeoJSON | null): Feature[] {
  if (json?.type === "FeatureCollection") return Array.isArray(json.features) ? json.features : [];
  return json ? [json.type === "Feature" ? json : { type: "Feature", id: 1, properties: {}, geometry: json }] : [];
}

function propertyOf({ properties, id }: Feature, name: string): string | undefined {
  const key =
    properties && name in properties
      ? name
      : Object.keys(properties ?? {}).find((k) => k.toLowerCase() === name.toLowerCase());
  const value: unknown = key === undefined ? (name === "id" ? id : undefined) : properties?.[key];
  return (typeof value === "string" || typeof value === "number") && value !== "" ? String(value) : undefined;
}

function parseGeoJson(
  text: string,
  file: string,
  { property, candidates = REGION_PROPERTIES }: RegionOptions,
): Region[] {
  let json: GeoJSON | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not valid JSON (${plainCause(error)}). Export it again as GeoJSON.`, { file });
  }
  const features = featuresIn(json).filter((feature) => ringsIn(feature?.geometry).length > 0);
  if (features.length === 0) return [];
  const odd = features.findIndex(({ properties }) => typeof (properties ?? {}) !== "object");
  if (odd >= 0) {
    throw new InputError(`the "properties" of feature ${odd + 1} are not an object. Export it again as GeoJSON.`, {
      file,
    });
  }
  const available = Object.keys(features[0]!.properties ?? {});
  const tried = property === undefined ? [...candidates, ...(available.length === 1 ? available : [])] : [property];
  const chosen = tried.find((name) => features.every((feature) => propertyOf(feature, name) !== undefined));
  if (chosen === undefined && (property !== undefined || available.length > 0)) {
    const wanted =
      property === undefined ? `a property such as ${quoted(candidates[0]!)}` : `the property ${quoted(property)}`;
    const remedy = candidates === REGION_PROPERTIES ? "Choose one with --region-property" : "Add it";
    throw new InputError(
      `not every feature has ${wanted} to name it. ${remedy}; the first has: ${sampled(available, 12)}.`,
      { file },
    );
  }
  return features.map((feature, i) => {
    const code = chosen === undefined ? String(i + 1) : propertyOf(feature, chosen)!;
    const fail = (problem: string): InputError => new InputError(`in ${quoted(code)}, ${problem}`, { file });
    const polygons = ringsIn(feature.geometry).map(
      (rings): Polygon => asList(rings).map((ring) => checkedRing(ring, fail)),
    );
    return { code, name: propertyOf(feature, "name"), polygons: polygons.filter((rings) => rings.length > 0) };
  });
}

/** Blocks of: an id, a count of polygons, and for each polygon a count of points and a `lon lat` line for each point. */
function parsePolygonText(text: string, file: string): Region[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  let line = 0;
  const fail = (problem: string): InputError => new InputError(problem, { file, line });
  const next = (what: string): string => {
    while (lines[line]?.trim() === "") line++;
    if (line >= lines.length) throw fail(`the file ends where ${what} should follow. Check that it is complete.`);
    return lines[line++]!.trim();
  };
  const many = <Item>(what: string, read: () => Item): Item[] => {
    const count = next(what);
    if (!/^\d{1,8}$/.test(count))
      throw fail(`${quoted(count)} should be ${what}. Give GeoJSON or the polygon text format.`);
    const items: Item[] = [];
    while (items.length < Number(count)) items.push(read());
    return items;
  };
  const point = (): number[] => {
    const written = next("a point");
    const numbers = written.split(/,?\s+/).map(parseMeasure);
    if (numbers.length === 2 && !numbers.includes(undefined)) return numbers as number[];
    throw fail(`${quoted(written)} should be a longitude and a latitude. Check the count of points above it.`);
  };

  const regions: Region[] = [];
  while (line < lines.length) {
    const code = next("an id");
    regions.push({
      code,
      polygons: many("a count of polygons", () => [checkedRing(many("a count of points", point), fail)]),
    });
  }
  return regions;
}

export async function readRegions(file: string, options: RegionOptions = {}): Promise<Region[]> {
  const text = await readText(file);
  const regions = /^\s*[{[]/.test(text) ? parseGeoJson(text, file, options) : parsePolygonText(text, file);
  if (regions.some(({ polygons }) => polygons.length > 0)) {
    return regions.map((region) => ({ ...region, polygons: region.polygons.flatMap(wrapped) }));
  }
  throw new InputError("it holds no polygons. Give GeoJSON with Polygon or MultiPolygon features.", { file });
}
