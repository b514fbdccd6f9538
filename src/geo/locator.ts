// Gives any point its region, as enrich and aggregate do.

import type { Position } from "../stations/station.js";
import { signedLon } from "../stations/station.js";
import { createAtlas, positionOf } from "./atlas.js";
import { type Evidence, type Placement, placeByPosition } from "./place.js";
import { placeOffCoast } from "./place-in-regions.js";
import type { Region } from "./region.js";

interface Reach {
  areStates: boolean;
  maxDistanceKm: number;
  foreignLand: readonly Region[];
  homeLand: readonly Region[];
}

/** Plain data, so that it can be sent to a thread or an executor. */
export interface Placing {
  regions: readonly Region[];
  /** How to place a point that no region holds. Without it, such a point gets none. */
  reach?: Reach | undefined;
}

export interface Located extends Pick<Placement, "state" | "method" | "distanceKm"> {
  /** The region's index in `regions`, or -1 for an ocean or none. */
  index: number;
}

export const NOWHERE: Located = { state: undefined, method: "unassigned", distanceKm: undefined, index: -1 };

export interface Locator {
  locate(position: Position): Located;
  /** Whether a point lies in a region. */
  holds(lon: number, lat: number): boolean;
}

/** The bundled states have the geo stage's rules, without neighbours. Other regions have no oceans. */
export function createLocator({ regions, reach }: Placing): Locator {
  const atlas = createAtlas({
    states: regions,
    foreignLand: () => reach?.foreignLand ?? [],
    homeLand: reach?.homeLand ?? [],
  });
  const inside = regions.map(({ code }, index): Located => ({ ...NOWHERE, state: code, method: "polygon", index }));
  const indexes = new Map(regions.map((region, index) => [region, index]));
  const byCode = new Map<string | undefined, number>(regions.map(({ code }, index) => [code, index]));

  const outside = ({ lat, lon }: Position): Located => {
    const position = positionOf({ lat, lon: signedLon(lon) });
    if (!position || !reach) return NOWHERE;
    const { areStates, maxDistanceKm } = reach;
    const evidence: Evidence = { atlas, maxDistanceKm, nearestTrusted: () => undefined };
    const { state, method, distanceKm } = areStates
      ? placeByPosition({ name: "", ...position, mayBeAbroad: true }, evidence)
      : placeOffCoast(position, atlas, maxDistanceKm, true);
    // Where regions share a name, only the shore shows which of them is meant.
    const shore = method === "shore" && byCode.size < regions.length && atlas.nearestShore(position, Infinity);
    return { state, method, distanceKm, index: (shore ? indexes.get(shore.region) : byCode.get(state)) ?? -1 };
  };

  return {
    locate(position) {
      const index = atlas.indexAt(position.lon, position.lat);
      return index >= 0 ? inside[index]! : outside(position);
    },
    holds: (lon, lat) => atlas.indexAt(lon, lat) >= 0,
  };
}
