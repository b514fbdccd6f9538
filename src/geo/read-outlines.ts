// The bundled outlines. Parsing their GeoJSON would take a fifth of a whole run, so the build packs the coordinates
// into a binary file: a length, a JSON table of ring sizes, and then doubles.
import { readFileSync } from "node:fs";
import { packagePath } from "../package-path.js";
import type { Geography } from "./atlas.js";
import { type RegionFile, readRegions } from "./read-regions.js";
import type { Region } from "./region.js";

export type Outlines = "us-states" | "foreign-land";

type Table = (Omit<Region, "polygons"> & { polygons: number[][] })[];

const STATE_PROPERTIES = ["state", "stusps", "postal", "state_code", "state_abbr", "abbr", "code", "name", "id"];
const LENGTH_BYTES = 8;

export function packRegions(regions: readonly Region[]): Buffer {
  const table: Table = regions.map((region) => ({
    ...region,
    polygons: region.polygons.map((rings) => rings.map(({ length }) => length)),
  }));
  const json = Buffer.from(JSON.stringify(table));
  const head = Buffer.alloc(LENGTH_BYTES + Math.ceil(json.length / 8) * 8, " ");
  head.writeUInt32LE(head.length);
  json.copy(head, LENGTH_BYTES);
  const rings = regions.flatMap(({ polygons }) => polygons.flat());
  return Buffer.concat([
    head,
    ...rings.map(({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength)),
  ]);
}

export function bundledRegions(outlines: Outlines): Region[] {
  const bytes = readFileSync(packagePath(`dist/${outlines}.bin`));
  let offset = bytes.readUInt32LE();
  const table: Table = JSON.parse(bytes.toString("utf8", LENGTH_BYTES, offset));
  const nextRing = (length: number): Float64Array => {
    offset += length * 8;
    return new Float64Array(bytes.buffer, bytes.byteOffset + offset - length * 8, length);
  };
  return table.map((region) => ({ ...region, polygons: region.polygons.map((lengths) => lengths.map(nextRing)) }));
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

/** What --regions names: a file, or "states". */
export async function loadRegions(path: string, property: string | undefined, encoding?: string): Promise<RegionFile> {
  if (path !== "states") return readRegions(path, { property, encoding });
  const regions = bundledRegions("us-states").map((state) =>
    property === "name" ? { ...state, code: state.name! } : state,
  );
  return { regions, notes: [], warnings: [] };
}

/** The user's regions in place of the states, with all the land around them. */
export function geographyOf(regions: readonly Region[]): Geography {
  return { states: regions, foreignLand: bundledRegions("foreign-land"), homeLand: bundledRegions("us-states") };
}
