// The gauge method: only what working gauges measured, weighted half equally and half by area.
import { group, sum } from "d3-array";
import { MONTH_NAMES } from "../../calendar.js";
import { lossWarnings } from "../../gauges/losses.js";
import { screenGauges } from "../../gauges/screen.js";
import type { Gauge, GaugeTable, GaugeYear } from "../../gauges/table.js";
import type { Atlas } from "../../geo/atlas.js";
import type { NameOf } from "../../geo/places/names.js";
import { once } from "../../once.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import { factorsOf } from "../amounts.js";
import type { Contribution, Method, MonthMean, Months, StateClimate } from "../climate.js";
import { dailyMeans } from "../daily.js";
import { asFraction } from "../presentation.js";
import { type SamplePoint, samplePoints } from "./areas.js";
import { gaugeIn, keptRecord } from "./records.js";
import { weighPeriod } from "./weights.js";

const AS_REPORTED = factorsOf({ missing: "exclude", extrapolate: false });

const NOTHING_KEPT =
  "The gauge method left out every month, and gauges.csv says why. --method standard uses every reading, but reads too wet if dry days have no row. If they have an empty cell, add --missing zero.";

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

function monthsOf(table: GaugeTable, years: readonly GaugeYear[], contributions: readonly Contribution[]): Months {
  return MONTH_NAMES.map((_, month): MonthMean | undefined => {
    const counts = countKept(table, years, month, month + 1);
    if (counts.stations === 0) return undefined;
    const mean = sum(contributions, (part) => part[month]) / sum(contributions, (part) => part[12 + month]);
    return { ...counts, inches: asFraction(mean) };
  });
}

/** Adds up weighted means for each state, under a key such as the gauge or the year. */
class Sums<Key> {
  private readonly states = new Map<string, Map<Key, Contribution>>();
  /** The same key often comes many times in a row. */
  private last: { state: string; key: Key; part: Contribution } | undefined;

  of(state: string): Map<Key, Contribution> {
    return this.states.get(state) ?? this.states.set(state, new Map()).get(state)!;
  }

  add(state: string, key: Key, month: number, weight: number, mean: number): void {
    if (this.last?.key !== key || this.last.state !== state) {
      const sums = this.of(state);
      this.last = { state, key, part: sums.get(key) ?? sums.set(key, new Float64Array(24)).get(key)! };
    }
    this.last.part[month]! += weight * mean;
    this.last.part[12 + month]! += weight;
  }
}

/** Without an atlas no gauge has a position, so none is compared with its neighbours or lends them its rain. */
export function gaugeMethod(atlas: Atlas | undefined, habits: GaugeHabits, nameOf: NameOf): Method {
  return (states, onShare) => {
    const gauges = [...states].flatMap(([state, records]) =>
      records.map((record): Gauge => (atlas ? gaugeIn(state, record, atlas) : { record, state, position: undefined })),
    );
    const { table, years, dropped } = screenGauges(gauges, habits, "median", (share) => onShare?.(share / 2));
    let weighed = 0;

    const points = new Map([...states.keys()].map((state) => [state, atlas ? samplePoints(state, atlas) : []]));
    const pointsOf = (state: string): SamplePoint[] => points.get(state)!;
    const [byGauge, byYear] = [new Sums<Gauge>(), new Sums<number>()];
    const weighYears = once(() => {
      for (const period of years) {
        weighPeriod(table, period, pointsOf, (state, gauge, month, weight, mean) => {
          byYear.add(state, period[0]!.year, month, weight, mean);
          if (habits.changesByYear) byGauge.add(state, gauge, month, weight, mean);
        });
        if (habits.changesByYear) onShare?.(0.5 + ++weighed / years.length / 2);
      }
      return byYear;
    });
    if (habits.changesByYear) weighYears();
    else weighPeriod(table, table.years, pointsOf, byGauge.add.bind(byGauge));

    const byState = group(table.years, ({ gauge }) => gauge.state);
    const climateOf = (state: string): StateClimate => {
      const own = byState.get(state) ?? [];
      const contributions = [...byGauge.of(state).values()];
      const { stations } = countKept(table, own, 0, 12);
      const yearly = once(() => {
        const ofYear = group(own, ({ year }) => year);
        return [...weighYears().of(state)].map(([year, sums]) => ({
          year,
          months: monthsOf(table, ofYear.get(year)!, [sums]),
        }));
      });
      return {
        state,
        months: monthsOf(table, own, contributions),
        yearly,
        stations,
        measured: stations > 0,
        contributions,
      };
    };
    return {
      climates: [...states.keys()].map(climateOf),
      per: "day",
      warnings: table.covered.some(Boolean) ? lossWarnings(table, nameOf) : [NOTHING_KEPT],
      daily: () =>
        [...byState].flatMap(([state, own]) =>
          dailyMeans(new Map([[state, own.map((year) => keptRecord(table, year))]]), AS_REPORTED),
        ),
      dropped,
    };
  };
}
