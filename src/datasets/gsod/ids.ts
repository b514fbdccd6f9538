// A GSOD id is a USAF number and a WBAN number: 724050-13743.
import type { IdFormat } from "../../stations/station.js";

const STANDARD_ID = /^[A-Z\d]\d{5}-\d{5}$/;

/** Restores the leading zeros that a spreadsheet drops. Undefined if the two are no id. */
export function parseId(usaf = "", wban = ""): string | undefined {
  const id = `${usaf}-${wban}`;
  if (STANDARD_ID.test(id)) return id;
  const match = /^(?:(\d{1,6})(?:\.0)?|([a-z]\d{1,5}))-(\d{0,5})(?:\.0)?$/i.exec(id);
  if (!match) return undefined;
  return `${match[1]?.padStart(6, "0") ?? match[2]!.toUpperCase()}-${(match[3] || "99999").padStart(5, "0")}`;
}

export function usafOf(id: string): string {
  return id.slice(0, id.lastIndexOf("-"));
}

export const GSOD_IDS: IdFormat = {
  columns: ["usaf", "wban"],
  parse: parseId,
  split: (id) => ({ usaf: usafOf(id), wban: id.slice(id.lastIndexOf("-") + 1) }),
  groupOf: usafOf,
};
