import { AllPairs, type PairDetails } from "../../correlate/all-pairs.js";
import { gapWarnings } from "../../correlate/hints.js";
import { hasRegions, matchTables } from "../../correlate/match.js";
import { byEvidence, type Correlation } from "../../correlate/pairs.js";
import { readRows } from "../../correlate/read-rows.js";
import { type SeriesTable, toSeries } from "../../correlate/series.js";
import { InputError } from "../../errors.js";
import { listFiles } from "../../input/files/walk.js";
import type { ColumnRef } from "../../input/table/columns.js";
import { findColumn } from "../../input/table/columns.js";
import { cellMessages } from "../../input/table/messages.js";
import type { DateOrder } from "../../input/time/dates.js";
import type { Resolution } from "../../input/time/periods.js";
import { type Control, throwIfInterrupted } from "../../progress.js";
import {
  COLUMN,
  checkOptions,
  checkValue,
  ENCODING,
  listOf,
  OBJECT,
  oneOf,
  type Rules,
  SWITCH,
  TEXT,
  WHOLE,
} from "../options/checks.js";
import {
  CELL_RULES,
  type CellOptions,
  CHOICES,
  type Choice,
  CONTROL_RULES,
  type EncodingOptions,
} from "../options/options.js";

export interface CorrelateOptions extends Control, CellOptions, EncodingOptions {
  /** Columns of the first file. Default: every numeric one. */
  x?: readonly ColumnRef[] | undefined;
  /** Columns of the second file. Default: every numeric one. */
  y?: readonly ColumnRef[] | undefined;
  /** The date column of each file, where it cannot be told. */
  timeA?: ColumnRef | undefined;
  timeB?: ColumnRef | undefined;
  /** By how many periods y follows x. Default [0]. */
  lags?: readonly number[] | undefined;
  /** What a period without a row counts as. Default: zero for an aggregate's counts and sums, and otherwise missing. */
  absent?: Choice<"absent"> | undefined;
  /** Add one correlation over all regions for each pair. */
  pool?: boolean | undefined;
  /** Also return the series of this many leading pairs. */
  details?: number | undefined;
  /** Has no effect: the test draws nothing at random. */
  seed?: number | undefined;
  dateOrder?: DateOrder | undefined;
}

const CORRELATE_RULES: Rules<CorrelateOptions> = {
  ...CONTROL_RULES,
  ...CELL_RULES,
  encoding: ENCODING,
  x: listOf(COLUMN),
  y: listOf(COLUMN),
  timeA: COLUMN,
  timeB: COLUMN,
  lags: listOf(WHOLE, 1),
  absent: oneOf(CHOICES.absent),
  pool: SWITCH,
  details: WHOLE,
  seed: WHOLE,
  dateOrder: oneOf(CHOICES.dateOrder),
};

const IN_UTC = "Every time has an offset, so the hours were matched in UTC.";

/** How long the work goes on before it lets other events through. */
const TURN_MS = 40;

export interface CorrelateResult {
  resolution: Resolution;
  /** By the size of `pearson`, strongest first. */
  pairs: Correlation[];
  /** The same by the strength of the evidence, with identical columns once. */
  findings: Correlation[];
  details?: PairDetails[];
  warnings: string[];
  /** What was chosen where the input left a choice. */
  notes: string[];
}

/**
 * Correlates the series in two tables, matched on time and, where both have one, on region. Given one table, it
 * correlates its columns with each other.
 *
 * @example
 * const { pairs } = await correlate("out/daily.csv", "floods.csv", { y: ["count"], lags: [0, 1] });
 * const within = await correlate("days.csv", { x: ["rain"], y: ["calls"] });
 */
