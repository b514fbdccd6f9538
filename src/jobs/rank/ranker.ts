import { goesByName, type NameOf } from "../../geo/places/names.js";
import type { Factors, TotalsLookup } from "../../ranking/amounts.js";
import type { Method, MethodResult, RecordsByState } from "../../ranking/climate.js";
import { hasRain, withoutGaugeless } from "../../ranking/gaugeless.js";
import { monthlyTotalMethod } from "../../ranking/monthly-total.js";
import type { Presentation } from "../../ranking/presentation.js";
import { rankStates } from "../../ranking/rank-states.js";
import type { RankedState } from "../../ranking/ranked-state.js";
import { standardMethod } from "../../ranking/standard.js";
import type { Choice } from "../options/options.js";
import type { Inputs } from "./inputs.js";
import type { RankSettings } from "./types.js";

/** Ranks any choice of stations under a run's settings. The method is the run's own unless another is named. */
export interface Ranker {
  shown: Presentation;
  /** What a message calls a region. */
  label: NameOf;
  run(states: RecordsByState, method?: Choice<"method">, onShare?: (share: number) => void): Promise<MethodResult>;
  /** Without intervals. */
  rank(states: RecordsByState, method?: Choice<"method">): Promise<RankedState[]>;
}

export function createRanker(
  { stations, placed }: Inputs,
  settings: RankSettings,
  factors: Factors,
  totalsOf: TotalsLookup,
  all: RecordsByState,
): Ranker {
  const { gauges, terms } = stations.dataset;
  const { nameOf } = placed.alone ?? stations;
  const label: NameOf = goesByName(stations.regionKind) ? nameOf : (state) => state;
  const methodNamed = async (name: Choice<"method">): Promise<Method> => {
    if (name === "interpolated")
      return (await import("../../ranking/interpolated/method.js")).interpolatedMethod(placed.terrain!, gauges, label);
    if (name === "gauge") {
      const atlas = placed.alone ? undefined : await stations.atlas();
      return (await import("../../ranking/gauge/method.js")).gaugeMethod(atlas, gauges, label);
    }
    return name === "standard" ? standardMethod(factors, totalsOf) : monthlyTotalMethod(factors, totalsOf, label);
  };
  const whyEmpty = (state: string): string => {
    const records = all.get(state) ?? [];
    if (!settings.requireGauge || records.some(({ years }) => years.some(hasRain))) return "no usable readings";
    return `no measured rainfall (${records.some((record) => totalsOf(record).measured) ? "no rain in any year" : terms.unmeasured})`;
  };
  const shown = { ...settings, unmeasured: terms.unmeasured, whyEmpty, nameOf, needsRain: !!placed.alone };
  const run: Ranker["run"] = async (states, name = settings.method, onShare = undefined) =>
    (await methodNamed(name))(settings.requireGauge ? withoutGaugeless(states).states : states, onShare);
  return { shown, label, run, rank: async (states, name) => rankStates(await run(states, name), shown) };
}
