// A gauge, a point or a patch of land, as the estimate sees it.

import { type Vector, vectorOf } from "../geo/point-tree.js";
import type { Site } from "../geo/region.js";
import { terrainAt } from "./heights.js";

export interface Place {
  vector: Vector;
  lat: number;
  /** Its own height in metres, where that is known. */
  elevation: number | undefined;
  /** The bundled height of the land around it, in metres. */
  terrain: number;
  /** The variance of the heights within a patch, in square metres. It is 0 for a point. */
  roughness: number;
}

export function placeAt(site: Site): Place {
  return { vector: vectorOf(site), lat: site.lat, elevation: site.elevationM, terrain: terrainAt(site), roughness: 0 };
}

/** On a high slope, with the noon sun 40 degrees from overhead, rain grows by this share a metre, compounded. */
const GRADIENT = 0.55 / 1000;

/** The storms of cold seasons and latitudes are lifted by the slopes, and showers under a high sun much less. For each degree. */
const PER_DEGREE_OF_SUN = 0.007 / 1000;

/** The sun's angle from overhead that `GRADIENT` is for, and how far from that the rule above is followed. */
const [USUAL_DEGREES, MOST_DEGREES] = [40, 30];

/** Low hills barely lift the air. With this much relief, the gradient has half its size. */
const HALF_RELIEF_METRES = 150;

/** Rain does not go on growing with height, and no gauge shows what it does far above them all. */
const MOST_METRES = 1500;

/** The latitude at which the noon sun is overhead, in each month. It runs a little late, as the weather does. */
const SUN = Array.from({ length: 12 }, (_, month) => -21.5 * Math.cos((month * Math.PI) / 6));

function within(most: number, value: number): number {
  return Math.max(-most, Math.min(most, value));
}

/** How much more rain a place gets in a month (0 to 11) than the gauges around it, if it lies `metresAbove` them. */
export function heightFactor({ lat, roughness }: Place, metresAbove: number, month: number): number {
  const lowSun = within(MOST_DEGREES, Math.abs(lat - SUN[month]!) - USUAL_DEGREES);
  const relief = Math.sqrt(metresAbove * metresAbove + roughness);
  const gradient = ((GRADIENT + PER_DEGREE_OF_SUN * lowSun) * relief) / (relief + HALF_RELIEF_METRES);
  // The peaks of a patch gain more than its valleys lose.
  return Math.exp(gradient * within(MOST_METRES, metresAbove) + (gradient * gradient * roughness) / 2);
}
