// A list of one's own need not say which country a gauge is in. Its position then does.
import { type Atlas, positionOf } from "../../geo/atlas.js";
import { DEFAULT_MAX_DISTANCE_KM, placeByPosition } from "../../geo/place.js";
import type { Station, StationList } from "../../stations/station.js";

/** Takes out the stations that lie outside the US, whatever their state: WA may be in Australia. */
export function withoutAbroad(list: StationList, atlas: Atlas): StationList {
  const evidence = { atlas, maxDistanceKm: DEFAULT_MAX_DISTANCE_KM, nearestTrusted: () => undefined };
  const isAbroad = (station: Station): boolean => {
    if (!station.mayBeAbroad || !positionOf(station)) return false;
    const { method } = placeByPosition(station, evidence);
    return method === "unassigned" || method === "ocean";
  };
  const abroad = new Set(list.us.filter(isAbroad));
  return {
    ...list,
    us: list.us.filter((station) => !abroad.has(station)),
    foreign: new Map([...list.foreign, ...[...abroad].map(({ id }) => [id, "abroad"] as const)]),
    abroad: list.abroad && [...list.abroad, ...abroad],
  };
}
