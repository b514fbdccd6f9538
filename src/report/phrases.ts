// Wording that the text files, the terminal and the HTML report share.
import type { RankSettings } from "../jobs/rank-types.js";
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
  missing: "missing (99.99)",
  duplicate: "duplicate",
  foreign: "foreign",
  untagged: "untagged",
  unknownStation: "unknown station",
  malformed: "malformed",
  outsideYears: "outside --years",
  rejected: "rejected by the gauge method",
};

/** The outcomes worth listing: the last two only when an option brought them about. */
export function listedOutcomes(rows: RowOutcomes): { phrase: string; count: number }[] {
  return (Object.keys(OUTCOME_PHRASES) as (keyof RowOutcomes)[])
    .filter((outcome) => rows[outcome] > 0 || !["outsideYears", "rejected"].includes(outcome))
    .map((outcome) => ({ phrase: OUTCOME_PHRASES[outcome], count: rows[outcome] }));
}
