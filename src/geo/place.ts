// The rules that give one station a state. docs/geo.md has the reason for each.
import type { Position, Station } from "../stations/station.js";
import { type Atlas, positionOf, type Surface } from "./atlas.js";
import type { Found } from "./nearest.js";
import type { Shore } from "./shore.js";
import { BASIN_NAMES } from "./waters.js";

export const PLACEMENT_METHODS = ["polygon", "nearest", "shore", "ocean", "name", "override", "unassigned"] as const;
export type PlacementMethod = (typeof PLACEMENT_METHODS)[number];

/** A tagged station that lies in or just off its own state. */
export interface TrustedStation extends Position {
  id: string;
  name: string;
  state: string;
}

export interface Placement {
  /** A postal code, PACIFIC, ATLANTIC or GULF. Absent when unassigned. */
  state?: string | undefined;
  method: PlacementMethod;
  /** The distance to the neighbour or the shore that decided. */
  distanceKm?: number;
  neighbor?: TrustedStation;
  /** The evidence, in plain words. */
  reason: string;
  /** What speaks against the decision, if anything. */
  doubt?: string;
}

export interface Site extends Pick<Station, "name" | "lat" | "lon" | "elevationM"> {
  /** Set for any point but a station that NOAA lists as US. Near a border it then gets no benefit of the doubt. */
  mayBeAbroad?: boolean | undefined;
}

export interface Evidence {
  atlas: Atlas;
  nearestTrusted(from: Position, maxKm: number): Found<TrustedStation> | undefined;
  maxDistanceKm: number;
}

export const DEFAULT_MAX_DISTANCE_KM = 50;
/** No platform or mast at sea is higher. */
const HIGHEST_AT_SEA_M = 150;
/** A position rounded to the minute can put a clifftop this far out to sea. */
const ROUNDING_KM = 2;
/** The foreign outlines are coarse, and overlap border rivers and harbours by about this much. */
const BORDER_KM = 0.5;
/** They also leave out land up to this far from them, such as a town on a border or on a lake. */
const FOREIGN_ERROR_KM = 5;
/** Twelve nautical miles, the territorial sea. Further out, a shore alone is no evidence. */
export const COASTAL_WATERS_KM = 22.2;
/** How many times nearer than the nearest station a shore must be to overrule it. */
const CLEARLY_NEARER = 2;

export function inKm(km: number): string {
  return km < 1 ? `${Math.max(10, Math.round(km * 100) * 10)} m` : `${km.toFixed(1)} km`;
}

export function unassigned(reason: string): Placement {
  return { method: "unassigned", reason };
}

/** NOAA also spells it BOUY. */
export function isNamedBuoy(name: string): boolean {
  return /B(?:UO|OU)Y(?!\p{L}{2})/iu.test(name);
}

export function whyNoPosition({ lat, lon }: Pick<Station, "lat" | "lon">): string {
  if (lat === undefined || lon === undefined) return "No position: the coordinates are blank.";
  if (lat === 0 && lon === 0) return "No position: 0,0 is a placeholder.";
  return `No position: ${lat},${lon} is a placeholder or out of range.`;
}

/** Places a station by its position alone. decide.ts then weighs its name and adds any doubts. */
export function placeByPosition(station: Site, evidence: Evidence): Placement {
  const { atlas, maxDistanceKm } = evidence;
  const position = positionOf(station);
  if (!position) return unassigned(whyNoPosition(station));

  const state = atlas.stateAt(position);
  if (state) return { state: state.code, method: "polygon", reason: `Inside ${state.name ?? state.code}.` };

  const surface = atlas.surfaceAt(position);
  if (surface.kind === "foreign") {
    const onBorder =
      !station.mayBeAbroad && atlas.nearestShore(position, BORDER_KM) && placeNearLand(position, evidence);
    return onBorder || unassigned(`On foreign land (${surface.name}).`);
  }
  const abroad = station.mayBeAbroad && placeAbroad(position, surface, atlas);
  if (abroad) return abroad;
  if (surface.kind === "lakes") return placeInLakes(position, evidence);
  if (surface.kind !== "sea") {
    return (
      placeNearLand(position, evidence) ??
      unassigned(`In ${surface.name}, outside the given boundaries and near none of them.`)
    );
  }

  const elevationM = station.elevationM ?? 0;
  if (elevationM > HIGHEST_AT_SEA_M && !atlas.nearestShore(position, ROUNDING_KM)) {
    return unassigned(`Impossible position: at sea, yet ${Math.round(elevationM)} m high.`);
  }
  const { basin } = surface;
  if (basin && isNamedBuoy(station.name)) {
    return { state: basin, method: "ocean", reason: `Named as a buoy, and in ${BASIN_NAMES[basin]}.` };
  }
  return placeNearLand(position, evidence) ?? placeAtSea(surface, maxDistanceKm);
}

