import { once } from "../once.js";
import type { Position } from "../stations/station.js";
import { type NameOf, namesOf } from "./places/names.js";
import type { Region } from "./region.js";
import { indexRegions, type RegionLookup } from "./region-index.js";
import { indexShores, type ShoreLookup } from "./shore.js";
import { GREAT_LAKES, WATERS } from "./waters.js";

export interface Geography {
  states: readonly Region[];
  /** Read when first asked for, because most points lie in a state. */
  foreignLand(): readonly Region[];
  /** The outline of the whole US. It is needed when `states` are the user's own, which may leave land out. */
  homeLand: readonly Region[];
}

/** What lies under a point that is in no state. */
export type Surface =
  { kind: "foreign" | "home"; name: string } | { kind: "lakes" } | { kind: "sea"; basin: string | undefined };

/** Looks up the state, the surface and the nearest shore of a position. */
export interface Atlas {
  states: readonly Region[];
  /** What people call the region with this code. */
  nameOf: NameOf;
  /** On a border, the state that comes first in the file. */
  stateAt(position: Position): Region | undefined;
  /** The same as an index in `states`, or -1. */
  indexAt: RegionLookup;
  surfaceAt(position: Position): Surface;
  nearestShore: ShoreLookup;
  /** The distance to the nearest land that `surfaceAt` knows, if any is within reach. */
  nearestLandKm(from: Position, maxKm: number): number | undefined;
  /** The nearest outline of another country. */
  nearestForeign: ShoreLookup;
  /** Whether a point lies in a state or just off it. */
  belongsTo(position: Position, state: string): boolean;
}

/** Piers, lighthouses and positions rounded to the minute lie up to a few kilometres outside the mapped outline. */
const JUST_OFF_KM = 5;

export function createAtlas({ states, foreignLand, homeLand }: Geography): Atlas {
  const inState = indexRegions(states);
  const land = once(() => [...homeLand, ...foreignLand()]);
  const onLand = once(() => indexRegions(land()));
  const inWater = once(() => indexRegions(WATERS));
  const shores = once(() => indexShores(states));
  const coasts = once(() => indexShores(land()));
  const foreignCoasts = once(() => indexShores(foreignLand()));

  const names = once(() => namesOf(states));

  const atlas: Atlas = {
    states,
    nameOf: (code) => names()(code),
    stateAt: ({ lon, lat }) => states[inState(lon, lat)],
    indexAt: inState,
    surfaceAt({ lon, lat }) {
      const index = onLand()(lon, lat);
      if (index >= 0) return { kind: index < homeLand.length ? "home" : "foreign", name: land()[index]!.name! };
      const water = WATERS[inWater()(lon, lat)]?.code;
      return water === GREAT_LAKES ? { kind: "lakes" } : { kind: "sea", basin: water };
    },
    nearestShore: (from, maxKm, accept) => shores()(from, maxKm, accept),
    nearestLandKm: (from, maxKm) => coasts()(from, maxKm)?.km,
    nearestForeign: (from, maxKm) => foreignCoasts()(from, maxKm),
    belongsTo: (position, state) =>
      atlas.stateAt(position)?.code === state ||
      atlas.nearestShore(position, JUST_OFF_KM, (other) => other === state) !== undefined,
  };
  return atlas;
}

/** A station's position, unless it is blank, out of range or the placeholder 0,0. */
export function positionOf({ lat, lon }: { lat?: number | undefined; lon?: number | undefined }): Position | undefined {
  if (lat === undefined || lon === undefined || (lat === 0 && lon === 0)) return undefined;
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}
