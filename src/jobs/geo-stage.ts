import { type Contradiction, inferStationStates, type StationPlacement } from "../geo/infer.js";
import { type IdParts, partsOf } from "../stations/station.js";
import type { Stations } from "./load-stations.js";
import { DEFAULTS, type GeoOptions } from "./options.js";

/** What was decided for one station, and why. */
export interface Decision extends IdParts, StationPlacement {}

export interface Inference {
  /** One for each untagged or overridden station, in the order given. */
  decisions: Decision[];
  contradictions: Contradiction[];
}

export async function runGeoStage(stations: Stations, options: GeoOptions): Promise<Inference> {
  const { dataset, list, overrides } = stations;
  const maxDistanceKm = options.maxDistanceKm ?? DEFAULTS.maxDistanceKm;
  const { placements, contradictions } = inferStationStates(list.us, await stations.atlas(), maxDistanceKm, overrides);
  return { decisions: placements.map((placed) => ({ ...partsOf(placed.id, dataset.ids), ...placed })), contradictions };
}
