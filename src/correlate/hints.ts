// Warnings about what may have spoilt a correlation: invented zeros, and a lag that was not asked for.
import { greatest, quantile } from "d3-array";
import { NO_REGION } from "../aggregate/job.js";
import { periodLabel, type Resolution } from "../input/time/periods.js";
import { counted, quoted } from "../wording.js";
import { align, type ColumnSeries } from "./column-series.js";
import { hasRegions } from "./match.js";
import { plainCorrelation, testPair } from "./pairs.js";
import type { SeriesTable } from "./series.js";

/** Less likely than this, something is taken not to be chance. */
export const UNLIKELY = 0.001;

/** A gap must be this much longer than the usual ones, so that nights and weekends pass. */
const UNUSUAL_GAP = 3;

/** The longest run of absent periods, if the series is too busy for it. */
function implausibleGap(
  periods: ArrayLike<number>,
  { first, last }: SeriesTable,
  tests: number,
): { start: number; length: number } | undefined {
  const gaps: { start: number; length: number }[] = [];
  for (let i = 0; i <= periods.length; i++) {
    const start = (periods[i - 1] ?? first - 1) + 1;
    const length = (periods[i] ?? last + 1) - start;
    if (length > 0) gaps.push({ start, length });
  }
  const gap = greatest(gaps, ({ length }) => length);
  if (!gap) return undefined;
  const others = last - first + 1 - gap.length;
  const absence = (others - periods.length + 1) / (others + 2);
  const usual = gaps.length > 4 ? quantile(gaps, 0.75, ({ length }) => length)! : 1;
  return tests * others * absence ** gap.length < UNLIKELY && gap.length >= UNUSUAL_GAP * usual ? gap : undefined;
}

export function gapWarnings(table: SeriesTable): string[] {
  const { file, resolution, regions, first, last } = table;
  if (!table.columns.some(({ zeroWhenAbsent }) => zeroWhenAbsent)) return [];
  // Regions that are each too quiet to tell may together be busy.
  const hasRows = new Uint8Array(last - first + 1);
  for (const { periods } of regions.values()) for (let i = 0; i < periods.length; i++) hasRows[periods[i]! - first] = 1;
  const together = [...hasRows.keys()].filter((at) => hasRows[at]).map((at) => first + at);
  const apart = hasRegions(table) ? [...regions].filter(([name]) => name !== NO_REGION) : [];
  for (const [where, periods, tests] of [
    ["", together, 1] as const,
    ...apart.map(([name, own]) => [` in ${quoted(name)}`, own.periods, apart.length] as const),
  ]) {
    const gap = implausibleGap(periods, table, tests);
    if (!gap) continue;
    const run = `${counted(gap.length, resolution)} in a row${where}, from ${periodLabel(gap.start, resolution)},`;
    return [
      `${file}: ${run} have no row and were taken as 0, which is unlikely in so busy a series. If the data has a gap there, pass --absent missing.`,
    ];
  }
  return [];
}

/** A neighbouring lag must fit this much better to be worth a hint. */
export const CLEARLY_BETTER = 0.1;

export interface TestedPair {
  region: string;
  first: ColumnSeries;
  second: ColumnSeries;
  /** The strongest adjusted correlation among the lags asked for, without its sign. */
  best: number;
}

export function lagHints(
  candidates: Iterable<TestedPair>,
  count: number,
  lags: readonly number[],
  resolution: Resolution,
): string[] {
  const neighbours = [...new Set(lags.flatMap((lag) => [lag - 1, lag + 1]))].filter((lag) => !lags.includes(lag));
  let found: { hint: string; pValue: number } | undefined;
  for (const { region, first, second, best } of candidates) {
    for (const lag of neighbours) {
      const { adjusted = 0, pValue = 1 } = testPair(first, second, lag, resolution) ?? {};
      if (
        Math.abs(adjusted) < best + CLEARLY_BETTER ||
        pValue * count * neighbours.length > UNLIKELY ||
        pValue >= (found?.pValue ?? 1)
      )
        continue;
      const { x, y } = align(first, second, lag);
      const { pearson } = plainCorrelation({ region, x: "", y: "", lag }, x, y);
      const pair = `${first.name} and ${second.name}${region === "all" ? "" : ` in ${region}`}`;
      found = {
        pValue,
        hint: `At lag ${lag}, which was not asked for, ${pair} fit much better: Pearson ${pearson?.toFixed(2)}. Try --lags=${[...lags, lag].sort((a, b) => a - b)}.`,
      };
    }
  }
  return found ? [found.hint] : [];
}
