// The work of enrich --rain before any row is written: a first pass over the rows, and then the gauges that they need.
import { sum } from "d3-array";
import { defaultThreads } from "../../engines/local/threads.js";
import type { LocatedColumns } from "../../enrich/columns.js";
import { HeldRows } from "../../enrich/held-rows.js";
import type { Output } from "../../enrich/output.js";
import { BatchQueue } from "../../enrich/rain/batch-queue.js";
import { type DayOf, dayAsRead, loadDayAtPlace } from "../../enrich/rain/local-days.js";
import { onGlobe } from "../../enrich/rain/needs.js";
import { rainColumns, timeReader } from "../../enrich/rain/rain-columns.js";
import type { TimeRefs } from "../../enrich/rain/time-columns.js";
import type { PositionUse } from "../../input/cells/position.js";
import { listInputs } from "../../input/files/walk.js";
import { timeNotes, timeWarnings } from "../../input/table/time-findings.js";
import type { Progress } from "../../progress.js";
import { type Messages, quoted } from "../../wording.js";
import { DEFAULTS } from "../options/options.js";
import { DECIMALS, type Estimator, type EstimatorOptions, loadEstimator, needsOf } from "../rain/estimator.js";
import { RowTimes } from "../rain/row-times.js";
import { readTables, type Tables } from "./enrich-tables.js";

export { datedTable } from "../../enrich/rain/time-columns.js";

/** Many files would each have the same to say. */
const MOST_NOTES = 3;
/** Fewer rows are estimated before a second thread is of use. */
const ROWS_WORTH_A_THREAD = 50_000;

function columnMessages({ names, dating }: LocatedColumns, refs: TimeRefs, hasInstants: boolean): Messages {
  const { time, timeOfDay } = dating!;
  const shown = [...time, ...(timeOfDay === undefined ? [] : [timeOfDay])].map((at) => quoted(names[at]!)).join(", ");
  const seemsUtc = !hasInstants && /(?<![a-z])(?:utc|gmt)|UTC|GMT/.test(shown);
  return {
    notes: refs.time === undefined ? [`Took the time from ${shown}. --time names another column.`] : [],
    warnings: seemsUtc
      ? [`The times in ${shown} state no offset, so they were read as local. If they are in UTC, end each with Z.`]
      : [],
  };
}

/** Adds its own work to `progress`, so that one bar covers both passes and the recordings. */
export async function prepareRain(
  recordings: string,
  tables: Tables,
  use: PositionUse,
  options: EstimatorOptions & TimeRefs,
  progress: { totalBytes: number; advance(bytes: number): void },
  output: Output,
): Promise<{ held: HeldRows; close(): void; finish: Estimator["finish"] }> {
  const recordedBytes = sum(listInputs([recordings], options.exclude).files, ({ bytes }) => bytes);
  progress.totalBytes += sum(tables.files, ({ bytes }) => bytes) + recordedBytes;

  const needs = needsOf(options);
  const seen = new Map<string, { times: RowTimes; columns: LocatedColumns }>();
  const reports = await readTables(tables, progress.advance, (name, table) => {
    const times = new RowTimes(name, options);
    seen.set(name, { times, columns: table.columns });
    return table.read((cells, columns) => {
      const [position, readTime] = [cells.position(columns.position, use), timeReader(cells, columns)];
      let hasPosition = false;
      return {
        readKey: () => (hasPosition = position.read()),
        add() {
          const [site, time] = [hasPosition && onGlobe(position), readTime()];
          times.add(time, cells.line + cells.report.linesAbove);
          if (site && typeof time === "object") needs.add(site, time);
        },
      };
    });
  });
  const messages = reports.flatMap(({ name, dates }) => {
    const { times, columns } = seen.get(name)!;
    return [columnMessages(columns, options, times.instants.count > 0), times.judge(dates)];
  });
  const needZones = (name: string): boolean => seen.get(name)!.times.instants.needZones;
  const dayAtPlace = [...seen.keys()].some(needZones) ? await loadDayAtPlace() : dayAsRead;

  // Files of other years are passed over, so the share that is read stands for the share of all.
  let doneBytes = 0;
  const reach = (bytes: number): void => {
    progress.advance(Math.max(0, bytes - doneBytes));
    doneBytes = Math.max(doneBytes, bytes);
  };
  const onProgress = (read: Progress): void =>
    reach(read.totalBytes ? Math.floor(recordedBytes * Math.min(1, read.doneBytes / read.totalBytes)) : 0);
  const estimator = await loadEstimator(recordings, needs, { ...options, onProgress });
  reach(recordedBytes);

  const dayIn = (name: string): DayOf => (needZones(name) ? dayAtPlace : dayAsRead);
  const all = (kind: keyof Messages): string[] => [...new Set(messages.flatMap((one) => one[kind]))];
  const changedNothing =
    options.timezone !== undefined && [...seen.values()].every(({ times }) => !times.instants.count);
  const { rain, rules, tally } = estimator;
  const form = { decimals: DECIMALS[options.units ?? DEFAULTS.units], delimiter: output.delimiter };
  const hasHelper = sum(reports, ({ rows }) => rows) >= ROWS_WORTH_A_THREAD && defaultThreads() > 1;
  const queue = new BatchQueue(rain, { ...rules, ...form }, tally, hasHelper);
  return {
    held: new HeldRows(rainColumns(queue, dayIn), output),
    close: () => queue.close(),
    finish() {
      const { account, warnings, notes } = estimator.finish();
      return {
        account,
        warnings: [...all("warnings"), ...timeWarnings(reports, options.timezone, !changedNothing), ...warnings],
        notes: [...all("notes").slice(0, MOST_NOTES), ...timeNotes(reports), ...notes],
      };
    },
  };
}
