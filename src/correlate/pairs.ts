// Correlates one pair of series.
import type { Resolution } from "../input/time/periods.js";
import { compareText } from "../wording.js";
import { align, type ColumnSeries } from "./column-series.js";
import { effectiveSize, pValueOf } from "./significance.js";
import { correlation, qValues, spearman, standardise } from "./statistics.js";

/** The statistics are null for a constant or very short series. The note says which. */
export interface Correlation {
  /** "pooled" for the correlation over all regions. */
  region: string;
  x: string;
  y: string;
  /** By how many periods y follows x. */
  lag: number;
  n: number;
  pearson: number | null;
  spearman: number | null;
  /** Of `adjusted`. */
  pValue: number | null;
  /** The p-value corrected for all the pairs of the run. */
  qValue: number | null;
  note: string;
  /** Pearson's correlation without hour, weekday, season and trend. */
  adjusted: number | null;
}

export const POOLED = "pooled";
export const SIGNIFICANT_BELOW = 0.05;

const LEAST_PERIODS = 5;

/** The plain correlations of aligned values. */
export function plainCorrelation(
  pair: Pick<Correlation, "region" | "x" | "y" | "lag">,
  xs: Float64Array,
  ys: Float64Array,
): Correlation {
  const empty = {
    ...pair,
    n: xs.length,
    pearson: null,
    spearman: null,
    pValue: null,
    qValue: null,
    note: "",
    adjusted: null,
  };
  if (xs.length < LEAST_PERIODS) return { ...empty, note: `too short: fewer than ${LEAST_PERIODS} shared periods` };
  const [x, y] = [standardise(xs), standardise(ys)];
  if (!x || !y) return { ...empty, note: `${x ? pair.y : pair.x} is constant` };
  return { ...empty, pearson: correlation(x, y), spearman: spearman(xs, ys) };
}

export interface Test {
  adjusted: number;
  pValue: number;
  /** How many independent periods it is worth. */
  size: number;
}

/** Undefined if nothing is left of one series once the calendar is taken out. */
export function testPair(
  first: ColumnSeries,
  second: ColumnSeries,
  lag: number,
  resolution: Resolution,
): Test | undefined {
  const [a, b] = [first.adjusted(), second.adjusted()];
  if (!a || !b) return undefined;
  const aligned = align(a, b, lag);
  const count = aligned.periods.length;
  const [x, y] = [standardise(aligned.x), standardise(aligned.y)];
  if (!x || !y || count < LEAST_PERIODS) return undefined;
  const parameters = Math.max(1, ...[a, b].map((series) => (series.parameters * count) / series.periods.length));
  const size = effectiveSize(aligned.periods, x, y, parameters, resolution);
  return { adjusted: correlation(x, y), pValue: pValueOf(x, y, size), size };
}

export const ALL_CALENDAR = "one series is nothing but weekday, season or trend";

export function correlatePair(
  region: string,
  first: ColumnSeries,
  second: ColumnSeries,
  lag: number,
  resolution: Resolution,
): Correlation {
  const { x, y } = align(first, second, lag);
  const plain = plainCorrelation({ region, x: first.name, y: second.name, lag }, x, y);
  if (plain.pearson === null) return plain;
  const test = testPair(first, second, lag, resolution);
  return test ? { ...plain, adjusted: test.adjusted, pValue: test.pValue } : { ...plain, note: ALL_CALENDAR };
}

/** Corrects the p-values of one family of tests. */
export function addQValues(pairs: readonly Correlation[]): void {
  const tested = pairs.filter(({ pValue }) => pValue !== null);
  qValues(tested.map(({ pValue }) => pValue!)).forEach((q, i) => {
    tested[i]!.qValue = q;
  });
}

/** The order of the file: by the size of the Pearson correlation. */
export function bySize(p: Correlation, q: Correlation): number {
  const size = ({ pearson }: Correlation): number => (pearson === null ? -1 : Math.round(Math.abs(pearson) * 1e9));
  return size(q) - size(p) || compareText(p.region, q.region);
}

/** The order in which pairs are shown: by the strength of the evidence. */
export function byEvidence(p: Correlation, q: Correlation): number {
  const weight = ({ adjusted, n }: Correlation): number => Math.abs(adjusted ?? 0) * Math.sqrt(n);
  return (p.pValue ?? 2) - (q.pValue ?? 2) || weight(q) - weight(p) || bySize(p, q);
}
