// A GSOD id is a USAF number and a WBAN number: 724050-13743.
import type { IdFormat, IdParts } from "../../stations/station.js";

/** Spark writes a large float with an exponent and all its digits. A spreadsheet keeps six digits at most. */
const UNROUNDED = /^\d\.\d{6,10}E\+?\d\d?$/i;

/** A USAF or a WBAN with an exponent: R's 7e+05, or one that still has all its digits. */
const WHOLE_FLOAT = /(?<![\d.])(?:\de\+0[45]|\d\.\d{5,}[eE]\+?0?5|\d\.\d{4,}[eE]\+?0?4)(?!\d)/g;

const STANDARD_ID = /^[A-Z\d]\d{5}-\d{5}$/;

/** Restores the leading zeros that a spreadsheet drops. Undefined if the two are no id. */
export function parseId(usaf = "", wban = ""): string | undefined {
  const id = `${usaf}-${wban}`;
  if (STANDARD_ID.test(id)) return id;
  const match = /^(?:(\d{1,6})(?:\.0)?|([a-z]\d{1,5}))-(\d{0,5})(?:\.0)?$/i.exec(
    id.replace(WHOLE_FLOAT, (text) => String(Number(text))),
  );
  if (!match) return undefined;
  return `${match[1]?.padStart(6, "0") ?? match[2]!.toUpperCase()}-${(match[3] || "99999").padStart(5, "0")}`;
}

/** Splits NOAA's 11-character STATION, which a spreadsheet may have written as a number. */
export function splitStation(written: string): IdParts {
  const station = /^\d{1,3}(?:[,.\s]\d{3}){2,3}$/.test(written)
    ? written.replace(/\D/g, "")
    : written.replace(/\.0$/, "").replace(UNROUNDED, (text) => String(Number(text)));
  const id = /^\d{7,10}$/.test(station) ? station.padStart(11, "0") : station.replace(/^(.{6})[-_ ](?=\d{5}$)/, "$1");
  return id.length === 11 ? { usaf: id.slice(0, 6), wban: id.slice(6) } : { usaf: `${station} `, wban: "" };
}

export function usafOf(id: string): string {
  return id.slice(0, id.lastIndexOf("-"));
}

export const GSOD_IDS: IdFormat = {
  columns: ["usaf", "wban"],
  parse: parseId,
  parseWhole(text) {
    const { usaf, wban } = splitStation(text);
    return wban === "" ? undefined : parseId(usaf, wban);
  },
  split: (id) => ({ usaf: usafOf(id), wban: id.slice(id.lastIndexOf("-") + 1) }),
  groupOf: usafOf,
};
