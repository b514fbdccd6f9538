// Tells of the stations whose readings went to no state or region, and what to do about them.
import { sum } from "d3-array";
import { InputError } from "../../errors.js";
import type { PartReport } from "../../input/scanner.js";
import type { Recorded } from "../../ranking/assign.js";
import { counted, sampled } from "../../wording.js";
import { isPlacedUnasked, type Stations } from "../stations/load.js";
import type { Placed } from "../stations/placing.js";
import type { RankOptions } from "./types.js";

/** What a run has read, and where each station went. */
export interface Read {
  stations: Stations;
  placed: Placed;
  recorded: Recorded[];
  reports: PartReport[];
}

const ANYWHERE = "--regions stations ranks each gauge on its own, in any country.";

/** Some stations, what they have in common, and the remedy. */
type Reason = [stations: Recorded[], fault: string, remedy: string];

function reasonsOf({ stations, recorded, placed }: Read, options: RankOptions): Reason[] {
  const having = (...outcomes: string[]): Recorded[] =>
    recorded.filter(({ id }) => {
      const found = placed.match(id);
      return found.state === undefined && outcomes.includes(found.outcome);
    });
  const { dataset, hasList, list } = stations;
  if (!isPlacedUnasked(stations)) {
    const inferring = options.inferStates ? "" : ", and --infer-states places those whose rows give a position";
    return [[having("unknownStation"), "that the list lacks", `A list from the same year may have them${inferring}.`]];
  }
  const listed = sampled([...list.us.slice(0, 4).map(({ id }) => id), ...list.foreign.keys()].slice(0, 4), 3);
  const unlisted =
    dataset.name === "table"
      ? `Write each id as the list does: ${listed}.`
      : "A list from the same year may have them.";
  const isOverridden = ({ id }: Recorded): boolean => stations.overrides.has(id);
  return [
    [
      // Of NOAA's files most rows are foreign, and nobody expects otherwise.
      dataset.name === "table" ? having("foreign") : [],
      "outside the US",
      `If that is wrong, check that western longitudes are negative. ${ANYWHERE}`,
    ],
    [hasList ? having("unknownStation") : [], "that the list lacks", unlisted],
    [
      having("untagged", ...(hasList ? [] : ["unknownStation"])).filter((record) => !isOverridden(record)),
      "without a usable position",
      `Give ${hasList ? "the list their" : "them a station list, or columns of"} lat and lon in degrees. ${ANYWHERE}`,
    ],
  ];
}

function told([stations, fault, remedy]: Reason): string {
  const ids = stations.map(({ id }) => id).sort();
  return `${counted(ids.length, "station")} ${fault} (${sampled(ids, 3)}). ${remedy}`;
}

export function unplacedWarnings(inputs: Read, options: RankOptions): string[] {
  return reasonsOf(inputs, options).flatMap((reason) => {
    const rows = sum(reason[0], (record) => record.rows + record.rowsOutsideYears);
    return reason[0].length > 0 ? `Left out ${counted(rows, "row")} from ${told(reason)}` : [];
  });
}

/** The error of a run in which no station got a state or a region. */
export function nonePlaced(inputs: Read, untagged: number, options: RankOptions): InputError {
  const { stations, recorded, placed } = inputs;
  const ids = sampled(recorded.map(({ id }) => id).sort(), 3);
  const opening = `No reading matches ${options.regions ? "a station in a region" : "a US station with a state"}.`;
  if (
    !options.regions &&
    recorded.every(({ id }) => (placed.match(id) as { outcome?: string }).outcome === "foreign")
  ) {
    const slip = stations.dataset.name === "table" ? " If they are in the US, make their longitudes negative." : "";
    return new InputError(`${opening} All stations lie outside the US: ${ids}. ${ANYWHERE}${slip}`);
  }
  const reasons = isPlacedUnasked(stations) ? reasonsOf(inputs, options).filter(([some]) => some.length > 0) : [];
  if (reasons.length > 0)
    return new InputError([opening, ...reasons.map((reason) => `The recordings have ${told(reason)}`)].join(" "));
  const tagged = stations.list.us.filter(({ state }) => state).map(({ id }) => id);
  const remedy =
    untagged > 0 && !options.inferStates
      ? `${counted(untagged, "station")} with readings had no state tag: try --infer-states.`
      : `Check that the two inputs belong together${options.inferStates ? "" : ", or try --infer-states"}.`;
  return new InputError(
    `${opening} Ids in the recordings: ${ids}. Tagged US ids in the station list: ${sampled(tagged, 3) || "none"}. ${remedy}`,
  );
}
