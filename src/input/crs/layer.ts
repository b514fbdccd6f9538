import type { Feature, Geometry, Position } from "geojson";
import { InputError } from "../../errors.js";
import { quoted } from "../../wording.js";
import { loadCrs } from "./crs.js";

/** The features of a file, of any geometry, and what its reader has to tell the user. */
export interface Layer {
  features: Feature[];
  notes: string[];
  warnings: string[];
}

type Change = (position: Position) => Position;

/** Positions are copied, because the shapes of a topology share theirs. */
function changed(geometry: Geometry, change: Change): Geometry {
  if (geometry.type === "GeometryCollection")
    return { ...geometry, geometries: geometry.geometries.map((part) => changed(part, change)) };
  const deep = (list: unknown[]): unknown[] => {
    if (Array.isArray(list[0])) return (list as unknown[][]).map(deep);
    return typeof list[0] === "number" && typeof list[1] === "number" ? change(list as Position) : list;
  };
  return { type: geometry.type, coordinates: deep(geometry.coordinates) } as Geometry;
}

function allChanged(features: readonly Feature[], change: Change, file: string): Feature[] {
  try {
    return features.map((one) => (one?.geometry ? { ...one, geometry: changed(one.geometry, change) } : one));
  } catch {
    throw new InputError("one of its geometries is damaged. Export it again.", { file });
  }
}

/** Converts a layer's positions from `system` to WGS 84 degrees. A position that cannot be converted becomes NaN. */
export async function inDegrees({ features, notes, warnings }: Layer, system: string, file: string): Promise<Layer> {
  const crs = await loadCrs(system, file).catch((error: Error) => error);
  let [positions, beyondDegrees] = [0, 0];
  const convert: Change = (position) => {
    const [x, y] = position as [number, number];
    positions++;
    if (Math.abs(x) > 360 || Math.abs(y) > 90.001) beyondDegrees++;
    return crs instanceof Error ? position : [...crs.toDegrees(x, y), ...position.slice(2)];
  };
  const converted = allChanged(features, convert, file);

  // Programs that convert a file to degrees often leave the name of its old system in it.
  if (positions > 0 && beyondDegrees === 0 && (crs instanceof Error || crs.isProjected)) {
    const stated = crs instanceof Error ? `${quoted(system)}, which rainrank cannot use` : quoted(crs.name);
    const warning = `${file}: it states the coordinate system ${stated}, but all its positions look like degrees. They were taken for WGS 84. If that is wrong, export it in WGS 84.`;
    return { features, notes, warnings: [...warnings, warning] };
  }
  if (crs instanceof Error) throw crs;
  const read = crs.isProjected ? [`${file}: its positions were converted from ${quoted(crs.name)}.`] : [];
  return { features: converted, notes: [...notes, ...read, ...crs.notes], warnings: [...warnings, ...crs.warnings] };
}
