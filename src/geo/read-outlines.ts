// The bundled outlines. Parsing their GeoJSON would take a fifth of a whole run, so the build packs the coordinates
// into a binary file: a length, a JSON table of the regions, and then whole numbers of steps.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { sum } from "d3-array";
import { OptionError } from "../errors.js";
import { once } from "../once.js";
import { packagePath } from "../package-path.js";
import { quoted } from "../wording.js";
import type { Geography } from "./atlas.js";
import { type RegionFile, readRegions, readRegionsOrPoints, regionFiles } from "./read-regions.js";
import { arePoints, boundsOf, type Polygon, type Region, type RegionKind, type Ring } from "./region.js";

export type Outlines = "us-states" | "us-counties" | "foreign-land";

/** A region with the lengths of its rings in place of the rings, and where in the steps they start. */
type Row = Omit<Region, "polygons"> & { polygons: number[][]; start: number };

const STATE_PROPERTIES = ["state", "stusps", "postal", "state_code", "state_abbr", "abbr", "code", "name", "id"];
const LENGTH_BYTES = 8;
/** The files in data/ have four decimals at most. */
const STEPS_PER_DEGREE = 10_000;

function toSteps(degrees: number): number {
  return Math.round(degrees * STEPS_PER_DEGREE);
}

export function packRegions(regions: readonly Region[]): Buffer {
  const rings: Int32Array[] = [];
  let start = 0;
  const table = regions.map((region): Row => {
    const rounded = region.polygons.map((polygon) =>
      polygon.map((ring) => ring.map((degrees) => toSteps(degrees) / STEPS_PER_DEGREE)),
    );
    const box = boundsOf({ ...region, polygons: rounded });
    const row = { ...region, box, start, polygons: rounded.map((polygon) => polygon.map(({ length }) => length)) };
    for (const ring of rounded.flat()) {
      rings.push(Int32Array.from(ring, toSteps));
      start += ring.length;
    }
    return row;
  });
  const json = Buffer.from(JSON.stringify(table));
  const head = Buffer.alloc(LENGTH_BYTES + Math.ceil(json.length / 8) * 8, " ");
  head.writeUInt32LE(head.length);
  json.copy(head, LENGTH_BYTES);
  return Buffer.concat([head, ...rings.map(({ buffer }) => Buffer.from(buffer))]);
}

function unpackPolygons({ start, polygons }: Row, steps: Int32Array): Polygon[] {
  const degrees = new Float64Array(steps.subarray(start, start + sum(polygons.flat())));
  for (let i = 0; i < degrees.length; i++) degrees[i]! /= STEPS_PER_DEGREE;
  let end = 0;
  const nextRing = (length: number): Ring => {
    end += length;
    return degrees.subarray(end - length, end);
  };
  return polygons.map((lengths) => lengths.map(nextRing));
}

/** A region's polygons are unpacked when they are first used. Most runs need those of a few. */
export function bundledRegions(outlines: Outlines): Region[] {
  const bytes = readFileSync(packagePath(`dist/${outlines}.bin`));
  const tableEnd = bytes.readUInt32LE();
  const table: Row[] = JSON.parse(bytes.toString("utf8", LENGTH_BYTES, tableEnd));
  const steps = new Int32Array(bytes.buffer, bytes.byteOffset + tableEnd, (bytes.length - tableEnd) / 4);
  return table.map((row) => {
    const { code, name, properties, box } = row;
    const unpacked = once(() => unpackPolygons(row, steps));
    return {
      code,
      name,
      properties,
      box,
      get polygons() {
        return unpacked();
      },
    };
  });
}

/** The bundled states, or those of a file whose features are named by postal code or in full. */
export async function loadGeography(
  boundaries?: string,
  encoding?: string,
): Promise<Geography & Omit<RegionFile, "regions">> {
  const bundled = bundledRegions("us-states");
  const foreignLand = bundledRegions("foreign-land");
  if (boundaries === undefined) return { states: bundled, foreignLand, homeLand: [], notes: [], warnings: [] };

  const codes = new Map(bundled.map(({ code, name }) => [name?.toUpperCase(), code]));
  const { regions, notes, warnings } = await readRegions(boundaries, { candidates: STATE_PROPERTIES, encoding });
  const states = regions.map((region) => {
    const written = region.code.toUpperCase();
    return { ...region, code: codes.get(written) ?? written };
  });
  return { states, foreignLand, homeLand: bundled, notes, warnings };
}

/** Whether there is a file or a shapefile's folder at a path. Any other folder may be that of the results. */
function holdsRegions(path: string): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  return found?.isDirectory() ? readdirSync(path).some((name) => /\.shp$/i.test(name)) : found !== undefined;
}

/** Which regions --regions names without a file, if any. The user's own file "counties" or "stations" comes first. */
export function bundledName(regions: string | undefined): "states" | "counties" | "stations" | undefined {
  if (regions === "counties" || regions === "stations") return holdsRegions(regions) ? undefined : regions;
  return regions === "states" ? regions : undefined;
}

/** The user's files that --regions stands for. */
export function filesOfRegions(regions: string | undefined): string[] {
  return regions === undefined || bundledName(regions) ? [] : regionFiles(regions);
}

function counties(property = "fips"): Region[] {
  const all = bundledRegions("us-counties");
  const [key, known] = [property.toLowerCase(), Object.keys(all[0]!.properties!)];
  if (!known.includes(key))
    throw new OptionError(
      `The counties have no property ${quoted(property)}. --region-property can choose ${known.join(", ")}.`,
    );
  for (const county of all) county.code = String(county.properties![key]);
  return all;
}

function states(property: string | undefined): Region[] {
  return bundledRegions("us-states").map((state) => (property === "name" ? { ...state, code: state.name! } : state));
}

/** What --regions names: "states", "counties" or a file. */
export async function loadRegions(path: string, property: string | undefined, encoding?: string): Promise<RegionFile> {
  const bundled = bundledName(path);
  if (!bundled) return readRegionsOrPoints(path, { property, encoding });
  if (bundled === "stations")
    throw new OptionError(
      "--regions stations is only for rank, because a row can only lie in an area. Give states, counties or a file of polygons.",
    );
  return { regions: { states, counties }[bundled](property), notes: [], warnings: [] };
}

/** Counties that --region-property has joined, as by their state, are no counties any more. */
export function kindOf(path: string, regions: readonly Region[]): RegionKind {
  const areJoined = new Set(regions.map(({ code }) => code)).size < regions.length;
  return arePoints(regions) ? "points" : areJoined ? "polygons" : (bundledName(path) ?? "polygons");
}

/** The user's regions in place of the states, with all the land around them. */
export function geographyOf(regions: readonly Region[]): Geography {
  return { states: regions, foreignLand: bundledRegions("foreign-land"), homeLand: bundledRegions("us-states") };
}
