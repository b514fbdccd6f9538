// A GHCN id has eleven characters, of which the first two name the country: USC00042319.
import type { IdFormat } from "../../stations/station.js";

/** The rest is opaque, and may hold lower case or hyphens. Asking for a digit keeps ordinary words out. */
export const ID = String.raw`[A-Z]{2}(?=[\w-]{0,8}\d)[\w-]{9}`;

const WRITTEN_ID = new RegExp(`^(?:GHCND:)?(${ID})$`);

export function parseId(written = ""): string | undefined {
  return WRITTEN_ID.exec(written)?.[1];
}

export const GHCN_IDS: IdFormat = {
  columns: ["id"],
  parse: parseId,
  parseWhole: parseId,
  groupOf: (id) => id,
};
