// Wording that the text files, the terminal and the HTML report share.
import { min } from "d3-array";
import { UNSTORED } from "../datasets/dataset.js";
import { DATASETS } from "../datasets/registry.js";
import { goesByName } from "../geo/places/names.js";
import type { RankResult, RankSettings } from "../jobs/rank/types.js";
import { LEAST_YEARS } from "../ranking/long-run.js";
import type { RankedState } from "../ranking/ranked-state.js";
import type { RowOutcomes } from "../ranking/row-outcomes.js";
import { grouped, sampled, yearsPhrase } from "../wording.js";

export function unitPhrase({ units, per }: Pick<RankSettings, "units" | "per">): string {
  return `${units === "mm" ? "millimetres" : "inches"} per ${per}`;
}

const OUTCOME_PHRASES: Readonly<Record<keyof RowOutcomes, string>> = {
  used: "used",
  missing: "missing",
  duplicate: "duplicate",
  foreign: "foreign",
  untagged: "untagged",
  unknownStation: "unknown station",
  malformed: "malformed",
  outsideYears: "outside --years",
  outsideRegions: "outside the regions",
  rejected: "rejected by the gauge method",
  flagged: "with a quality flag",
  multiDay: "of totals over several days",
  otherElement: "of other elements than rain",
};

const LISTED_IF_ANY: readonly string[] = ["outsideYears", "outsideRegions", "rejected", ...UNSTORED];

/** The outcomes worth listing: some only when they occur. */
export function listedOutcomes({ rows, dataset, settings }: RankResult): { phrase: string; count: number }[] {
  const phrases = { ...OUTCOME_PHRASES, missing: DATASETS[dataset].terms.missing };
  if (settings.method === "interpolated") {
    phrases.rejected = "rejected by the screening of gauges";
    phrases.outsideRegions = "too far from the regions";
  } else if (settings.method !== "gauge") phrases.rejected = "from years without rain";
  if (dataset === "table") Object.assign(phrases, { untagged: "without a state", foreign: "outside the US" });
  if (settings.customRegions) phrases.untagged = "without a position";
  // Every station has a place in its own ranking.
  const areAlone = settings.regionKind === "stations";
  if (areAlone) phrases.untagged = "left out by the overrides";
  const listedIfAny = areAlone ? [...LISTED_IF_ANY, "foreign", "untagged", "unknownStation"] : LISTED_IF_ANY;
  return (Object.keys(OUTCOME_PHRASES) as (keyof RowOutcomes)[])
    .filter((outcome) => rows[outcome] > 0 || !listedIfAny.includes(outcome))
    .map((outcome) => ({ phrase: phrases[outcome], count: rows[outcome] }));
}

type Ranked = Pick<RankSettings, "customRegions" | "regionKind">;

const NOUNS = {
  states: { noun: "state", Noun: "State", nouns: "states", Nouns: "States" },
  counties: { noun: "county", Noun: "County", nouns: "counties", Nouns: "Counties" },
  points: { noun: "place", Noun: "Place", nouns: "places", Nouns: "Places" },
  stations: { noun: "station", Noun: "Station", nouns: "stations", Nouns: "Stations" },
  regions: { noun: "region", Noun: "Region", nouns: "regions", Nouns: "Regions" },
};

/** What is ranked. */
export function nounOf({ customRegions, regionKind }: Ranked): typeof NOUNS.states {
  if (regionKind === "counties" || regionKind === "points" || regionKind === "stations") return NOUNS[regionKind];
  return customRegions ? NOUNS.regions : NOUNS.states;
}

export function labelOf({ state, name }: RankedState, { regionKind }: Ranked): string {
  return goesByName(regionKind) ? name : state;
}

/** Those whose long-run rank may be the best, the likeliest first. Empty when the record is too short to say. */
export function couldBeFirst(ranking: readonly RankedState[]): RankedState[] {
  const best = min(ranking, ({ rankLow }) => rankLow ?? undefined);
  return ranking.filter(({ rankLow }) => rankLow === best).sort((a, b) => a.longRun! - b.longRun!);
}

/** One sentence on what the years support. */
export function supportLine({ ranking, years, settings }: RankResult, nameOf?: (state: string) => string): string {
  const names = couldBeFirst(ranking).map((row) => nameOf?.(row.state) ?? labelOf(row, settings));
  const { noun, nouns } = nounOf(settings);
  if (names.length === 0) {
    const lack = years.length < LEAST_YEARS ? "" : `No ranked ${noun} has three years of every month. `;
    return `${lack}This is the weather of ${yearsPhrase(years)}, not the climate: other years would give another order. A long-run rank needs three years or more.`;
  }
  const span = `From these ${years.length} years`;
  if (names.length === 1) return `${span}, only ${names[0]} could be first by difference in the long run.`;
  const listed = sampled(names, 15, names.some((name) => name.includes(",")) ? "; " : ", ");
  return `${span}, any of ${grouped(names.length)} ${nouns} could be first by difference in the long run: ${listed}.`;
}
