// Correlates every column of one table with every column of another, for each region and lag.
import { group, max, range } from "d3-array";
import { NO_REGION } from "../aggregate/job.js";
import { periodLabel } from "../input/time/periods.js";
import { sampled } from "../wording.js";
import { align, type ColumnSeries, firstOfItsKind, seriesLookup } from "./column-series.js";
import { lagHints, type TestedPair } from "./hints.js";
import { lateRainNotes } from "./late-rain.js";
import {
  addQValues,
  byEvidence,
  bySize,
  type Correlation,
  correlatePair,
  plainCorrelation,
  testPair,
} from "./pairs.js";
import { Pool } from "./pool.js";
import type { SeriesTable } from "./series.js";

/** What a picture of one pair needs. */
export interface PairDetails {
  pair: Correlation;
  /** The shared periods, as numbers that follow each other, and the labels of the first and the last. */
  periods: number[];
  span: [string, string];
  x: number[];
  y: number[];
  byLag: { lag: number; pearson: number | null; adjusted: number | null }[];
}

/** Neighbouring lags are tried for the pairs that hold this many periods in all, the likeliest first. */
const PERIODS_FOR_HINTS = 500_000;

const LAGS_DRAWN = 7;

export class AllPairs {
  /** Those of different columns. A column that repeats another gets copies of its rows later. */
  readonly distinct: Correlation[] = [];
  private readonly sources = new Map<Correlation, [region: string, x: number, y: number]>();
  private readonly lookups: ReturnType<typeof seriesLookup>[];
  private readonly firsts: number[][];

  constructor(
    private readonly a: SeriesTable,
    private readonly b: SeriesTable,
    private readonly lags: readonly number[],
    /** Set when both tables are the same file. */
    private readonly isOneFile: boolean,
  ) {
    this.lookups = [a, b].map(seriesLookup);
    this.firsts = [a, b].map(firstOfItsKind);
  }

  /** Yields the share that is done after each pair, so that the caller can pause. */
  *run(regions: readonly string[], pools: boolean): Generator<number> {
    const { a, b, lags } = this;
    const [xs, ys] = this.firsts.map((firsts) => [...new Set(firsts)]);
    const combinations = xs!
      .flatMap((x) => ys!.flatMap((y) => lags.map((lag) => ({ x, y, lag }))))
      .filter((pair) => this.isNews(pair));
    const total = combinations.length * regions.length * (pools ? 2 : 1);
    let done = 0;
    for (const region of regions) {
      for (const { x, y, lag } of combinations) {
        this.keep(correlatePair(region, ...this.seriesOf([region, x, y]), lag, a.resolution), [region, x, y]);
        yield ++done / total;
      }
    }
    addQValues(this.distinct);
    const regional = this.distinct.length;
    for (const { x, y, lag } of pools ? combinations : []) {
      const first = Math.max(a.first, b.first - lag);
      const span = Math.max(0, Math.min(a.last, b.last - lag) - first + 1);
      const pool = new Pool({ x: a.columns[x]!.name, y: b.columns[y]!.name, lag }, first, span, a.resolution);
      for (const region of regions) {
        if (region !== NO_REGION) pool.add(...this.seriesOf([region, x, y]));
        yield ++done / total;
      }
      this.keep(pool.result(), ["", x, y]);
    }
    addQValues(this.distinct.slice(regional));
  }

  /** Every pair, with those of repeated columns, in the order of the file. */
  all(): Correlation[] {
    const alike = this.firsts.map((firsts) => group(firsts.keys(), (column) => firsts[column]!));
    const rows = this.distinct.flatMap((pair) => {
      const [, x, y] = this.sources.get(pair)!;
      return alike[0]!
        .get(x)!
        .flatMap((i) =>
          alike[1]!
            .get(y)!
            .map((j) => ({ i, j, pair: { ...pair, x: this.a.columns[i]!.name, y: this.b.columns[j]!.name } })),
        );
    });
    return rows.sort((p, q) => bySize(p.pair, q.pair) || p.i - q.i || p.j - q.j).map(({ pair }) => pair);
  }