/** The other country that a point outside the US is in or off, when the US outline is `homeKm` away. */
export function foreignClaim(position: Position, homeKm: number, atlas: Atlas): Shore | undefined {
  return atlas.nearestForeign(position, Math.max(homeKm, FOREIGN_ERROR_KM));
}

/** For a point that seems to be on the water near a state, but is on or off another country's land. */
function placeAbroad(position: Position, surface: Surface, atlas: Atlas): Placement | undefined {
  if (surface.kind === "home") return undefined;
  const home = atlas.nearestShore(position, surface.kind === "lakes" ? Number.POSITIVE_INFINITY : COASTAL_WATERS_KM);
  const foreign = home && foreignClaim(position, home.km, atlas);
  if (!foreign) return undefined;
  const basin = surface.kind === "sea" && foreign.km > FOREIGN_ERROR_KM ? surface.basin : undefined;
  const country = foreign.region.name;
  return basin
    ? { state: basin, method: "ocean", reason: `In ${BASIN_NAMES[basin]}, nearer to ${country} than to any state.` }
    : unassigned(`Outside every state, and in or off ${country}.`);
}

function byShore({ state, km }: Shore, reason: string): Placement {
  return { state, method: "shore", distanceKm: km, reason };
}

function placeInLakes(position: Position, { atlas, maxDistanceKm }: Evidence): Placement {
  const shore = maxDistanceKm > 0 ? atlas.nearestShore(position, Number.POSITIVE_INFINITY) : undefined;
  if (!shore) return unassigned("In the Great Lakes, which are no ocean, and the shore rule is turned off.");
  return byShore(shore, `In the Great Lakes, ${inKm(shore.km)} from the nearest US shore, which is in ${shore.state}.`);
}

function placeNearLand(position: Position, { atlas, nearestTrusted, maxDistanceKm }: Evidence): Placement | undefined {
  if (maxDistanceKm === 0) return undefined;
  const nearest = nearestTrusted(position, maxDistanceKm);
  const shore = atlas.nearestShore(position, Math.min(maxDistanceKm, COASTAL_WATERS_KM));
  if (!nearest) {
    const alone = `with no trusted station within ${maxDistanceKm} km`;
    return shore && byShore(shore, `${inKm(shore.km)} off the ${shore.state} shore, ${alone}.`);
  }
  const { item: neighbor, km } = nearest;
  const described = `${neighbor.name || neighbor.id} (${neighbor.state}), ${inKm(km)} away`;
  if (shore && shore.state !== neighbor.state && shore.km * CLEARLY_NEARER < km) {
    return byShore(
      shore,
      `${inKm(shore.km)} off the ${shore.state} shore, much nearer than the nearest trusted station, ${described}.`,
    );
  }
  const reason = `Outside every state; the nearest trusted station is ${described}.`;
  return { state: neighbor.state, method: "nearest", distanceKm: km, neighbor, reason };
}

function placeAtSea({ basin }: Surface & { kind: "sea" }, maxDistanceKm: number): Placement {
  if (!basin)
    return unassigned("In water that belongs to no basin, such as a European sea, the Arctic or the Indian Ocean.");
  const alone =
    maxDistanceKm > 0 ? `no trusted station within ${maxDistanceKm} km` : "the nearest-station rule turned off";
  return { state: basin, method: "ocean", reason: `In ${BASIN_NAMES[basin]}, with ${alone}.` };
}
