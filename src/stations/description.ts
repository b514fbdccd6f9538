// What a station's own rows say about it. NOAA's CSV repeats the name and the position on every row.

import { isBlank } from "../input/cells/empty.js";
import { parseMeasure } from "../input/cells/numbers.js";
import { compareText } from "../wording.js";
import type { Station } from "./station.js";

export interface Description extends Omit<Station, "id"> {
  /** Two letters, with "US" for the US. Undefined where the rows do not say. */
  country: string | undefined;
  /** Of the row that it comes from. */
  year: number;
  slot: number;
}

export type Site = Omit<Description, "year" | "slot">;

/** NOAA ends a name as in "BURLINGTON, NJ US" or "JAN MAYEN, NO". */
export function siteNamed(name: string): Pick<Site, "name" | "state" | "country"> {
  const [, state, home] = /(?:[ ,]([A-Z]{2}))? (US)$/.exec(name) ?? [];
  return { name, state, country: home ?? /, (?:[A-Z]{2} )?([A-Z]{2})$/.exec(name)?.[1] };
}

export const DESCRIPTION_ALIASES = {
  name: ["NAME", "STATIONNAME"],
  lat: ["LATITUDE", "LAT"],
  lon: ["LONGITUDE", "LON"],
  elevation: ["ELEVATION"],
} as const;

export type DescriptionColumns = Partial<Record<keyof typeof DESCRIPTION_ALIASES, number>>;

/** Undefined for a row without a name or a position. */
export function describe(fields: readonly string[], columns: DescriptionColumns): Site | undefined {
  const field = (column: keyof DescriptionColumns): string => fields[columns[column] ?? fields.length] ?? "";
  const name = isBlank(field("name")) ? "" : field("name");
  const [lat, lon, elevation] = [field("lat"), field("lon"), field("elevation")].map(parseMeasure);
  if (name === "" && lat === undefined) return undefined;
  const { state, country } = siteNamed(name);
  return { name, state, country, lat, lon, elevationM: elevation };
}

/** Of two descriptions, the one with a position, then the later. It never depends on which came first. */
export function betterDescription(a: Description | undefined, b: Description | undefined): Description | undefined {
  if (!a || !b) return a ?? b;
  const order =
    Number(!a.lat && !a.lon) - Number(!b.lat && !b.lon) ||
    b.year - a.year ||
    b.slot - a.slot ||
    compareText(b.name, a.name) ||
    (a.lat ?? 999) - (b.lat ?? 999) ||
    (a.lon ?? 999) - (b.lon ?? 999) ||
    (a.elevationM ?? 9999) - (b.elevationM ?? 9999);
  return order <= 0 ? a : b;
}
