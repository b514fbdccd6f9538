// A GHCN id has eleven characters, of which the first two name the country: USC00042319.
import { TERRITORIES } from "../../stations/states.js";
import type { IdFormat } from "../../stations/station.js";

/** The rest is opaque, and may hold lower case or hyphens. Asking for a digit keeps ordinary words out. */
export const ID = String.raw`[A-Z]{2}(?=[\w-]{0,8}\d)[\w-]{9}`;

const WRITTEN_ID = new RegExp(`^(?:GHCND:)?(${ID})$`);

export function parseId(written = ""): string | undefined {
  return WRITTEN_ID.exec(written)?.[1];
}

/** The same for an id that could be anyone's, such as RAINGAUGE01. In GHCN's the third or fourth character is a digit. */
export function knownId(written = ""): string | undefined {
  const id = parseId(written);
  return id && /^..(?:\d|[A-Z]\d)/.test(id) ? id : undefined;
}

/** A station's country, with "US" for a territory too, and its state: the tag given, or else that territory. */
export function homeOf(id: string, tag?: string): { country: string; state: string | undefined } {
  const country = id.slice(0, 2);
  const territory = country === "AQ" ? "AS" : TERRITORIES[country];
  return { country: territory ? "US" : country, state: tag ?? territory };
}

export const GHCN_IDS: IdFormat = {
  columns: ["id"],
  parse: parseId,
  parseWhole: parseId,
  groupOf: (id) => id,
};
