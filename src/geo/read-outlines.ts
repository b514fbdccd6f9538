// The bundled outlines, and the regions that --regions and --boundaries name.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { OptionError } from "../errors.js";
import { once } from "../once.js";
import { packagePath } from "../package-path.js";
import type { Geography } from "./atlas.js";
import { unpackRegions } from "./bundled/packed.js";
import { type RegionFile, readRegions, readRegionsOrPoints, regionFiles } from "./read-regions.js";
import { arePoints, type Region, type RegionKind } from "./region.js";

const STATE_PROPERTIES = ["state", "stusps", "postal", "state_code", "state_abbr", "abbr", "code", "name", "id"];

export function bundledRegions(outlines: "us-states" | "foreign-land"): Region[] {
  return unpackRegions(readFileSync(packagePath(`dist/${outlines}.bin`)));
}

/** The bundled states, or those of a file whose features are named by postal code or in full. */
export async function loadGeography(
  boundaries?: string,
  encoding?: string,
): Promise<Geography & Omit<RegionFile, "regions">> {
  const bundled = bundledRegions("us-states");
  const foreignLand = once(() => bundledRegions("foreign-land"));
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
  const load = bundled === "states" ? states : (await import("./bundled/counties.js")).bundledCounties;
  return { regions: load(property), notes: [], warnings: [] };
}

/** Counties that --region-property has joined, as by their state, are no counties any more. */
export function kindOf(path: string, regions: readonly Region[]): RegionKind {
  const areJoined = new Set(regions.map(({ code }) => code)).size < regions.length;
  return arePoints(regions) ? "points" : areJoined ? "polygons" : (bundledName(path) ?? "polygons");
}

/** The user's regions in place of the states, with all the land around them. */
export function geographyOf(regions: readonly Region[]): Geography {
  return {
    states: regions,
    foreignLand: once(() => bundledRegions("foreign-land")),
    homeLand: bundledRegions("us-states"),
  };
}
