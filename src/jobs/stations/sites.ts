// Where the gauges stand, for the estimate between them. It takes any gauge with a position, in any state or country.
import { REACH_KM } from "../../estimate/field.js";
import { positionOf } from "../../geo/atlas.js";
import { distanceKm } from "../../geo/nearest.js";
import { PointTree, type Vector, vectorOf } from "../../geo/point-tree.js";
import type { Site } from "../../geo/region.js";
import { once } from "../../once.js";
import type { Station } from "../../stations/station.js";
import type { Descriptions } from "./geo-stage.js";
import type { Stations } from "./load.js";

/** Related ids that are listed this near each other are one site. */
const SAME_SITE_KM = 10;

export interface Sites {
  /** The groups of ids whose days the scan must keep. */
  groups: string[];
  /** Whether a site is within reach of any of the places. */
  isNear(site: Site): boolean;
  /** By the list, or else by the station's own rows, or else by a related id. */
  siteOf(id: string, descriptions: Descriptions): Site | undefined;
}

function hasPosition<Given extends Omit<Station, "id">>(station: Given | undefined): station is Given & Site {
  return positionOf(station ?? {}) !== undefined;
}

export function sitesNear(places: readonly Vector[], { dataset, list, overrides }: Stations): Sites {
  const { groupOf } = dataset.ids;
  const tree = new PointTree(places);
  const isNear = (site: Site): boolean => tree.nearest(vectorOf(site), 1, REACH_KM).length > 0;
  const listed = [...list.us, ...(list.abroad ?? [])].filter(hasPosition);
  const byId = new Map(listed.map((station) => [station.id, station]));
  // The dataset knows when related ids share their state. Given each site in place of a state, it tells the same of sites.
  const matcher = once(() => {
    const ofGroup = new Map(listed.map((station) => [groupOf(station.id), station]));
    const us = listed.map((station) => {
      const related = ofGroup.get(groupOf(station.id))!;
      return { ...station, state: distanceKm(station, related) <= SAME_SITE_KM ? related.id : station.id };
    });
    return dataset.createMatcher({ us, foreign: new Map() }, new Map())();
  });
  return {
    groups: listed.filter(isNear).map(({ id }) => groupOf(id)),
    isNear,
    siteOf(id, descriptions) {
      if (overrides.has(id) && overrides.get(id) === undefined) return undefined;
      const own = descriptions.get(id);
      return byId.get(id) ?? (hasPosition(own) ? own : byId.get(matcher()(id).state ?? ""));
    },
  };
}
