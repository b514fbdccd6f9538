import { amount } from "../csv.js";
import type { Contradiction } from "../geo/infer.js";
import { PLACEMENT_METHODS, type PlacementMethod } from "../geo/place.js";
import type { Audit, AuditedStation, RankResult } from "../jobs/rank/types.js";
import type { Decision } from "../jobs/stations/geo-stage.js";
import type { RankedState } from "../ranking/ranked-state.js";
import { counted, grouped } from "../wording.js";
import { unitPhrase } from "./phrases.js";
import { textTable } from "./text-table.js";

const METHOD_MEANINGS: Readonly<Record<PlacementMethod, string>> = {
  polygon: "inside the boundary",
  nearest: "the state of the nearest trusted station",
  shore: "the state of the nearest shore",
  ocean: "a buoy, or far out at sea",
  name: "the state in its own name, at a border or a coast",
  override: "set by --overrides",
  unassigned: "no usable position, or outside them all",
};

export function countByMethod(decisions: readonly Decision[], method: PlacementMethod): number {
  return decisions.filter((decision) => decision.method === method).length;
}

export function methodTable(decisions: readonly Decision[]): string {
  return textTable<PlacementMethod>(
    [
      ["Method", "left", (method) => method],
      ["Stations", "right", (method) => grouped(countByMethod(decisions, method))],
      ["Meaning", "left", (method) => METHOD_MEANINGS[method]],
    ],
    PLACEMENT_METHODS,
  );
}

export function stateTable(decisions: readonly Decision[]): string {
  const byState = new Map<string, Decision[]>();
  for (const decision of decisions) {
    if (decision.state && !byState.get(decision.state)?.push(decision)) byState.set(decision.state, [decision]);
  }
  const methods = PLACEMENT_METHODS.filter((method) => method !== "unassigned");
  return textTable<string>(
    [
      ["State", "left", (state) => state],
      ["Stations", "right", (state) => byState.get(state)!.length],
      ...methods.map(
        (method) => [method, "right", (state: string) => countByMethod(byState.get(state)!, method) || "."] as const,
      ),
    ],
    [...byState.keys()].sort(),
  );
}

export interface Effect {
  now: RankedState;
  without: RankedState | undefined;
}

/** Each state with and without the inferred stations. */
export function inferenceEffects(ranking: readonly RankedState[], { rankingWithout }: Audit): Effect[] {
  const without = new Map(rankingWithout.map((row) => [row.state, row]));
  return ranking.map((now) => ({ now, without: without.get(now.state) }));
}

function effectTable(effects: readonly Effect[]): string {
  return textTable<Effect>(
    [
      ["State", "left", ({ now }) => now.state],
      ["Rank with", "right", ({ now }) => now.rank ?? "-"],
      ["without", "right", ({ without }) => without?.rank ?? "-"],
      ["Difference with", "right", ({ now }) => amount(now.difference) || "-"],
      ["without", "right", ({ without }) => amount(without?.difference) || "-"],
      ["Readings added", "right", ({ now, without }) => grouped(now.readings - (without?.readings ?? 0))],
    ],
    effects,
  );
}

function contradictionTable(contradictions: readonly Contradiction[], heading: string): string {
  if (contradictions.length === 0) return "None.\n";
  return textTable<Contradiction>(
    [
      ["Station", "left", (row) => row.id],
      [heading, "left", (row) => row.state],
      ["Lies", "left", (row) => row.found],
      ["Lat", "right", (row) => amount(row.lat, 3)],
      ["Lon", "right", (row) => amount(row.lon, 3)],
      ["Name", "left", (row) => row.name],
    ],
    contradictions,
  );
}

/** The decisions to check by hand, those with the most readings first. */
function doubtTable(stations: readonly AuditedStation[]): string {
  const doubtful = stations.filter(({ doubt }) => doubt).sort((a, b) => (b.readings ?? 0) - (a.readings ?? 0));
  const table = textTable<AuditedStation>(
    [
      ["Station", "left", (row) => row.id],
      ["Name", "left", (row) => row.name],
      ["Placed in", "left", (row) => row.state ?? "-"],
      ["Readings", "right", (row) => grouped(row.readings ?? 0)],
      ["Doubt", "left", (row) => row.doubt!],
    ],
    doubtful,
  );
  return `Decisions to check: ${grouped(doubtful.length)}\n${doubtful.length > 0 ? `\n${table}` : ""}`;
}

const CONTRADICTIONS = {
  noaa:
    "Tagged stations whose tag contradicts their position\n" +
    "They keep their tag, but serve as nobody's neighbour. Either the tag or the position may be wrong; --overrides changes a tag.\n",
  own:
    "Stations whose state in the list contradicts their position\n" +
    "They keep that state, but serve as nobody's neighbour. Either the state or the position may be wrong; correct the list.\n",
};

export function auditText({ dataset, ranking, settings, gaugeless }: RankResult, audit: Audit): string {
  const { stations, contradictions } = audit;
  const onLand = contradictions.filter(({ atSea }) => !atSea);
  const atSea = contradictions.filter(({ atSea }) => atSea);
  const subject = settings.customRegions
    ? `Regions for ${counted(stations.length, "station")} with readings`
    : `State inference for ${counted(stations.length, "US station")}`;
  const opening = [
    `${subject}. audit.csv has each decision and its reason.\n`,
    ...(gaugeless ? [`${gaugeless}\n`] : []),
    doubtTable(stations),
    `By method\n\n${methodTable(stations)}`,
  ];
  if (settings.customRegions) return opening.join("\n");
  const listed = dataset === "table" ? "Listed in" : "Tag";
  return [
    ...opening,
    `By state\n\n${stateTable(stations)}`,
    `The ranking with and without the inferred stations (${unitPhrase(settings)})\n\n${effectTable(inferenceEffects(ranking, audit))}`,
    dataset === "table" ? CONTRADICTIONS.own : CONTRADICTIONS.noaa,
    `On land outside their state: ${grouped(onLand.length)}\n\n${contradictionTable(onLand, listed)}`,
    `Out on the water: ${grouped(atSea.length)}\n\n${contradictionTable(atSea, listed)}`,
  ].join("\n");
}
