import type { Overrides, Station } from "../stations/station.js";
import { type Atlas, positionOf } from "./atlas.js";
import { placeStation } from "./decide.js";
import { indexPoints, type NearestLookup } from "./nearest.js";
import type { Evidence, Placement, TrustedStation } from "./place.js";
import { BASIN_NAMES } from "./waters.js";

export type StationPlacement = Pick<Station, "id" | "name" | "lat" | "lon"> & Placement;

/** A tagged station that lies neither in nor just off its state. It keeps its tag, but is nobody's neighbour. */
export interface Contradiction extends TrustedStation {
  /** Where it does lie: "in NJ", "in the Gulf of Mexico". */
  found: string;
  atSea: boolean;
}

export interface TagCheck {
  nearest: NearestLookup<TrustedStation>;
  contradictions: Contradiction[];
}

function contradiction(station: TrustedStation, atlas: Atlas): Contradiction {
  const state = atlas.stateAt(station);
  if (state) return { ...station, found: `in ${state.code}`, atSea: false };
  const surface = atlas.surfaceAt(station);
  if ("name" in surface) return { ...station, found: `in ${surface.name}`, atSea: false };
  const water = surface.kind === "lakes" ? "the Great Lakes" : (BASIN_NAMES[surface.basin ?? ""] ?? "another sea");
  return { ...station, found: `in ${water}`, atSea: true };
}

/** Finds the tagged stations that can serve as neighbours, and those whose tag contradicts their position. */
export function checkTags(stations: readonly Station[], atlas: Atlas, overrides: Overrides = new Map()): TagCheck {
  const trusted = new Map<number, TrustedStation>();
  const contradictions: Contradiction[] = [];
  for (const station of stations) {
    const position = station.state ? positionOf(station) : undefined;
    if (!position) continue;
    const { id } = station;
    const state = overrides.has(id) ? overrides.get(id) : station.state;
    if (!state) continue;
    const tagged = { id, name: station.name, state, lat: position.lat, lon: position.lon };
    // Keep one station for each spot, to the metre. The first would always win, and the rest only slow the search.
    const spot = Math.round(position.lat * 1e5) * 4e7 + Math.round(position.lon * 1e5);
    if (!atlas.belongsTo(position, state)) {
      if (!overrides.has(id)) contradictions.push(contradiction(tagged, atlas));
    } else if (!trusted.has(spot)) trusted.set(spot, tagged);
  }
  return { nearest: indexPoints([...trusted.values()]), contradictions };
}

export function overridden({ state: tag, mayBeAbroad }: Station, state: string | undefined): Placement {
  if (state === undefined) return { method: "unassigned", reason: "The overrides file leaves it without a state." };
  // Only NOAA's lists state the country.
  const listed = mayBeAbroad ? "the list says" : "NOAA's tag is";
  return { state, method: "override", reason: `Set by the overrides file${tag ? `; ${listed} ${tag}` : ""}.` };
}

export function inferStationStates(
  stations: readonly Station[],
  atlas: Atlas,
  maxDistanceKm: number,
  overrides: Overrides = new Map(),
): { placements: StationPlacement[]; contradictions: Contradiction[]; evidence: Evidence } {
  const { nearest, contradictions } = checkTags(stations, atlas, overrides);
  const evidence: Evidence = { atlas, maxDistanceKm, nearestTrusted: (from, maxKm) => nearest(from, { maxKm })[0] };

  const decide = (station: Station): Placement => {
    const { id } = station;
    const state = overrides.get(id);
    if (state !== undefined || station.state) return overridden(station, state);
    const placement = placeStation(station, evidence);
    // An audit that comes back as overrides has an empty state on every unassigned row. Those keep their own reason.
    return overrides.has(id) && placement.state ? overridden(station, undefined) : placement;
  };

  const placements = stations
    .filter((station) => !station.state || (overrides.size > 0 && overrides.has(station.id)))
    .map((station): StationPlacement => {
      const { id, name, lat, lon } = station;
      return { id, name, lat, lon, ...decide(station) };
    });
  return { placements, contradictions, evidence };
}
