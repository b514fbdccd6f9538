// A gauge, a point or a patch of land, as the estimate sees it.

import { type Vector, vectorOf } from "../geo/point-tree.js";
import type { Site } from "../geo/region.js";
import { terrainAt } from "./heights.js";

export interface Place {
  vector: Vector;
  /** Its own height in metres, where that is known. */
  elevation: number | undefined;
  /** The bundled height of the land around it, in metres. */
  terrain: number;
  /** The variance of the heights within a patch, in square metres. It is 0 for a point. */
  roughness: number;
}

export function placeAt(site: Site): Place {
  return { vector: vectorOf(site), elevation: site.elevationM, terrain: terrainAt(site), roughness: 0 };
}

/** Rain grows by about this share for each metre of height, compounded. */
const GRADIENT = 0.45 / 1000;

/** Winter's storms are lifted by the slopes. Summer's showers fall more evenly. */
const MORE_IN_WINTER = 0.12 / 1000;

/** The sine of the latitude from which winter has its full effect. */
const TEMPERATE = 0.5;

/** Rain does not go on growing with height, and no gauge shows what it does far above them all. */
const MOST_METRES = 1500;

const WINTER = Array.from({ length: 12 }, (_, month) => Math.cos((month * Math.PI) / 6));

/** How much more rain a place gets in a month (0 to 11) than the gauges around it, if it lies `metresAbove` them. */
export function heightFactor({ vector, roughness }: Place, metresAbove: number, month: number): number {
  const north = Math.max(-1, Math.min(1, vector[2] / TEMPERATE));
  const gradient = GRADIENT + MORE_IN_WINTER * north * WINTER[month]!;
  const metres = Math.max(-MOST_METRES, Math.min(MOST_METRES, metresAbove));
  // The peaks of a patch gain more than its valleys lose.
  return Math.exp(gradient * metres + (gradient * gradient * roughness) / 2);
}
