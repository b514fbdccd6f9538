// Where each station's readings go: to a state, or to one of the user's regions.
import { positionOf } from "../../geo/atlas.js";
import { NEAR_BORDER_KM } from "../../geo/decide.js";
import { overridden } from "../../geo/infer.js";
import { inKm, type Placement, unassigned, whyNoPosition } from "../../geo/place.js";
import { OUTSIDE, placeInRegions } from "../../geo/place-in-regions.js";
import type { NameOf } from "../../geo/places/names.js";
import { throwIfInterrupted } from "../../progress.js";
import type { Terrain } from "../../ranking/interpolated/method.js";
import type { Selection } from "../../recordings/store.js";
import { type Match, partsOf, type Station } from "../../stations/station.js";
import { counted, sampled } from "../../wording.js";
import { DEFAULTS } from "../options/options.js";
import type { RankOptions } from "../rank/types.js";
import {
  contradicts,
  type Decision,
  type Descriptions,
  FROM_OWN_ROWS,
  type Inference,
  isAtHome,
  startGeoStage,
} from "./geo-stage.js";
import { isPlacedUnasked, type Stations } from "./load.js";

export interface Placed {
  match(id: string): Match;
  /** The same without inference. Absent for the user's regions, where every station is placed by its position. */
  matchByList?: (id: string) => Match;
  inference: Inference | undefined;
  /** For the interpolated method. */
  terrain?: Terrain;
  /** Set where each station is a region of its own. */
  alone?: { sites: ReadonlyMap<string, Station>; nameOf: NameOf };
  warnings: string[];
}

export interface Placing {
  /** Whose days the scan must keep. */
  selection: Selection;
  /** Work that can run beside the scan. */
  ready: Promise<unknown>;
  /** Takes the ids that have rows, in order, and what those rows say. */
  finish(ids: readonly string[], descriptions: Descriptions): Promise<Placed>;
}

export function placeInStates(stations: Stations, options: RankOptions): Placing {
  const { dataset, list, overrides } = stations;
  const infers = options.inferStates || isPlacedUnasked(stations);
  const groups = [...list.us.map(({ id }) => id), ...overrides.keys()].map(dataset.ids.groupOf);
  const ready = throwIfInterrupted(options.signal).then(() => (infers ? startGeoStage(stations, options) : undefined));
  return {
    selection: { groups, described: infers ? "us" : undefined },
    ready,
    async finish(_, descriptions) {
      const inference = (await ready)?.(descriptions);
      const decided = new Map(inference?.decisions.map(({ id, state }) => [id, state]));
      const matcher = dataset.createMatcher(list, overrides);
      const [byList, byAll] = [
        matcher(),
        matcher(new Map([...decided].flatMap(([id, state]) => (state ? [[id, state]] : [])))),
      ];

      // A number may have been given to a new station far away, so a related id must not overrule a station's own rows.
      const disowning = async (match: (id: string) => Match): Promise<Set<string>> => {
        const ids = new Set<string>();
        for (const [id, own] of descriptions) {
          const found = match(id);
          if (
            found.state &&
            found.isBorrowed &&
            found.state !== own.state &&
            contradicts(own, found.state, await stations.atlas())
          )
            ids.add(id);
        }
        return ids;
      };
      const [ofList, ofAll] = [await disowning(byList), await disowning(byAll)];
      const match = (id: string): Match => {
        const found: Match = ofAll.has(id) ? { outcome: "unknownStation" } : byAll(id);
        if (found.state !== undefined) return found;
        if (decided.has(id)) return { outcome: "untagged" };
        const own = infers ? descriptions.get(id) : undefined;
        if (!own) return found;
        // A table of one's own names no country. A position that got no state is then abroad.
        const isAbroad = dataset.name === "table" && positionOf(own) !== undefined;
        return isAbroad || isAtHome(own, options) === false ? { outcome: "foreign" } : found;
      };
      const moved = [...ofAll].sort().map((id) => `${id} is not in ${byAll(id).state}`);
      const warning = `Left out ${counted(moved.length, "station")} whose own rows lie far from the listed station with the same number: ${sampled(moved, 3)}. --infer-states places them from their rows.`;
      return {
        match,
        matchByList: (id) => (ofList.has(id) ? { outcome: "unknownStation" } : byList(id)),
        inference,
        warnings: moved.length > 0 && !infers ? [warning] : [],
      };
    },
  };
}

export async function placeInOwnRegions(stations: Stations, options: RankOptions): Promise<Placing> {
  const { dataset, list, overrides } = stations;
  const atlas = await stations.atlas();
  const place = (station: Station): Placement => {
    if (overrides.has(station.id)) return overridden(station, overrides.get(station.id));
    const position = positionOf(station);
    return position
      ? placeInRegions(position, atlas, options.maxDistanceKm ?? DEFAULTS.maxDistanceKm)
      : unassigned(whyNoPosition(station));
  };
  const listed = new Map(list.us.map((station) => [station.id, station]));
  const tagged = list.us.map((station) => ({ ...station, state: place(station).state }));
  const groups = [...tagged.filter(({ state }) => state).map(({ id }) => id), ...overrides.keys()].map(
    dataset.ids.groupOf,
  );

  const decide = (id: string, descriptions: Descriptions): { decision: Decision; isOutside: boolean }[] => {
    const [station, own] = [listed.get(id), descriptions.get(id)];
    const fromRows = own && positionOf(own) && !positionOf(station ?? {});
    const site = fromRows ? { ...own, id, state: undefined } : station;
    if (!site) return [];
    const placed = place(site);
    const border =
      placed.method === "polygon" &&
      atlas.nearestShore(positionOf(site)!, NEAR_BORDER_KM / 2, (other) => other !== placed.state);
    const doubt = border ? { doubt: `It is only ${inKm(border.km)} from ${atlas.nameOf(border.state)}.` } : {};
    const { name, lat, lon } = site;
    const reason = (fromRows ? FROM_OWN_ROWS : "") + placed.reason;
    const decision = { ...partsOf(id, dataset.ids), id, name, lat, lon, ...placed, reason, ...doubt };
    return [{ decision, isOutside: placed === OUTSIDE }];
  };

  return {
    selection: { groups, described: "anywhere" },
    ready: Promise.resolve(),
    async finish(ids, descriptions) {
      const decided = ids.flatMap((id) => decide(id, descriptions));
      const decisions = decided.map(({ decision }) => decision);
      const byId = new Map(decided.map((entry) => [entry.decision.id, entry]));
      const byList = dataset.createMatcher({ us: tagged, foreign: new Map() }, overrides)();
      const match = (id: string): Match => {
        const { decision, isOutside } = byId.get(id) ?? {};
        if (decision?.state !== undefined) return { state: decision.state };
        if (decision) return { outcome: isOutside ? "outsideRegions" : "untagged" };
        const found = byList(id);
        return found.state === undefined ? { outcome: "unknownStation" } : found;
      };
      return { match, inference: { decisions, contradictions: [] }, warnings: [] };
    },
  };
}
