// Looks up a code, or parses WKT or PROJJSON, and keeps the projection apart from the datum.
import type { Datum } from "#coordinate-systems";

export interface Definition {
  name: string;
  /** What proj4 takes. It has no datum, so it gives degrees on the system's own. */
  projection: string | Record<string, unknown>;
  datum: Datum;
  /** The parameters of a shift to WGS 84 that the definition itself states. */
  statedShift?: string | undefined;
}

/** EPSG:2263, 2263, urn:ogc:def:crs:EPSG:6.6:2263, .../def/crs/EPSG/0/2263 and .../srs/epsg.xml#2263. */
const CODE = /^(?:(?:[^[{]*[:/=])?(?:EPSG|ESRI|SRID)(?:[:/][\d.]*[:/]|\.xml#|[:/= ]\s*)?)?(\d+)\/?$/i;

/** The names that OGC gives to longitude and latitude on three datums. */
const OGC_CODES: [RegExp, string][] = [
  [/^(?:[^[{]*[:/])?(?:CRS:?84h?|WGS ?84)$/i, "4326"],
  [/^(?:[^[{]*[:/])?CRS:?83$/i, "4269"],
  [/^(?:[^[{]*[:/])?CRS:?27$/i, "4267"],
];

export function isInAngles(projection: Definition["projection"]): boolean {
  return typeof projection === "string" ? projection.includes("+proj=longlat") : projection.projName === "longlat";
}

export function codeIn(given: string): string | undefined {
  return OGC_CODES.find(([name]) => name.test(given))?.[1] ?? CODE.exec(given)?.[1];
}

export async function definitionOfCode(code: string): Promise<Definition | undefined> {
  const { systems, datums } = (await import("#coordinate-systems")).default;
  const system = systems[code];
  return system && { name: system[0], datum: datums[system[1]]!, projection: system[2] };
}

/** ESRI writes "D_Old_Hawaiian" for "Old Hawaiian". */
function spelling(name: string): string {
  return name.toLowerCase().replace(/^d_|^gcs_|[ _]ensemble$|[^a-z\d+]/g, "");
}

async function datumNamed(name: string): Promise<Datum> {
  const { datums } = (await import("#coordinate-systems")).default;
  const wanted = spelling(name);
  const named = datums.filter(({ names }) => names.some((known) => spelling(known) === wanted));
  return named.find(({ shifts }) => shifts) ?? { names: [name], shifts: null };
}

const DATUM_IN_WKT = /\b(?:DATUM|GEODETICDATUM|TRF|ENSEMBLE)\s*[[(]\s*"([^"]*)"/i;

/** In a compound or bound system, the first datum is that of the positions. */
function datumInJson(json: object): string | undefined {
  let name: string | undefined;
  JSON.stringify(json, (key, value) => {
    if (key === "datum" || key === "datum_ensemble") name ??= value.name;
    return value;
  });
  return name;
}

/** The parameters of ESRI's WKT that the parser misreads, which would put positions up to thousands of kilometres off. */
function esriParameters(parsed: Record<string, unknown>): Record<string, unknown> {
  const { projName, lat1, Longitude_Of_Origin: origin, X_Scale: xScale } = parsed;
  if (projName === "Mercator" && lat1 !== undefined) return { lat_ts: lat1, lat0: 0 };
  if (projName === "Stereographic_North_Pole") return { projName: "stere", lat_ts: lat1, lat0: Math.PI / 2 };
  if (projName === "New_Zealand_Map_Grid" && origin !== undefined) return { long0: (Number(origin) * Math.PI) / 180 };
  return projName === "Krovak" && xScale === 1 ? { axis: "swu" } : {};
}

/** Parses WKT or PROJJSON, and throws if it is neither. */
export async function definitionOfText(text: string): Promise<Definition> {
  const { default: parse } = await import("wkt-parser");
  const json: object | undefined = text.startsWith("{") ? JSON.parse(text) : undefined;
  const { datum_params: stated, nadgrids: _, ...parsed } = parse(json ?? text);
  const name = String(parsed.name ?? parsed.srsCode);
  const listed = await definitionOfCode(codeIn(String(parsed.title)) ?? "");
  const datumName = (json ? datumInJson(json) : DATUM_IN_WKT.exec(text)?.[1]) ?? name;
  const datum = listed?.datum ?? (await datumNamed(datumName));
  const statedShift = Array.isArray(stated) ? stated.join(",") : undefined;
  // A projected system without a code of its own is given that of the degrees on which it is based.
  const isListed = listed && isInAngles(listed.projection) === isInAngles(parsed);
  return {
    name,
    projection: isListed ? listed.projection : { ...parsed, ...esriParameters(parsed), datumCode: "none" },
    datum,
    statedShift,
  };
}
