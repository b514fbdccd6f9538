// Finds the elevations of a file's points, in metres.

import { isBlank } from "../../input/cells/empty.js";
import { parseQuantity } from "../../input/cells/numbers.js";
import { columnKey } from "../../input/text/fields.js";
import { METRES_PER_FOOT } from "../../stations/station.js";
import { grouped, quoted } from "../../wording.js";
import { textOf } from "./names.js";
import { errorAt, type Point, type PointFile } from "./points.js";

/** What the column may be called, the surest first. */
const WORDS = ["ELEVATION|ELEV|ELE", "ALTITUDE|ALTITUD|ALT", "HEIGHT|H\u00d6HE|HOEHE|Z"];
const PREFIX = "(?:SITE|STATION|STN|GROUND|TOWN|CITY|PLACE|POINT)?";
const SEA_LEVEL = "(?:A?MSL|ASL|ABOVESEALEVEL)?";
const UNITS = [
  { suffix: "(?:(?:IN)?(?:M|METERS?|METRES?))?", unit: "metres" },
  { suffix: "(?:IN)?(?:FT|FEET|FOOT)", unit: "feet" },
] as const;
const METRES_IN = { metres: 1, feet: METRES_PER_FOOT };

const WRITTEN_UNIT = /\s*(?:(ft|feet|')|m|meters|metres)$/i;
const CODE_FOR_MISSING = /^(?:-999+(?:\.9+)?|9999+(?:\.9+)?|-3276[78])$/;
/** From the Dead Sea to Everest. */
const [LOWEST_M, HIGHEST_M] = [-450, 8900];

interface Source {
  /** As a note names it. */
  name: string;
  unit: keyof typeof METRES_IN;
  valueOf(point: Point): unknown;
}

function sourceOf({ points }: PointFile, properties: readonly string[]): Source | undefined {
  for (const words of WORDS) {
    for (const { suffix, unit } of UNITS) {
      const pattern = new RegExp(`^${PREFIX}(?:${words})${SEA_LEVEL}${suffix}${SEA_LEVEL}$`);
      const property = properties.find((one) => pattern.test(columnKey(one)));
      if (property !== undefined) return { name: quoted(property), unit, valueOf: (one) => one.properties[property] };
    }
  }
  // Many programs write 0 for a height that they do not know.
  if (!points.some(({ z }) => z)) return undefined;
  return { name: "the third coordinate", unit: "metres", valueOf: ({ z }) => z || undefined };
}

function metresOf(point: Point, source: Source, read: PointFile): number | undefined {
  const value = source.valueOf(point);
  const text = textOf(value) ?? "";
  if (isBlank(text) || CODE_FOR_MISSING.test(String(Number(text)))) return undefined;
  const [written, feet] = WRITTEN_UNIT.exec(text) ?? [];
  const amount = typeof value === "number" ? value : parseQuantity(text.replace(WRITTEN_UNIT, ""), read.mark)?.value;
  const fail = (problem: string): Error =>
    errorAt(read, point, `the elevation ${quoted(text)} in ${source.name} ${problem}`);
  if (amount === undefined) throw fail("is not a number. Correct it, or leave it empty.");
  const metres = amount * METRES_IN[feet ? "feet" : written ? "metres" : source.unit];
  if (metres >= LOWEST_M && metres <= HIGHEST_M) return metres;
  throw fail('is that of no land on Earth. Correct it, or if it is in feet, call the column "elevation_ft".');
}

/** Each point's elevation if it has one, and a sentence on where they come from. */
export function elevationsOf(
  read: PointFile,
  properties: readonly string[],
): { elevations: (number | undefined)[]; note: string } {
  const source = sourceOf(read, properties);
  if (!source)
    return { elevations: [], note: 'It has no column such as "elevation", so the bundled heights are used.' };
  const elevations = read.points.map((point) => metresOf(point, source, read));
  const lacking = elevations.filter((metres) => metres === undefined).length;
  const rest = lacking > 0 ? ` The bundled heights are used for the ${grouped(lacking)} without one.` : "";
  return { elevations, note: `Elevations are from ${source.name}, read as ${source.unit}.${rest}` };
}
