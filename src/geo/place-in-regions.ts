// The rule that gives a point one of the user's own regions.

import type { Position } from "../stations/station.js";
import type { Atlas } from "./atlas.js";
import { KM_PER_DEGREE } from "./nearest.js";
import { foreignClaim, inKm, type Placement, unassigned } from "./place.js";
import type { Shore } from "./shore.js";

/** Two outlines of the same coast can differ by this much. */
const COAST_ERROR_KM = 3;

/** A point at sea gets a region only if `regionKm <= 2 * nearestLandKm + OTHER_COAST_KM`. Otherwise it is off another coast. */
const OTHER_COAST_KM = 10;

const BEARINGS = Array.from({ length: 8 }, (_, i) => (i * Math.PI) / 4);

/** Every point that gets no region gets this one object, so a caller can compare with it. */
export const OUTSIDE = unassigned("Outside every region.");

/** The state or country under a point. Undefined on water. */
function landAt(position: Position, atlas: Atlas): string | undefined {
  const surface = atlas.surfaceAt(position);
  return "name" in surface ? surface.name : undefined;
}

/** A point 500 m beyond the nearest point of a region's outline, and so in the region. */
function justInside({ lon, lat }: Position, { at, km }: Shore): Position {
  const further = 1 + 0.5 / Math.max(km, 0.001);
  return { lon: lon + (at.lon - lon) * further, lat: lat + (at.lat - lat) * further };
}

/** Whether a point that seems to be on the water beside a region of the US is on or off another country's land. */
function isAcrossBorder(position: Position, shore: Shore, atlas: Atlas): boolean {
  if (!foreignClaim(position, shore.km, atlas)) return false;
  return [shore.at, justInside(position, shore)].some((point) => atlas.surfaceAt(point).kind === "home");
}

/** Whether a point on land is on a bit of coast that the region's outline leaves out, and not across a river or a border. */
function isOnItsCoast(position: Position, land: string, shore: Shore, atlas: Atlas): boolean {
  if ((landAt(justInside(position, shore), atlas) ?? land) !== land) return false;
  const { lon, lat } = position;
  const north = Math.max(shore.km, 1) / KM_PER_DEGREE;
  const east = north / Math.cos((lat * Math.PI) / 180);
  return BEARINGS.some(
    (bearing) => !landAt({ lon: lon + east * Math.sin(bearing), lat: lat + north * Math.cos(bearing) }, atlas),
  );
}

/** For a point that no region holds: the nearest one, if the point lies just off its coast. */
export function placeOffCoast(position: Position, atlas: Atlas, maxDistanceKm: number, mayBeAbroad = false): Placement {
  if (maxDistanceKm === 0) return OUTSIDE;
  const land = landAt(position, atlas);
  const onWater = land === undefined;
  const shore = atlas.nearestShore(position, onWater ? maxDistanceKm : Math.min(maxDistanceKm, COAST_ERROR_KM));
  if (!shore || (onWater && mayBeAbroad && isAcrossBorder(position, shore, atlas))) return OUTSIDE;
  const { state, km } = shore;
  const isOffItsCoast = onWater
    ? km <= OTHER_COAST_KM || atlas.nearestLandKm(position, (km - OTHER_COAST_KM) / 2) === undefined
    : isOnItsCoast(position, land, shore, atlas);
  return isOffItsCoast
    ? { state, method: "shore", distanceKm: km, reason: `${inKm(km)} off the coast of ${atlas.nameOf(state)}.` }
    : OUTSIDE;
}

export function placeInRegions(position: Position, atlas: Atlas, maxDistanceKm: number): Placement {
  const state = atlas.stateAt(position)?.code;
  return state === undefined
    ? placeOffCoast(position, atlas, maxDistanceKm)
    : { state, method: "polygon", reason: `Inside ${atlas.nameOf(state)}.` };
}
