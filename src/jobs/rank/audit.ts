// What the placed stations, and those without a gauge, do to a ranking.

import type { TotalsLookup } from "../../ranking/amounts.js";
import { assignStates } from "../../ranking/assign.js";
import type { RecordsByState } from "../../ranking/climate.js";
import { daysWithRain, largestMove, withoutGaugeless } from "../../ranking/gaugeless.js";
import type { RankedState } from "../../ranking/ranked-state.js";
import { isMeasured } from "../../recordings/day.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import type { StationRecord } from "../../recordings/records.js";
import { counted } from "../../wording.js";
import type { Inference } from "../stations/geo-stage.js";
import type { Placed } from "../stations/placing.js";
import type { Inputs } from "./inputs.js";
import { isScreened } from "./methods.js";
import type { Ranker } from "./ranker.js";
import type { Audit, RankSettings } from "./types.js";

export async function auditOf(
  { recorded, placed }: Inputs,
  { decisions, contradictions }: Inference,
  ranker: Ranker,
  totalsOf: TotalsLookup,
  ranking: RankedState[],
): Promise<Audit> {
  const kept = recorded.filter(({ years }) => years.length > 0);
  const byId = new Map(kept.map((record) => [record.id, record]));
  const stations = decisions.map((decision) => {
    const record = byId.get(decision.id);
    return {
      ...decision,
      readings: record ? totalsOf(record).readings : 0,
      measured: record ? daysWithRain(record) : 0,
    };
  });
  const { matchByList, terrain } = placed;
  // The estimate uses a gauge whatever its state is.
  if (matchByList && terrain) return { stations, contradictions, rankingWithout: ranking };
  const rankingWithout = matchByList ? await ranker.rank(assignStates(kept, matchByList, totalsOf).states) : [];
  return { stations, contradictions, rankingWithout };
}

/** Says how far stations without any rain moved a state. Those that inference added are looked at first. */
export async function gaugelessWarning(
  states: RecordsByState,
  ranking: readonly RankedState[],
  { matchByList }: Placed,
  ranker: Ranker,
  settings: RankSettings,
  { leastDryDays }: GaugeHabits,
): Promise<string | undefined> {
  if (settings.requireGauge || isScreened(settings.method)) return undefined;
  const effectOf = async (noun: string, applies = (_: StationRecord): boolean => true): Promise<string | undefined> => {
    const without = withoutGaugeless(
      states,
      (record, { days }) => applies(record) && (leastDryDays === 0 || days.filter(isMeasured).length >= leastDryDays),
    );
    const move = without.stations > 0 ? largestMove(await ranker.rank(without.states), ranking) : undefined;
    if (!move) return undefined;
    const cause = `The zeros of ${counted(without.stations, noun)} with no rain all year, most likely without a gauge, change the order`;
    return `${cause}: they move ${ranker.label(move.state)} from ${move.from === null ? "no rank" : `rank ${move.from}`} to ${move.to}. --require-gauge leaves such stations out.`;
  };
  const ofInferred =
    matchByList && settings.inferStates
      ? await effectOf("inferred station", ({ id }) => !matchByList(id).state)
      : undefined;
  return ofInferred ?? effectOf("station");
}