  notes(): string[] {
    const { a, b } = this;
    const hasRain = a.resolution === "day" && [...a.columns, ...b.columns].some((column) => column.mayBeLateRain);
    return [...this.repeatedColumns(), ...(hasRain ? lateRainNotes(...this.likeliest()) : [])];
  }

  hints(): string[] {
    return lagHints(...this.likeliest(), this.lags, this.a.resolution);
  }

  private repeatedColumns(): string[] {
    return [this.a, this.b].flatMap(({ file, columns }, table) => {
      const alike = group(columns.keys(), (column) => this.firsts[table]![column]!);
      const repeated = [...alike.values()]
        .filter(({ length }) => length > 1)
        .map((some) => some.map((column) => columns[column]!.name));
      return repeated
        .slice(0, 3)
        .map(
          ([first, ...others]) =>
            `${file}: ${first} stands for the identical ${sampled(others)} too, and is shown and tested once.`,
        );
    });
  }

  /** The pairs for which other lags are tried, and their number. */
  private likeliest(): [Iterable<TestedPair>, number] {
    const regional = this.distinct.filter((pair) => this.sources.get(pair)![0] !== "").sort(byEvidence);
    const groups = [...group(regional, (pair) => JSON.stringify(this.sources.get(pair))).values()];
    let periods = 0;
    const tried = groups.filter(([pair]) => {
      periods += pair!.n + 100;
      return periods - pair!.n < PERIODS_FOR_HINTS;
    });
    const candidates = function* (all: AllPairs): Generator<TestedPair> {
      for (const some of tried) {
        const [first, second] = all.seriesOf(all.sources.get(some[0]!)!);
        yield { region: some[0]!.region, first, second, best: max(some, ({ adjusted }) => Math.abs(adjusted ?? 0))! };
      }
    };
    return [candidates(this), tried.length];
  }

  /** Of the leading pairs, with one lag for each. */
  details(count: number): PairDetails[] {
    const { resolution } = this.a;
    const drawable = this.distinct
      .filter((pair) => pair.pearson !== null && this.sources.get(pair)![0] !== "")
      .sort(byEvidence);
    return [...group(drawable, (pair) => JSON.stringify(this.sources.get(pair))).values()]
      .slice(0, count)
      .map(([pair]) => {
        const [first, second] = this.seriesOf(this.sources.get(pair!)!);
        const { periods, x, y } = align(first, second, pair!.lag);
        const byLag = range(pair!.lag - LAGS_DRAWN, pair!.lag + LAGS_DRAWN + 1).map((lag) => {
          const shifted = align(first, second, lag);
          return {
            lag,
            pearson: plainCorrelation(pair!, shifted.x, shifted.y).pearson,
            adjusted: testPair(first, second, lag, resolution)?.adjusted ?? null,
          };
        });
        const span: [string, string] = [periodLabel(periods[0]!, resolution), periodLabel(periods.at(-1)!, resolution)];
        return { pair: pair!, periods: [...periods], span, x: [...x], y: [...y], byLag };
      });
  }

  /** Within one file, a column is not paired with itself, and two columns are paired once unless there is a lag. */
  private isNews({ x, y, lag }: { x: number; y: number; lag: number }): boolean {
    if (!this.isOneFile) return true;
    const [xs, ys] = [this.a, this.b].map(({ columns }) => columns.map(({ name }) => name)) as [string[], string[]];
    if (xs[x] === ys[y]) return lag !== 0 && xs.length + ys.length === 2;
    const [mirrorX, mirrorY] = [xs.indexOf(ys[y]!), ys.indexOf(xs[x]!)];
    return lag !== 0 || mirrorX < 0 || mirrorY < 0 || x < mirrorX;
  }

  private keep(pair: Correlation, source: [string, number, number]): void {
    this.distinct.push(pair);
    this.sources.set(pair, source);
  }

  private seriesOf([region, x, y]: readonly [string, number, number]): [ColumnSeries, ColumnSeries] {
    return [this.lookups[0]!(region, x), this.lookups[1]!(region, y)];
  }
}
