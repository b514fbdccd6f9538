// Coordinate reference systems: from a code or a definition to a function that gives WGS 84 degrees.
import type { Converter } from "proj4";
import { InputError, OptionError } from "../../errors.js";
import { quoted } from "../../wording.js";
import { datumShift } from "./datum-shift.js";
import { codeIn, type Definition, definitionOfCode, definitionOfText, isInAngles } from "./definition.js";

export interface Crs {
  name: string;
  /** False where positions are angles already. */
  isProjected: boolean;
  /** Takes the easting or longitude first, whatever order the system lists. Gives NaN for a position that cannot be. */
  toDegrees(x: number, y: number): [lon: number, lat: number];
  notes: string[];
  warnings: string[];
}

type Convert = (x: number, y: number) => number[];

/** Real definitions have under 10,000 characters. */
const MOST_CHARACTERS = 100_000;

const DEGREES_PER_GRAD = 0.9;

async function converterOf({ projection }: Definition, shiftAt?: (x: number, y: number) => string): Promise<Convert> {
  const { default: proj4 } = await import("proj4");
  const source = new proj4.Proj(projection as string);
  const { a, b, units, axis, names, from_greenwich } = source as typeof source & Record<string, unknown>;
  if (names.includes("geocent") || (source as { local?: boolean }).local) throw new Error("not on a map");
  // Some programs work this projection out on a sphere and others on the ellipsoid, which differs by kilometres.
  if (names.includes("eqc") && a !== b) throw new Error("ambiguous");
  const ownDegrees = `+proj=longlat +a=${a} +b=${b}`;
  const inverse = proj4(source, new proj4.Proj(ownDegrees));
  const scale = /^(?:grad|gon)/.test(String(units)) ? DEGREES_PER_GRAD : 1;
  // South Africa's grids count west and south. Other axes differ only in their order, which files do not follow.
  const followsAxes = /^(?:ws|sw)/.test(axis);
  const unproject: Convert =
    names.includes("longlat") && !from_greenwich
      ? (x, y) => [x * scale, y * scale]
      : (x, y) => inverse.forward([x * scale, y * scale], followsAxes);
  if (!shiftAt) return unproject;

  const shifts = new Map<string, Converter>();
  return (x, y) => {
    const own = unproject(x, y);
    const shift = shiftAt(own[0]!, own[1]!);
    if (!shifts.has(shift)) shifts.set(shift, proj4(`${ownDegrees} +towgs84=${shift}`, "WGS84"));
    return shifts.get(shift)!.forward(own);
  };
}

function orNaN(convert: Convert): Crs["toDegrees"] {
  return (x, y) => {
    try {
      const [lon, lat] = convert(x, y) as [number, number];
      if (Math.abs(lon) <= 360 && Math.abs(lat) <= 90.001) return [lon, lat];
    } catch {
      // proj4 throws for some positions that are off the map, and returns nothing or NaN for others.
    }
    return [Number.NaN, Number.NaN];
  };
}

/**
 * Loads a system from its code, WKT or PROJJSON. `file` is the file that states it; without one, it is the user's --crs.
 *
 * @example (await loadCrs("EPSG:2263")).toDegrees(988_212, 211_939) // about [-73.986, 40.748]
 */
export async function loadCrs(given: string, file?: string): Promise<Crs> {
  const text = given.trim();
  const fail = (name: string, problem: string): Error =>
    file === undefined
      ? new OptionError(`--crs ${quoted(name)} ${problem}. Give a code such as EPSG:2263, or export in WGS 84.`)
      : new InputError(`its coordinate system ${quoted(name)} ${problem}. Export it in WGS 84.`, { file });
  if (text.length > MOST_CHARACTERS) throw fail(text, "is too long to be one");

  const code = codeIn(text);
  const definition = await (code ? definitionOfCode(code) : definitionOfText(text).catch(() => undefined));
  if (!definition) throw fail(text, code ? "is not a code that rainrank knows" : "is no EPSG code, WKT or PROJJSON");
  const { at, note, warning } = datumShift(definition);
  const convert = await converterOf(definition, at).catch(() => {
    throw fail(definition.name, "has a projection that cannot be undone");
  });
  const placed = (message?: string): string[] => (message ? [`${file ?? "--crs"}: ${message}`] : []);
  return {
    name: definition.name,
    isProjected: !isInAngles(definition.projection),
    toDegrees: orNaN(convert),
    notes: placed(note),
    warnings: placed(warning),
  };
}
