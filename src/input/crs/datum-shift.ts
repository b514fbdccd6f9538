// Moves degrees from an older datum to WGS 84.
import { extent, least } from "d3-array";
import type { Shift } from "#coordinate-systems";
import { quoted } from "../../wording.js";
import type { Definition } from "./definition.js";

export interface DatumShift {
  /** The parameters of `+towgs84` for a position. Undefined if positions stay as they are. */
  at?: (lon: number, lat: number) => string;
  note?: string;
  warning?: string;
}

/** What EPSG gives, in metres, where nobody has measured it. */
const UNKNOWN_ACCURACY = 999;

/** Zero inside the shift's area, which may cross 180 degrees. */
function degreesOutside([, , west, south, east, north]: Shift, lon: number, lat: number): number {
  const eastOf = (from: number, to: number): number => (to - from + 720) % 360;
  const width = east >= west ? east - west : east - west + 360;
  const across = eastOf(west, lon) <= width ? 0 : Math.min(eastOf(east, lon), eastOf(lon, west));
  return Math.hypot(across, Math.max(0, south - lat, lat - north));
}

export function datumShift({ datum: { names, shifts }, statedShift }: Definition): DatumShift {
  if (shifts?.length === 0) return {};
  const shifted = `positions were shifted from the datum ${quoted(names[0]!)} to WGS 84`;
  // Some programs write a shift of zeros when they know none.
  if (statedShift && /[1-9]/.test(statedShift))
    return { at: () => statedShift, note: `${shifted} by the shift that it states, with no accuracy given.` };
  if (!shifts) {
    const warning = `no shift is known from the datum ${quoted(names[0]!)}, so it was taken for WGS 84. Positions may be off by some hundred metres. If that matters, export the file in WGS 84.`;
    return { warning };
  }
  const measured = shifts.filter(([, metres]) => metres < UNKNOWN_ACCURACY);
  const [best, worst] = extent(measured, ([, metres]) => Math.max(1, Math.ceil(metres)));
  const range = best === worst ? `about ${best} m` : `between ${best} and ${worst} m`;
  const accuracy = `The shift is accurate to ${range}${measured.length < shifts.length ? " in most places" : ""}.`;
  return {
    at: (lon, lat) => least(shifts, (shift) => degreesOutside(shift, lon, lat))![0],
    note: `${shifted}. ${measured.length > 0 ? accuracy : "The shift's accuracy is not known."}`,
  };
}
