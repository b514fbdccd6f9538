// What people call a region, where the outputs have a key such as 06025.
import { group, rollup } from "d3-array";
import { columnKey } from "../../input/text/fields.js";
import { stateName } from "../../stations/states.js";
import type { Region, RegionKind } from "../region.js";
import { BASIN_NAMES } from "../waters.js";

/** Gives the name for a region's key. A region without a name is called by its key. */
export type NameOf = (code: string) => string;

type Properties = Region["properties"];

// These match a property's name in capitals and without punctuation.
const PLAIN_NAME = /^(?:NAME|NAMELSAD)(?:\d\d)?$/;
const ANY_NAME = /NAME|NM$|^ADM\dEN$|^(?:NOM|NOME|NOMBRE|NAAM|NAVN|LABEL|TITLE|TOWN|CITY|VILLAGE|PLACE|SITE|COUNTY)$/;
const OTHER_NAME = /FILE|USER|LAYER|TYPE|CLASS|OWNER|SOURCE|EDITOR|VARNAME/;
/** These may name a larger area in which the region lies. */
export const LARGER_AREA: RegExp = /STATE|PROV|COUNTRY|COUNTY/;
const STATE = /^(?:STUSPS|USPS|ST|STATE(?:ABBR|CODE|ID|NAME)?|PROVINCE)$/;

export function textOf(value: unknown): string | undefined {
  return ["string", "number", "bigint"].includes(typeof value) ? String(value).trim() || undefined : undefined;
}

function wordsOf(value: unknown): string | undefined {
  return typeof value === "string" && /\p{L}/u.test(value) ? value.trim() : undefined;
}

/** Those of the properties that may hold a name, with a plain "name" first. */
export function nameProperties(properties: readonly string[]): string[] {
  const named = properties.filter((one) => ANY_NAME.test(columnKey(one)) && !OTHER_NAME.test(columnKey(one)));
  return named.sort((a, b) => Number(PLAIN_NAME.test(columnKey(b))) - Number(PLAIN_NAME.test(columnKey(a))));
}

/** "Springfield, IL", or the name alone where no property gives the state. */
export function withState(name: string, properties: Properties): string {
  const states = Object.entries(properties ?? {}).filter(([property]) => STATE.test(columnKey(property)));
  const state = states.map(([, value]) => wordsOf(value)).find((text) => text !== undefined && text !== name);
  return state === undefined ? name : `${name}, ${state}`;
}

/** The names under the best property: a plain "name", or else the one that tells the most regions apart. */
function writtenNames(byCode: ReadonlyMap<string, Region[]>, properties: readonly string[]): Map<string, string> {
  const choices = nameProperties(properties).flatMap((property) => {
    const names = new Map<string, string>();
    for (const [code, parts] of byCode) {
      const [name, ...others] = new Set(parts.map((part) => wordsOf(part.properties?.[property])));
      if (name !== undefined && others.length === 0) names.set(code, name);
    }
    const [key, distinct] = [columnKey(property), new Set(names.values()).size];
    const isKey = [...byCode.keys()].every((code) => names.get(code) === code);
    const isPlain = PLAIN_NAME.test(key);
    const fits = isPlain || distinct > (LARGER_AREA.test(key) ? byCode.size / 2 : 1) || distinct === names.size;
    return fits && names.size * 2 >= byCode.size ? [{ names, isPlain, isKey, distinct }] : [];
  });
  const best =
    choices.find(({ isPlain }) => isPlain) ??
    choices.find(({ isKey }) => isKey) ??
    choices.sort((a, b) => b.distinct - a.distinct)[0];
  return best?.names ?? new Map();
}

/** Regions that share a name get their state after it, and if that is not enough, their key. */
export function namesOf(regions: readonly Region[]): NameOf {
  const byCode = group(regions, ({ code }) => code);
  const properties = new Set(regions.flatMap((region) => Object.keys(region.properties ?? {})));
  const names = writtenNames(byCode, [...properties]);
  const tellApart = (longer: (name: string, code: string) => string): void => {
    const uses = rollup(
      names.values(),
      ({ length }) => length,
      (name) => name,
    );
    for (const [code, name] of names) if (uses.get(name)! > 1) names.set(code, longer(name, code));
  };
  tellApart((name, code) => withState(name, byCode.get(code)![0]!.properties));
  tellApart((name, code) => `${name} (${code})`);
  return (code) => names.get(code) ?? code;
}

/** Tables and messages call a state by its postal code, and any other region by its name. */
export function goesByName(kind: RegionKind | undefined): boolean {
  return kind !== undefined && kind !== "states";
}

/** "Ohio" for OH, and "Pacific Ocean" for PACIFIC. */
export function nameOfState(code: string): string {
  return stateName(code) ?? BASIN_NAMES[code]?.replace(/^the /, "") ?? code;
}