export function correlate(first: string, options?: CorrelateOptions): Promise<CorrelateResult>;
export function correlate(
  first: string,
  second: string | undefined,
  options?: CorrelateOptions,
): Promise<CorrelateResult>;
export async function correlate(
  first: string,
  secondOrOptions?: string | CorrelateOptions,
  last?: CorrelateOptions,
): Promise<CorrelateResult> {
  const hasOptionsSecond = OBJECT[1](secondOrOptions) && last === undefined;
  const isOneFile = hasOptionsSecond || secondOrOptions === undefined;
  const second = isOneFile ? first : (secondOrOptions as string);
  const given = hasOptionsSecond ? (secondOrOptions as CorrelateOptions) : last;
  for (const path of [first, second]) checkValue("Each input", path, TEXT);
  const { options, warnings: misspelt } = checkOptions(given, CORRELATE_RULES);
  const { dateOrder, by, timezone, signal, onProgress } = options;
  const lags = [...new Set(options.lags ?? [0])];
  // Reading counts as the first half of the work, and the pairs as the second.
  const totalBytes = [first, second].reduce((sum, path) => sum + listFiles(path).files[0]!.bytes, 0);
  let [bytesRead, turnEnds] = [0, 0];
  const advance = async (share: number): Promise<void> => {
    if (share < 1 && performance.now() < turnEnds) return;
    onProgress?.({ doneBytes: Math.round(totalBytes * share), totalBytes });
    await throwIfInterrupted(signal);
    turnEnds = performance.now() + TURN_MS;
  };
  const onRead = (bytes: number): Promise<void> => {
    bytesRead = Math.min(totalBytes, bytesRead + bytes);
    return advance(bytesRead / totalBytes / 2);
  };
  const shared = { dateOrder, by, timezone, na: options.na?.map(String), encoding: options.encoding, onRead };
  const timeB = options.timeB ?? (isOneFile ? options.timeA : undefined);
  const ofA = await readRows(first, { ...shared, time: options.timeA, timeOption: "--time-a", columns: options.x });
  const ofB = await readRows(second, { ...shared, time: timeB, timeOption: "--time-b", columns: options.y });
  const offsets = new Set([...ofA.offsets, ...ofB.offsets]);
  const rules = { absent: options.absent, timezone, matchesInUtc: offsets.size > 1 && !offsets.has(undefined) };
  const a = toSeries(ofA, { ...rules, isChosen: Boolean(options.x?.length) });
  const b = toSeries(ofB, { ...rules, isChosen: Boolean(options.y?.length) });
  const hasBy = ({ regionName }: SeriesTable): boolean =>
    regionName !== undefined && (/^\d+$/.test(String(by)) || findColumn([regionName], by!) === 0);
  if (by !== undefined && !hasBy(a) && !hasBy(b))
    throw new InputError(`Neither ${first} nor ${second} has the column "${by}". Check --by.`);
  const ofCells = cellMessages(
    [a.report, b.report],
    options,
    a.isInUtc || (timezone !== undefined && a.oddHours.size + b.oddHours.size > 0),
  );
  const { regions, warnings } = matchTables(a, b, lags);
  const pools = options.pool === true && (hasRegions(a) || hasRegions(b));
  if (options.pool && !pools) warnings.push("--pool has no effect, because neither series has regions.");

  const all = new AllPairs(a, b, lags, isOneFile);
  for (const share of all.run(regions, pools)) await advance((1 + share) / 2);
  if (all.distinct.length === 0)
    throw new InputError("it has no two different columns of numbers. Give a second file, or check --x and --y.", {
      file: first,
    });
  if (all.distinct.every(({ n }) => n === 0)) {
    throw new InputError(
      `The series do not overlap: no ${a.resolution} has a number in both ${first} and ${second}. Check --x and --y.`,
    );
  }
  return {
    resolution: a.resolution,
    pairs: all.all(),
    findings: all.distinct.toSorted(byEvidence),
    ...(options.details && { details: all.details(options.details) }),
    warnings: [
      ...new Set([
        ...misspelt,
        ...a.warnings,
        ...b.warnings,
        ...ofCells.warnings,
        ...warnings,
        ...[a, b].flatMap(gapWarnings),
        ...all.hints(),
      ]),
    ],
    notes: [...new Set([...ofCells.notes, ...(a.isInUtc ? [IN_UTC] : []), ...all.notes()])],
  };
}
