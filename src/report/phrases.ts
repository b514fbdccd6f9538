// Wording that the text files, the terminal and the HTML report share.
import { UNSTORED } from "../datasets/dataset.js";
import { DATASETS } from "../datasets/registry.js";
import type { RankResult, RankSettings } from "../jobs/rank-types.js";
import type { RowOutcomes } from "../ranking/assign.js";

export function unitPhrase({ units, per }: Pick<RankSettings, "units" | "per">): string {
  return `${units === "mm" ? "millimetres" : "inches"} per ${per}`;
}

/** "2006-2009", "2006, 2008". */
export function yearsPhrase(years: readonly number[]): string {
  const spans: [number, number][] = [];
  for (const year of years) {
    const last = spans.at(-1);
    if (last?.[1] === year - 1) last[1] = year;
    else spans.push([year, year]);
  }
  return spans.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`)).join(", ");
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
  if (settings.method !== "gauge") phrases.rejected = "from years without rain";
  if (settings.customRegions) phrases.untagged = "without a position";
  return (Object.keys(OUTCOME_PHRASES) as (keyof RowOutcomes)[])
    .filter((outcome) => rows[outcome] > 0 || !LISTED_IF_ANY.includes(outcome))
    .map((outcome) => ({ phrase: phrases[outcome], count: rows[outcome] }));
}

/** What is ranked. */
export function nounOf({ customRegions }: Pick<RankSettings, "customRegions">): { noun: string; Noun: string } {
  return customRegions ? { noun: "region", Noun: "Region" } : { noun: "state", Noun: "State" };
}
