// What enrich and aggregate do alike with positions and regions.
import { InputError } from "../../errors.js";
import type { Placing } from "../../geo/locator.js";
import { bundledRegions, loadRegions } from "../../geo/read-outlines.js";
import { arePoints } from "../../geo/region.js";
import type { PointOrder, PositionUse } from "../../input/cells/position.js";
import { loadCrs } from "../../input/crs/crs.js";
import { countOf, type PartReport } from "../../input/scanner.js";
import type { PositionOptions } from "../../input/table/position-columns.js";
import { notDegreesWarning, positionMessages } from "../../input/table/position-findings.js";
import { counted, type Messages } from "../../wording.js";
import { COLUMN, ENCODING, oneOf, type Rules, TEXT } from "../options/checks.js";
import { CHOICES, type EncodingOptions, GEO_RULES, REGION_RULES, type RegionOptions } from "../options/options.js";

export interface SpaceOptions extends PositionOptions, RegionOptions, EncodingOptions {
  /** The positions' coordinate system, such as "EPSG:2263". `lon` is then x, and `lat` y. Default: WGS 84 degrees. */
  crs?: string | undefined;
  /** The order of the two numbers in `point`. By default each file settles it. */
  pointOrder?: PointOrder | undefined;
  /** How far off its shore a row still gets a region. Default: 50 for enrich, while aggregate has no such rule. */
  maxDistanceKm?: number | undefined;
}

export const SPACE_RULES: Rules<SpaceOptions> = {
  ...REGION_RULES,
  encoding: ENCODING,
  lat: COLUMN,
  lon: COLUMN,
  point: COLUMN,
  crs: TEXT,
  pointOrder: oneOf(CHOICES.pointOrder),
  maxDistanceKm: GEO_RULES.maxDistanceKm,
};

export interface LoadedSpace extends PositionUse, Messages {
  placing: Placing;
}

/** Without `maxDistanceKm`, only a row inside a region gets one. */
export async function loadSpace(options: SpaceOptions & { regions: string }): Promise<LoadedSpace> {
  const { maxDistanceKm, pointOrder } = options;
  const crs = options.crs === undefined ? undefined : await loadCrs(options.crs);
  const { regions, notes, warnings } = await loadRegions(options.regions, options.regionProperty, options.encoding);
  if (arePoints(regions)) {
    const remedy = "Give polygons, or --regions states or counties. Points are for rank, which estimates their rain.";
    throw new InputError(`it holds points, and a row can only lie in an area. ${remedy}`, { file: options.regions });
  }
  const placing: Placing = { regions };
  if (maxDistanceKm !== undefined) {
    const areStates = options.regions === "states";
    const homeLand = areStates ? [] : bundledRegions("us-states");
    placing.reach = { areStates, maxDistanceKm, foreignLand: bundledRegions("foreign-land"), homeLand };
  }
  return {
    placing,
    crs,
    pointOrder,
    warnings: [...warnings, ...(crs?.warnings ?? [])],
    notes: [...notes, ...(crs ? [`Read the positions as ${crs.name}.`, ...crs.notes] : [])],
  };
}

function placingWarnings(read: readonly PartReport[], { crs }: PositionUse): string[] {
  const count = (key: string): number => countOf(read, key);
  const warnings: string[] = [];
  const flags = count("pairsLatFirst") + count("pairsLonFirst") > 0 ? "--point-order" : "--lat and --lon";
  const looksSwapped = count("insideIfSwapped") > count("inRegion");
  // Most longitudes cannot be a latitude, so a swap alone explains that many positions off the globe.
  if (!looksSwapped || count("notDegrees") > 2 * count("insideIfSwapped"))
    warnings.push(...notDegreesWarning(read, crs !== undefined));
  if (looksSwapped) {
    warnings.push(
      `Latitude and longitude look swapped: the other way round, ${counted(count("insideIfSwapped"), "more row")} would lie in a region. Check ${flags}.`,
    );
  } else if (count("inRegion") + count("nearRegion") + count("notDegrees") === 0)
    warnings.push(`No row lies in any region. Check --lat, --lon${crs ? ", --crs" : ""} and --regions.`);
  if (count("badPosition") > 0)
    warnings.push(
      `Put ${counted(count("badPosition"), "row")} in the region "unknown" whose latitude or longitude is not a number or an angle. Write decimal degrees.`,
    );
  return warnings;
}

/** All that the user must be told of the regions, and of the positions in the tables that were read. */
export function spaceMessages(read: readonly PartReport[], space: LoadedSpace): Messages {
  const { warnings, notes } = positionMessages(read, space);
  return {
    warnings: [...space.warnings, ...warnings, ...placingWarnings(read, space)],
    notes: [...space.notes, ...notes],
  };
}
