// The three cells that enrich appends to a row.
import type { Atlas } from "../geo/atlas.js";
import { positionOf } from "../geo/atlas.js";
import { type Evidence, type Placement, placeByPosition } from "../geo/place.js";
import { placeOffCoast } from "../geo/place-in-regions.js";
import type { Position } from "../stations/station.js";

export const ADDED_COLUMNS = ["region", "region_method", "region_distance_km"];

export type Locate = (position: Position) => Pick<Placement, "state" | "method" | "distanceKm">;

const NOWHERE = { method: "unassigned" } as const;

/** The bundled states have the geo stage's rules, without neighbours. Other regions have no oceans. */
export function createLocator(atlas: Atlas, areStates: boolean, maxDistanceKm: number): Locate {
  const evidence: Evidence = { atlas, maxDistanceKm, nearestTrusted: () => undefined };
  const inside = new Map(atlas.states.map((region) => [region, { state: region.code, method: "polygon" as const }]));
  return (written) => {
    const region = atlas.stateAt(written);
    if (region) return inside.get(region)!;
    const position = positionOf({
      lat: written.lat,
      lon: written.lon > 180 && written.lon <= 360 ? written.lon - 360 : written.lon,
    });
    if (!position) return NOWHERE;
    return areStates
      ? placeByPosition({ name: "", ...position, mayBeAbroad: true }, evidence)
      : placeOffCoast(position, atlas, maxDistanceKm, true);
  };
}
