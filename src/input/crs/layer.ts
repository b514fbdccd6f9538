import { coordEach } from "@turf/turf";
import type { Feature } from "geojson";
import { InputError } from "../../errors.js";
import { loadCrs } from "./crs.js";

/** The features of a file, of any geometry, and what its reader has to tell the user. */
export interface Layer {
  features: Feature[];
  notes: string[];
  warnings: string[];
}

/** Converts a layer's positions to WGS 84 degrees, in place. A position that cannot be converted becomes NaN. */
export async function inDegrees({ features, notes, warnings }: Layer, system: string, file: string): Promise<Layer> {
  const crs = await loadCrs(system, file);
  try {
    for (const feature of features.filter((feature) => feature?.geometry)) {
      coordEach(feature, (point) => {
        point.splice(0, 2, ...crs.toDegrees(point[0]!, point[1]!));
      });
    }
  } catch {
    throw new InputError("one of its geometries is damaged. Export it again.", { file });
  }
  return { features, notes: [...notes, ...crs.notes], warnings: [...warnings, ...crs.warnings] };
}
