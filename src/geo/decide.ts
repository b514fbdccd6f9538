// Weighs a station's name against its position, and notes what speaks against the result.
import { stateInName } from "../stations/states.js";
import type { Position } from "../stations/station.js";
import { positionOf } from "./atlas.js";
import {
  COASTAL_WATERS_KM,
  type Evidence,
  inKm,
  isNamedBuoy,
  type Placement,
  placeByPosition,
  type Site,
} from "./place.js";

/** A position rounded to the minute can be this far off. */
export const NEAR_BORDER_KM = 1;

/** A tagged station this near is at the same place. */
const SAME_PLACE_KM = 2;

/** On the water, a second answer is nearly as good if it is at most this many times as far. */
const NEARLY_AS_NEAR = 1.25;

export interface StationToPlace extends Site {
  /** The state that the station's name gives in its recordings. */
  ownState?: string | undefined;
}

/** Moves a station to the state in its name, but only if that state is close to its position. */
function byName(
  named: string,
  position: Position,
  placed: Placement,
  { atlas, maxDistanceKm, nearestTrusted }: Evidence,
): Placement | undefined {
  const onLand = placed.method === "polygon";
  const isOnWater = placed.method === "nearest" || placed.method === "shore";
  if (named === placed.state || !(onLand || isOnWater)) return undefined;
  const reach = onLand ? NEAR_BORDER_KM : Math.min(maxDistanceKm, COASTAL_WATERS_KM);
  const shore = atlas.nearestShore(position, reach, (state) => state === named);
  const neighbor = onLand ? undefined : nearestTrusted(position, maxDistanceKm);
  const km = shore?.km ?? (neighbor?.item.state === named ? neighbor.km : undefined);
  if (km === undefined) return undefined;
  return {
    state: named,
    method: "name",
    distanceKm: km,
    reason: `Its name says ${named}, which is ${inKm(km)} away.`,
    doubt: `By its position alone it would be in ${placed.state}.`,
  };
}

/** For a station that went to an ocean: the state that a slightly longer reach would have given it. */
function justBeyondReach(position: Position, { atlas, maxDistanceKm, nearestTrusted }: Evidence): string | undefined {
  if (maxDistanceKm === 0) return undefined;
  const shore = atlas.nearestShore(position, NEARLY_AS_NEAR * Math.min(maxDistanceKm, COASTAL_WATERS_KM));
  if (shore) return `The ${shore.state} shore is only ${inKm(shore.km)} away.`;
  const { item, km = 0 } = nearestTrusted(position, NEARLY_AS_NEAR * maxDistanceKm) ?? {};
  return item && `${item.name || item.id} (${item.state}) is only ${inKm(km)} away.`;
}

function doubtsOn(
  placed: Placement,
  position: Position,
  isBuoy: boolean,
  evidence: Evidence,
): (string | false | undefined)[] {
  const { atlas, maxDistanceKm, nearestTrusted } = evidence;
  const { state, method } = placed;
  if (method === "polygon") {
    const border = atlas.nearestShore(position, NEAR_BORDER_KM, (other) => other !== state);
    const neighbor = nearestTrusted(position, SAME_PLACE_KM)?.item;
    return [
      border && `It is only ${inKm(border.km)} from ${border.state}.`,
      !border &&
        neighbor &&
        neighbor.state !== state &&
        `${neighbor.name || neighbor.id}, beside it, is listed in ${neighbor.state}.`,
      isBuoy && "It is named as a buoy but lies inland, so its position may be wrong.",
    ];
  }
  if (method !== "nearest" && method !== "shore") return [];
  const ownKm = atlas.nearestShore(position, Number.POSITIVE_INFINITY, (other) => other === state)?.km ?? 0;
  const reach = Math.max(ownKm + NEAR_BORDER_KM, ownKm * NEARLY_AS_NEAR);
  const rival = atlas.nearestShore(position, reach, (other) => other !== state);
  const neighbor = nearestTrusted(position, maxDistanceKm)?.item;
  return [
    rival && `The ${rival.state} shore is ${inKm(rival.km)} away.`,
    !rival && neighbor && neighbor.state !== state && `The nearest trusted station is in ${neighbor.state}.`,
  ];
}

export function placeStation(station: StationToPlace, evidence: Evidence): Placement {
  const placed = placeByPosition(station, evidence);
  const { ownState } = station;
  const position = positionOf(station);
  if (!position) {
    return ownState
      ? { state: ownState, method: "name", reason: `No position, but its rows say ${ownState}.` }
      : placed;
  }
  const named = ownState ? { state: ownState, isSure: true } : stateInName(station.name);
  const decided = named && byName(named.state, position, placed, evidence);
  if (decided) return decided;
  const isBuoy = isNamedBuoy(station.name);
  if (placed.method === "ocean") {
    // A buoy goes to its ocean however near the coast, so no reach decided.
    const doubt = isBuoy ? undefined : justBeyondReach(position, evidence);
    return doubt ? { ...placed, doubt } : placed;
  }
  // If the name gives the same state, a near border or a neighbour raises no doubt.
  if (!placed.state || (named?.state === placed.state && !isBuoy)) return placed;
  const doubts = [
    named?.isSure && named.state !== placed.state && `Its name says ${named.state}.`,
    ...doubtsOn(placed, position, isBuoy, evidence),
  ];
  return doubts.some(Boolean) ? { ...placed, doubt: doubts.filter(Boolean).join(" ") } : placed;
}
