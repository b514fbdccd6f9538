// Pairs up the series of two tables and correlates each pair.

import { ALL_REGIONS } from "../aggregate/job.js";
import { InputError } from "../errors.js";
import { periodLabel } from "../input/periods.js";
import { seededRandom } from "../random.js";
import { compareText, sampled } from "../wording.js";
import type { SeriesTable } from "./series.js";
import { correlation, qValues, shiftPValue, spearman, standardise } from "./statistics.js";

/** The statistics are null for a constant or very short series. The note says which. */
export interface Correlation {
  region: string;
  x: string;
  y: string;
  /** By how many periods y follows x. */
  lag: number;
  n: number;
  pearson: number | null;
  spearman: number | null;
  /** Of the Pearson correlation, from circular shifts. */
  pValue: number | null;
  /** The p-value corrected for all the pairs of the run. */
  qValue: number | null;
  note: string;
}

const LEAST_PERIODS = 5;

function hasRegions({ regions }: SeriesTable): boolean {
  return regions.size > 1 || !regions.has(ALL_REGIONS);
}

const RESOLUTIONS = ["hour", "day", "week", "month", "year"];

/** The command that brings the finer of two tables to the resolution of the other. */
function coarsening(a: SeriesTable, b: SeriesTable): string {
  const [fine, coarse] = RESOLUTIONS.indexOf(a.resolution) < RESOLUTIONS.indexOf(b.resolution) ? [a, b] : [b, a];
  const word = (text: string): string => (/^[\w./:,-]+$/.test(text) ? text : `"${text}"`);
  const values = fine.columns
    .slice(0, 3)
    .map(({ name, zeroWhenAbsent }) => `--value ${word(`${zeroWhenAbsent ? "sum" : "mean"}:${name}`)}`);
  const by = fine.regionName !== undefined && hasRegions(fine) ? ` --by ${word(fine.regionName)}` : "";
  return `rainrank aggregate ${word(fine.file)} --out by-${coarse.resolution}.csv --time ${word(fine.timeName)} --resolution ${coarse.resolution}${by} ${values.join(" ")}`;
}

/** The regions to correlate, and warnings about those that only one table has. */
export function matchTables(
  a: SeriesTable,
  b: SeriesTable,
  lags: readonly number[],
): { regions: string[]; warnings: string[] } {
  if (a.resolution !== b.resolution) {
    throw new InputError(
      `${a.file} is by ${a.resolution} and ${b.file} by ${b.resolution}. Bring both to one resolution: ${coarsening(a, b)}`,
    );
  }
  if (!lags.some((lag) => a.first + lag <= b.last && a.last + lag >= b.first)) {
    const span = ({ file, first, last, resolution }: SeriesTable): string =>
      `${file} runs from ${periodLabel(first, resolution)} to ${periodLabel(last, resolution)}`;
    throw new InputError(
      `The series do not overlap in time: ${span(a)}, and ${span(b)}. Give data for the same period.`,
    );
  }
  const [inA, inB] = [[...a.regions.keys()].sort(), [...b.regions.keys()].sort()];
  if (!hasRegions(a) || !hasRegions(b)) return { regions: hasRegions(a) ? inA : inB, warnings: [] };
  const regions = inA.filter((region) => b.regions.has(region));
  if (regions.length === 0) {
    throw new InputError(
      `The regions do not overlap: ${a.file} has ${sampled(inA, 3)}, and ${b.file} has ${sampled(inB, 3)}. Aggregate both with the same --regions.`,
    );
  }
  const onlyIn = ({ file }: SeriesTable, all: string[]): string[] => {
    const alone = all.filter((region) => !(a.regions.has(region) && b.regions.has(region)));
    return alone.length > 0 ? [`Left out the regions that only ${file} has: ${sampled(alone, 3)}.`] : [];
  };
  return { regions, warnings: [...onlyIn(a, inA), ...onlyIn(b, inB)] };
}

/** A series over its table's span, with NaN where it has no value. */
function spread(table: SeriesTable, region: string, column: number): Float64Array {
  const { periods, values } = table.regions.get(hasRegions(table) ? region : ALL_REGIONS)!;
  const all = new Float64Array(table.last - table.first + 1).fill(
    table.columns[column]!.zeroWhenAbsent ? 0 : Number.NaN,
  );
  for (const [row, period] of periods.entries()) all[period - table.first] = values[column]?.[row] ?? Number.NaN;
  return all;
}

/** The values at the periods where both series have one, in order of time. */
function align(x: Float64Array, y: Float64Array, shift: number): [Float64Array, Float64Array] {
  const shared = [...x.keys()].filter((at) => !Number.isNaN(x[at]! + y[at + shift]!));
  return [Float64Array.from(shared, (at) => x[at]!), Float64Array.from(shared, (at) => y[at + shift]!)];
}

function correlatePair(
  pair: Pick<Correlation, "region" | "x" | "y" | "lag">,
  [xs, ys]: [Float64Array, Float64Array],
  seed: number,
): Correlation {
  const empty = { ...pair, n: xs.length, pearson: null, spearman: null, pValue: null, qValue: null };
  if (xs.length < LEAST_PERIODS) return { ...empty, note: `too short: fewer than ${LEAST_PERIODS} shared periods` };
  const [x, y] = [standardise(xs), standardise(ys)];
  if (!x || !y) return { ...empty, note: `${x ? pair.y : pair.x} is constant` };
  const pValue = shiftPValue(x, y, seededRandom(`${seed} ${xs.length}`));
  return { ...empty, pearson: correlation(x, y), spearman: spearman(xs, ys), pValue, note: "" };
}

/** One correlation at a time, so that the caller can pause between them. */
export function* eachCorrelation(
  a: SeriesTable,
  b: SeriesTable,
  regions: readonly string[],
  lags: readonly number[],
  seed: number,
): Generator<Correlation> {
  for (const region of regions) {
    for (const [i, x] of a.columns.entries()) {
      for (const [j, y] of b.columns.entries()) {
        for (const lag of lags)
          yield correlatePair(
            { region, x: x.name, y: y.name, lag },
            align(spread(a, region, i), spread(b, region, j), a.first + lag - b.first),
            seed,
          );
      }
    }
  }
}

/** Adds the q-values, and sorts by the size of the Pearson correlation. */
export function finishCorrelations(pairs: Correlation[]): Correlation[] {
  const tested = pairs.filter(({ pValue }) => pValue !== null);
  qValues(tested.map(({ pValue }) => pValue!)).forEach((q, i) => {
    tested[i]!.qValue = q;
  });
  const strength = ({ pearson }: Correlation): number => (pearson === null ? -1 : Math.round(Math.abs(pearson) * 1e9));
  return pairs.sort((p, q) => strength(q) - strength(p) || compareText(p.region, q.region));
}
