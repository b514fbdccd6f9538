// Chooses the property that names each region.
import { group } from "d3-array";
import type { Feature } from "geojson";
import { InputError } from "../errors.js";
import { counted, quoted, sampled } from "../wording.js";

/** One postal code is one region, however many features it has. */
const POSTAL = ["zip", "zipcode", "zip_code", "postalcode", "zcta", "modzcta", "zcta5ce20", "zcta5ce10"];

/** Properties that commonly name a region, in the order in which they are tried. */
const COMMON = ["region", ...POSTAL, "name", "id", "code", "geoid", "state", "stusps"];

/** Properties to try first when the usual one does not tell the features apart. */
const IDENTIFIER = /^(?:geo_?id\d*|fips|id|code)$/i;

/** Properties that differ between the pieces of one region. */
const OF_A_PIECE = /area|len(?:g|gth)?$|perimeter|^(?:objectid|fid)/i;

export interface NamingOptions {
  /** The property that names each feature. */
  property?: string | undefined;
  /** The properties to try when `property` is not given. Features that share a value then become one region. */
  candidates?: readonly string[];
}

function keyOf({ properties }: Feature, name: string): string | undefined {
  if (properties && Object.hasOwn(properties, name)) return name;
  return Object.keys(properties ?? {}).find((key) => key.toLowerCase() === name.toLowerCase());
}

export function propertyOf(feature: Feature, name: string): string | undefined {
  const key = keyOf(feature, name);
  const value: unknown = key === undefined ? (name === "id" ? feature.id : undefined) : feature.properties?.[key];
  return (typeof value === "string" || typeof value === "number") && value !== "" ? String(value) : undefined;
}

/** Whether features that share this property differ in anything else. */
function mergesOthers(features: readonly Feature[], name: string): boolean {
  const identity = ({ id, properties }: Feature): string =>
    JSON.stringify([id, Object.entries(properties ?? {}).filter(([key]) => !OF_A_PIECE.test(key))]);
  const sharing = [...group(features, (feature) => propertyOf(feature, name)).values()];
  return !POSTAL.includes(name) && sharing.some((some) => new Set(some.map(identity)).size > 1);
}

function choose(
  features: readonly Feature[],
  file: string,
  { property, candidates }: NamingOptions,
): string | undefined {
  const available = Object.keys(features[0]!.properties ?? {});
  const isComplete = (name: string): boolean => features.every((feature) => propertyOf(feature, name) !== undefined);
  const fail = (problem: string): InputError =>
    new InputError(
      `${problem} ${candidates ? "Add it" : "Choose one with --region-property"}; the first feature has: ${sampled(available, 12)}.`,
      { file },
    );
  if (property !== undefined) {
    const lacking = features.findIndex((feature) => propertyOf(feature, property) === undefined);
    if (lacking < 0) return property;
    if (features.every((feature) => propertyOf(feature, property) === undefined))
      throw fail(`no feature has the property ${quoted(property)}.`);
    throw new InputError(
      `feature ${lacking + 1} of ${features.length} has no ${quoted(property)}. Give it one, or choose another --region-property.`,
      { file },
    );
  }
  // A GeoPackage numbers its features in "fid", which names them only if there is nothing else.
  const own = available.length > 1 ? available.filter((name) => name !== "fid") : available;
  const usual = [...(candidates ?? COMMON), ...(own.length === 1 ? own : [])].find(isComplete);
  if (usual !== undefined && (candidates || !mergesOthers(features, usual))) return usual;
  if (usual === undefined && available.length === 0) return undefined;
  const isName = (name: string): boolean => /name/i.test(name);
  const others = [...[...available, "id"].filter((name) => IDENTIFIER.test(name)), ...available.filter(isName)];
  const unique = (candidates ? [] : others).find((name) => isComplete(name) && !mergesOthers(features, name));
  if (unique !== undefined) return unique;
  throw fail(
    usual === undefined
      ? `not every feature has a property such as ${quoted((candidates ?? COMMON)[0]!)} to name it.`
      : `different features share one ${quoted(keyOf(features[0]!, usual) ?? usual)}, and would become one region.`,
  );
}

/** Each feature's name, and a sentence on where the names come from. */
export function nameFeatures(
  features: readonly Feature[],
  file: string,
  options: NamingOptions,
): { names: string[]; note: string } {
  const odd = features.findIndex(({ properties }) => typeof (properties ?? {}) !== "object");
  if (odd >= 0)
    throw new InputError(`the "properties" of feature ${odd + 1} are not an object. Export it again as GeoJSON.`, {
      file,
    });
  const chosen = choose(features, file, options);
  const names = features.map((feature, i) => (chosen === undefined ? String(i + 1) : propertyOf(feature, chosen)!));
  const key = chosen && keyOf(features[0]!, chosen);
  const source = key ? `the property ${quoted(key)}` : chosen ? "the features' own ids" : "their place in the file";
  const regions = new Set(names).size;
  const merged = regions < names.length ? ` from ${counted(names.length, "feature")}` : "";
  const others = Object.keys(features[0]!.properties ?? {}).filter((name) => name !== key);
  const offer =
    options.property === undefined && others.length > 0 ? ` --region-property can choose ${sampled(others, 8)}.` : "";
  return { names, note: `${file}: ${counted(regions, "region")}${merged}, named by ${source}.${offer}` };
}
