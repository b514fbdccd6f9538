// The gauge method: only what working gauges measured, weighted half equally and half by area.
import { group } from "d3-array";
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

/** The readings and the gauges that were kept in each month. The years of one gauge must stand together. */
function countKept(table: GaugeTable, years: readonly GaugeYear[]): Omit<MonthMean, "inches">[] {
  const counts = MONTH_NAMES.map(() => ({ readings: 0, stations: 0 }));
  let last: Gauge | undefined;
  /** A bit for each month in which that gauge has been counted. */
  let counted = 0;
  for (const { gauge, start } of years) {
    if (gauge !== last) counted = 0;
    last = gauge;
    for (let month = 0; month < 12; month++) {
      if (table.covered[start + month] === 0) continue;
      counts[month]!.readings += table.readings[start + month]!;
      if (!(counted & (1 << month))) counts[month]!.stations++;
      counted |= 1 << month;
    }
  }
  return counts;
}

function monthsOf(table: GaugeTable, years: readonly GaugeYear[], contributions: readonly Contribution[]): Months {
  const sums = new Float64Array(24);
  for (const part of contributions) for (let i = 0; i < 24; i++) sums[i]! += part[i]!;
  return countKept(table, years).map((counts, month) =>
    counts.stations === 0 ? undefined : { ...counts, inches: asFraction(sums[month]! / sums[12 + month]!) },
  );
}

/** Without an atlas no gauge has a position, so none is compared with its neighbours or lends them its rain. */
export function gaugeMethod(atlas: Atlas | undefined, habits: GaugeHabits, nameOf: NameOf): Method {
  return (states, onShare) => {
    const gauges = [...states].flatMap(([state, records]) =>
      records.map((record): Gauge => (atlas ? gaugeIn(state, record, atlas) : { record, state, position: undefined })),
    );
    const { table, years, dropped } = screenGauges(gauges, habits, "median", (share) => onShare?.(share / 2));

    const points = new Map([...states.keys()].map((state) => [state, atlas ? samplePoints(state, atlas) : []]));
    const pointsOf = (state: string): SamplePoint[] => points.get(state)!;
    const byGauge = new Map([...states.keys()].map((state) => [state, new Map<Gauge, Contribution>()]));
    const ofGauges = (state: string): Map<Gauge, Contribution> => byGauge.get(state)!;
    const weighYears = once(() =>
      years.map((period, i) => {
        const sums = weighPeriod(table, period, pointsOf, habits.changesByYear ? ofGauges : () => new Map());
        if (habits.changesByYear) onShare?.(0.5 + (i + 1) / years.length / 2);
        return { year: period[0]!.year, sums };
      }),
    );
    if (habits.changesByYear) weighYears();
    else weighPeriod(table, table.years, pointsOf, ofGauges);

    const byState = group(table.years, ({ gauge }) => gauge.state);
    const climateOf = (state: string): StateClimate => {
      const own = byState.get(state) ?? [];
      const contributions = [...ofGauges(state).values()];
      const stations = new Set(own.filter(({ start }) => table.hasAnyMonth(start)).map(({ gauge }) => gauge)).size;
      const yearly = once(() => {
        const ofYear = group(own, ({ year }) => year);
        return weighYears()
          .filter(({ sums }) => sums.has(state))
          .map(({ year, sums }) => ({ year, months: monthsOf(table, ofYear.get(year)!, [sums.get(state)!]) }));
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
