// Gives stations their states: first from the list, and then with what their own rows say.
import { type Atlas, positionOf } from "../../geo/atlas.js";
import { placeStation } from "../../geo/decide.js";
import { type Contradiction, inferStationStates, overridden, type StationPlacement } from "../../geo/infer.js";
import type { Description } from "../../stations/description.js";
import { postalCode, TERRITORIES } from "../../stations/states.js";
import { type IdParts, type Match, partsOf, type Station } from "../../stations/station.js";
import { compareText } from "../../wording.js";
import { DEFAULTS, type GeoOptions } from "../options/options.js";
import type { Stations } from "./load.js";

/** What was decided for one station, and why. */
export interface Decision extends IdParts, StationPlacement {}

export interface Inference {
  /** One for each untagged or overridden station, and for each that is placed from its own rows. */
  decisions: Decision[];
  contradictions: Contradiction[];
}

export type Descriptions = ReadonlyMap<string, Description>;

/** Takes what the recordings say of their stations. */
export type GeoStage = (descriptions: Descriptions) => Inference;

export const FROM_OWN_ROWS = "Placed from its own rows. ";

/** Undefined where the rows name no country. */
export function isAtHome({ country }: Description, { territories }: GeoOptions): boolean | undefined {
  return country === undefined ? undefined : country === "US" || (territories === true && country in TERRITORIES);
}

function ownStateOf({ state, country }: Description): string | undefined {
  return postalCode(state ?? TERRITORIES[country ?? ""] ?? "");
}

/** Whether a station's own rows put it somewhere else than in a state. */
export function contradicts(own: Description, state: string, atlas: Atlas): boolean {
  const position = positionOf(own);
  if (position && atlas.belongsTo(position, state)) return false;
  if (position && (atlas.stateAt(position) || atlas.surfaceAt(position).kind === "foreign")) return true;
  return (ownStateOf(own) ?? state) !== state || (own.country ?? "US") !== "US";
}

/** Does at once all that needs only the list. */
export async function startGeoStage(stations: Stations, options: GeoOptions): Promise<GeoStage> {
  const { dataset, list, overrides } = stations;
  const atlas = await stations.atlas();
  const { placements, contradictions, evidence } = inferStationStates(
    list.us,
    atlas,
    options.maxDistanceKm ?? DEFAULTS.maxDistanceKm,
    overrides,
  );

  const reconsider = (station: Station, own: Description): StationPlacement => {
    const { id, name } = station;
    const site = positionOf(station) || !positionOf(own) ? station : own;
    const placement = placeStation({ ...site, name, ownState: ownStateOf(own) }, evidence);
    return {
      id,
      name,
      lat: site.lat,
      lon: site.lon,
      ...placement,
      reason: (site === own ? FROM_OWN_ROWS : "") + placement.reason,
    };
  };

  const placeUnlisted = (id: string, own: Description, byList: Match): StationPlacement[] => {
    const site = { id, name: own.name, lat: own.lat, lon: own.lon };
    if (overrides.has(id)) return [{ ...site, ...overridden(site, overrides.get(id)) }];
    const isSettled =
      byList.state !== undefined && (byList.state === own.state || !contradicts(own, byList.state, atlas));
    const atHome = isAtHome(own, options);
    if (isSettled || list.foreign.get(id) || atHome === false) return [];
    const placement = placeStation({ ...own, ownState: ownStateOf(own), mayBeAbroad: !atHome }, evidence);
    // A buoy of no known country is not a US station.
    if (!atHome && (!placement.state || placement.method === "ocean")) return [];
    return [{ ...site, ...placement, reason: FROM_OWN_ROWS + placement.reason }];
  };

  return (descriptions) => {
    let all = placements;
    if (descriptions.size > 0) {
      const listed = new Map(list.us.map((station) => [station.id, station]));
      const byList = dataset.createMatcher(list, overrides)();
      all = [
        ...placements.map((placed) => {
          const own = descriptions.get(placed.id);
          return own && !overrides.has(placed.id) ? reconsider(listed.get(placed.id)!, own) : placed;
        }),
        ...[...descriptions].flatMap(([id, own]) => (listed.has(id) ? [] : placeUnlisted(id, own, byList(id)))),
      ].sort((a, b) => compareText(a.id, b.id));
    }
    return { decisions: all.map((placed) => ({ ...partsOf(placed.id, dataset.ids), ...placed })), contradictions };
  };
}
