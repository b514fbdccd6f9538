import { type Correlation, eachCorrelation, finishCorrelations, matchTables } from "../correlate/pairs.js";
import { readRows } from "../correlate/read-rows.js";
import { toSeries } from "../correlate/series.js";
import { InputError } from "../errors.js";
import type { ColumnRef } from "../input/columns.js";
import { findColumn } from "../input/columns.js";
import type { DateOrder } from "../input/dates.js";
import type { Resolution } from "../input/periods.js";
import { listFiles } from "../input/walk.js";
import { type Control, throwIfInterrupted } from "../progress.js";
import { cellMessages } from "./cell-messages.js";
import { COLUMN, checkOptions, checkValue, listOf, oneOf, type Rules, TEXT, WHOLE } from "./option-checks.js";
import { CELL_RULES, type CellOptions, CHOICES, CONTROL_RULES, DEFAULTS } from "./options.js";

export interface CorrelateOptions extends Control, CellOptions {
  /** Columns of the first file. Default: every numeric one. */
  x?: readonly ColumnRef[] | undefined;
  /** Columns of the second file. Default: every numeric one. */
  y?: readonly ColumnRef[] | undefined;
  /** The date column of each file, where it cannot be told. */
  timeA?: ColumnRef | undefined;
  timeB?: ColumnRef | undefined;
  /** By how many periods y follows x. Default [0]. */
  lags?: readonly number[] | undefined;
  seed?: number | undefined;
  dateOrder?: DateOrder | undefined;
}

const CORRELATE_RULES: Rules<CorrelateOptions> = {
  ...CONTROL_RULES,
  ...CELL_RULES,
  x: listOf(COLUMN),
  y: listOf(COLUMN),
  timeA: COLUMN,
  timeB: COLUMN,
  lags: listOf(WHOLE, 1),
  seed: WHOLE,
  dateOrder: oneOf(CHOICES.dateOrder),
};

export interface CorrelateResult {
  resolution: Resolution;
  /** Strongest first. */
  pairs: Correlation[];
  warnings: string[];
  /** What was chosen where the input left a choice. */
  notes: string[];
}

/**
 * Correlates the series in two CSV files, matched on time and, where both have one, on region.
 *
 * @example
 * const { pairs } = await correlate("out/daily.csv", "floods.csv", { y: ["count"], lags: [0, 1] });
 */
export async function correlate(first: string, second: string, given?: CorrelateOptions): Promise<CorrelateResult> {
  for (const path of [first, second]) checkValue("Each input", path, TEXT);
  const { options, warnings: misspelt } = checkOptions(given, CORRELATE_RULES);
  const na = options.na?.map(String);
  const { dateOrder, by, timezone, seed = DEFAULTS.seed, signal, onProgress } = options;
  const lags = [...new Set(options.lags ?? [0])];
  const read = async (file: string, time: ColumnRef | undefined, timeOption: string, columns?: readonly ColumnRef[]) =>
    toSeries(
      await readRows(file, {
        time,
        timeOption,
        columns,
        dateOrder,
        by,
        timezone,
        na,
        onRead: () => throwIfInterrupted(signal),
      }),
      Boolean(columns?.length),
      undefined,
    );
  const a = await read(first, options.timeA, "--time-a", options.x);
  const b = await read(second, options.timeB, "--time-b", options.y);
  if (
    by !== undefined &&
    ![a, b].some(
      ({ regionName }) => regionName !== undefined && (/^\d+$/.test(String(by)) || findColumn([regionName], by) === 0),
    )
  ) {
    throw new InputError(`Neither ${first} nor ${second} has the column "${by}". Check --by.`);
  }
  const ofCells = cellMessages([a.report, b.report], options);
  const { regions, warnings } = matchTables(a, b, lags);

  // The pairs take most of the time, so progress is the share of them that is done.
  const totalBytes = [first, second].reduce((sum, path) => sum + listFiles(path).files[0]!.bytes, 0);
  const total = [a, b].reduce((count, table) => count * table.columns.length, regions.length * lags.length);
  const pairs: Correlation[] = [];
  for (const pair of eachCorrelation(a, b, regions, lags, seed)) {
    pairs.push(pair);
    onProgress?.({ doneBytes: Math.round((totalBytes * pairs.length) / total), totalBytes });
    await throwIfInterrupted(signal);
  }
  if (pairs.every(({ n }) => n === 0)) {
    throw new InputError(
      `The series do not overlap: no ${a.resolution} has a number in both ${first} and ${second}. Check --x and --y.`,
    );
  }
  const allWarnings = [...misspelt, ...a.warnings, ...b.warnings, ...ofCells.warnings, ...warnings];
  return { resolution: a.resolution, pairs: finishCorrelations(pairs), warnings: allWarnings, notes: ofCells.notes };
}
