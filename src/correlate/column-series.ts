// One column of one region, ready to be paired.
import { ALL_REGIONS } from "../aggregate/job.js";
import { once } from "../once.js";
import { type Adjusted, adjust, type Series } from "./adjust.js";
import { hasRegions } from "./match.js";
import type { SeriesTable } from "./series.js";

export interface ColumnSeries extends Series {
  name: string;
  mayBeLateRain: boolean;
  adjusted(): Adjusted | undefined;
}

function valuesOf(table: SeriesTable, region: string, column: number): Series {
  const { periods: own, values: all, ahead } = table.regions.get(region)!;
  const [written, { zeroWhenAbsent }] = [all[column], table.columns[column]!];
  const room = zeroWhenAbsent ? table.last - table.first + 1 : own.length;
  const [periods, values] = [new Int32Array(room), new Float64Array(room)];
  const onClock = ahead && new Int32Array(room);
  let count = 0;
  for (let row = 0, at = 0; at < room; at++) {
    const period = zeroWhenAbsent ? table.first + at : own[at]!;
    const value = own[row] === period ? (written?.[row] ?? Number.NaN) : 0;
    if (own[row] === period) row++;
    if (Number.isNaN(value) || table.oddHours.has(period)) continue;
    if (onClock) onClock[count] = period + ahead[Math.max(0, row - 1)]!;
    periods[count] = period;
    values[count++] = value;
  }
  return {
    periods: periods.subarray(0, count),
    values: values.subarray(0, count),
    onClock: onClock?.subarray(0, count),
  };
}

/** Gives a region's series. A table without regions has the same for all, and they are made only once. */
export function seriesLookup(table: SeriesTable): (region: string, column: number) => ColumnSeries {
  let held = { region: "", series: [] as ColumnSeries[] };
  return (wanted, column) => {
    const region = hasRegions(table) ? wanted : ALL_REGIONS;
    if (held.region !== region) held = { region, series: [] };
    if (!held.series[column]) {
      const series = valuesOf(table, region, column);
      held.series[column] = {
        ...series,
        name: table.columns[column]!.name,
        mayBeLateRain: table.columns[column]!.mayBeLateRain,
        adjusted: once(() => adjust(series, table.resolution)),
      };
    }
    return held.series[column];
  };
}

export interface Aligned {
  /** Those of the first series. */
  periods: Int32Array;
  x: Float64Array;
  y: Float64Array;
}

/** The values at the periods where both series have one, when the second follows by `lag`. */
export function align(first: Series, second: Series, lag: number): Aligned {
  const room = Math.min(first.periods.length, second.periods.length);
  const [periods, x, y] = [new Int32Array(room), new Float64Array(room), new Float64Array(room)];
  let count = 0;
  for (let i = 0, j = 0; i < first.periods.length && j < second.periods.length; ) {
    const gap = second.periods[j]! - lag - first.periods[i]!;
    if (gap === 0) {
      periods[count] = first.periods[i]!;
      x[count] = first.values[i]!;
      y[count++] = second.values[j]!;
    }
    if (gap >= 0) i++;
    if (gap <= 0) j++;
  }
  return { periods: periods.subarray(0, count), x: x.subarray(0, count), y: y.subarray(0, count) };
}

/** For each column, the first that has the same values in every region. */
export function firstOfItsKind({ columns, regions }: SeriesTable): number[] {
  const isSame = (a: number, b: number): boolean =>
    columns[a]!.zeroWhenAbsent === columns[b]!.zeroWhenAbsent &&
    [...regions.values()].every(({ values }) =>
      values[a] && values[b]
        ? values[a].every((value, row) => Object.is(value, values[b]![row]))
        : values[a] === values[b],
    );
  const firsts: number[] = [];
  return columns.map((_, column) => firsts.find((first) => isSame(first, column)) ?? firsts[firsts.push(column) - 1]!);
}
