// Hides each tagged station's tag in turn, infers its state without neighbours nearer than 5 km, and lists the misses.
// Usage: npx tsx scripts/check-inference.ts [LOCATIONS]

import { pathToFileURL } from "node:url";
import { createAtlas, positionOf } from "../src/geo/atlas.js";
import { placeStation } from "../src/geo/decide.js";
import { checkTags } from "../src/geo/infer.js";
import { DEFAULT_MAX_DISTANCE_KM, type Evidence, isNamedBuoy, type Placement } from "../src/geo/place.js";
import { loadGeography } from "../src/geo/read-outlines.js";
import { loadStations } from "../src/jobs/stations/load.js";
import { textTable } from "../src/report/text-table.js";
import type { Station } from "../src/stations/station.js";
import { realData } from "./real-data.js";

const HIDDEN_KM = 5;
const NEAR_LAND_KM = 22;

interface Trial {
  station: Station;
  placement: Placement;
}

/** One trial for each tagged station that is on land, anyone's, or within 22 km of a state. */
export async function hideEachTag(locations: string): Promise<Trial[]> {
  const { us } = (await loadStations(locations, {})).list;
  const atlas = createAtlas(await loadGeography());
  const { nearest } = checkTags(us, atlas);
  const evidence: Evidence = {
    atlas,
    maxDistanceKm: DEFAULT_MAX_DISTANCE_KM,
    nearestTrusted: (from, maxKm) => nearest(from, { maxKm, accept: (_, km) => km >= HIDDEN_KM })[0],
  };
  return us.flatMap((station) => {
    const position = station.state ? positionOf(station) : undefined;
    const counts =
      position &&
      (atlas.stateAt(position) ||
        atlas.surfaceAt(position).kind === "foreign" ||
        atlas.nearestShore(position, NEAR_LAND_KM));
    return counts ? [{ station, placement: placeStation(station, evidence) }] : [];
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]!).href) {
  const trials = await hideEachTag(process.argv[2] ?? realData("stations/isd-history.csv"));
  const misses = trials.filter(({ station, placement }) => station.state !== placement.state);
  const table = textTable<Trial>(
    [
      ["Station", "left", ({ station }) => station.id],
      ["Name", "left", ({ station }) => station.name.slice(0, 32)],
      ["Tag", "left", ({ station }) => station.state!],
      ["Inferred", "left", ({ placement }) => placement.state ?? "-"],
      ["Reason", "left", ({ placement }) => placement.reason],
    ],
    misses,
  );
  const rate = (some: readonly Trial[]): string => {
    const hits = some.filter(({ station, placement }) => station.state === placement.state).length;
    return `${hits} of ${some.length} (${((100 * hits) / some.length).toFixed(2)}%)`;
  };
  // A buoy goes to its ocean by rule, so its tag cannot come back.
  const withoutBuoys = trials.filter(({ station }) => !isNamedBuoy(station.name));
  console.log(
    `${table}\nTags that came back: ${rate(trials)}. Without the stations named as buoys: ${rate(withoutBuoys)}.`,
  );
}
