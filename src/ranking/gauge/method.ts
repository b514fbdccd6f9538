// The gauge method: only what working gauges measured, weighted half equally and half by area.
import { group, sum } from "d3-array";
import Fraction from "fraction.js";
import { MONTH_NAMES } from "../../calendar.js";
import type { Atlas } from "../../geo/atlas.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import { factorsOf } from "../amounts.js";
import type { Contribution, Method, MonthMean, StateClimate } from "../climate.js";
import { dailyMeans } from "../daily.js";
import { samplePoints } from "./areas.js";
import { tabulate } from "./gauges.js";
import { droppedMonths, keptRecord } from "./kept.js";
import { screenYear } from "./screen.js";
import type { Gauge, GaugeTable, GaugeYear } from "./table.js";
import { weighPeriod } from "./weights.js";

const AS_REPORTED = factorsOf({ missing: "exclude", extrapolate: false });

const EXACT_TO = 1e12;

const NOTHING_KEPT =
  "The gauge method left out every month, and gauges.csv says why. --method standard uses every reading.";

/** The readings and the gauges that were kept, in one month or in all. */
function countKept(
  table: GaugeTable,
  years: readonly GaugeYear[],
  from: number,
  to: number,
): Omit<MonthMean, "inches"> {
  let [readings, stations] = [0, 0];
  let last: Gauge | undefined;
  for (const { gauge, start } of years) {
    for (let cell = start + from; cell < start + to; cell++) {
      if (table.covered[cell] === 0) continue;
      readings += table.readings[cell]!;
      if (gauge !== last) stations++;
      last = gauge;
    }
  }
  return { readings, stations };
}

function climateOf(
  state: string,
  table: GaugeTable,
  years: readonly GaugeYear[],
  contributions: Contribution[],
): StateClimate {
  const months = MONTH_NAMES.map((_, month): MonthMean | undefined => {
    const counts = countKept(table, years, month, month + 1);
    if (counts.stations === 0) return undefined;
    const mean = sum(contributions, (part) => part[month]) / sum(contributions, (part) => part[12 + month]);
    return { ...counts, inches: new Fraction(Math.round(mean * EXACT_TO), EXACT_TO) };
  });
  const { stations } = countKept(table, years, 0, 12);
  return { state, months, stations, measured: stations > 0, contributions };
}

export function gaugeMethod(atlas: Atlas, habits: GaugeHabits): Method {
  return (states) => {
    const table = tabulate(states, atlas, habits);
    const years = [...group(table.years, ({ year }) => year).values()].sort(([a], [b]) => a!.year - b!.year);
    for (const year of years) screenYear(table, year);

    const points = new Map([...states.keys()].map((state) => [state, samplePoints(state, atlas)]));
    const parts = new Map([...states.keys()].map((state) => [state, new Map<Gauge, Contribution>()]));
    for (const period of habits.changesByYear ? years : [table.years]) {
      weighPeriod(
        table,
        period,
        (state) => points.get(state)!,
        (state, gauge, month, weight, mean) => {
          const ofState = parts.get(state)!;
          const part = ofState.get(gauge) ?? ofState.set(gauge, new Float64Array(24)).get(gauge)!;
          part[month]! += weight * mean;
          part[12 + month]! += weight;
        },
      );
    }

    const byState = group(table.years, ({ gauge }) => gauge.state);
    return {
      climates: [...parts].map(([state, ofState]) =>
        climateOf(state, table, byState.get(state) ?? [], [...ofState.values()]),
      ),
      per: "day",
      warnings: table.covered.some(Boolean) ? [] : [NOTHING_KEPT],
      daily: () =>
        [...byState].flatMap(([state, own]) =>
          dailyMeans(new Map([[state, own.map((year) => keptRecord(table, year))]]), AS_REPORTED),
        ),
      dropped: () => droppedMonths(table, habits),
    };
  };
}
