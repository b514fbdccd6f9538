import { earlierResults } from "../aggregate/earlier-results.js";
import { FUNCTION_NAMES, type FunctionName } from "../aggregate/functions.js";
import { GroupKeys } from "../aggregate/group-keys.js";
import type { GroupBlock } from "../aggregate/groups.js";
import type { EventsJob, ValueSpec } from "../aggregate/job.js";
import { headerFiles, readHeader } from "../aggregate/read-header.js";
import { createGroups } from "../aggregate/scan-events.js";
import { scan } from "../engines/scan.js";
import { OptionError } from "../errors.js";
import { loadRegions } from "../geo/read-outlines.js";
import { regionFiles } from "../geo/read-regions.js";
import { judgeBadRows } from "../input/bad-rows.js";
import type { ColumnRef } from "../input/columns.js";
import { checkDateOrder } from "../input/date-order.js";
import { periodLabel, type Resolution } from "../input/periods.js";
import { countOf } from "../input/scanner.js";
import { compareText } from "../wording.js";
import { checkCounts, checkDocuments, nothingGrouped } from "./aggregate-checks.js";
import { withEngine } from "./engine.js";
import { COLUMN, checkOptions, checkValue, listOf, OBJECT, oneOf, type Rules, TEXT } from "./option-checks.js";
import { CHOICES, DEFAULTS, REGION_RULES, type RegionOptions, SCAN_RULES, type ScanOptions } from "./options.js";
import { skippedWarnings } from "./skipped.js";

export interface AggregateOptions extends ScanOptions, RegionOptions {
  /** A date, a date and time, or epoch seconds. */
  time: ColumnRef;
  /** The time of day, where `time` is only a date. */
  timeOfDay?: ColumnRef | undefined;
  lat?: ColumnRef | undefined;
  lon?: ColumnRef | undefined;
  /** Default "day". */
  resolution?: Resolution | undefined;
  /** The path of a file of column names and defaults. */
  header?: string | undefined;
  /** Default: the count of every column. */
  values?: readonly ValueSpec[] | undefined;
}

const AGGREGATE_RULES: Rules<AggregateOptions> = {
  ...SCAN_RULES,
  time: COLUMN,
  timeOfDay: COLUMN,
  lat: COLUMN,
  lon: COLUMN,
  ...REGION_RULES,
  resolution: oneOf(CHOICES.resolution),
  header: TEXT,
  values: listOf(OBJECT),
};

/** The files that a run reads beside its data. */
export function settingFiles({ header, regions }: AggregateOptions): string[] {
  return [...headerFiles(header), ...(regions === undefined || regions === "states" ? [] : regionFiles(regions))];
}

export interface AggregateRow {
  time: string;
  region: string;
  count: number;
  /** One for each of the result's `columns`. Null where a function has no value to work on. */
  values: (number | null)[];
}

export interface AggregateResult {
  columns: { name: string; function: FunctionName }[];
  /** By time, then region. */
  groups: AggregateRow[];
  rowsRead: number;
  /** Each row has one outcome. `noPosition` and `outsideRegions` are in the groups, as the region "unknown". */
  rows: { inRegion: number; outsideRegions: number; noPosition: number; noTime: number; malformed: number };
  warnings: string[];
  /** What was chosen where the input left a choice. */
  notes: string[];
}

async function jobOf(options: AggregateOptions): Promise<{ job: EventsJob; notes: string[] }> {
  const { time, timeOfDay, lat, lon, regions, regionProperty, values = [] } = options;
  if (time === undefined) throw new OptionError("Name the column that holds the time with --time.");
  if ((lat === undefined) !== (lon === undefined)) throw new OptionError("--lat and --lon go together. Give both.");
  if (regions !== undefined && lat === undefined)
    throw new OptionError("--regions needs each row's position. Add --lat and --lon.");
  for (const value of values) {
    checkValue("A value's function", value.function, oneOf(FUNCTION_NAMES));
    checkValue("A value's column", value.column, COLUMN);
  }

  const resolution = options.resolution ?? DEFAULTS.resolution;
  const job: EventsJob = { time, timeOfDay, resolution, values: [...values] };
  if (options.header !== undefined) job.header = await readHeader(options.header);
  if (regions === undefined) return { job, notes: [] };
  const { regions: outlines, notes } = await loadRegions(regions, regionProperty);
  return { job: { ...job, space: { lat: lat!, lon: lon!, regions: outlines } }, notes };
}

function toRows(blocks: readonly GroupBlock[], job: EventsJob): AggregateRow[] {
  const keys = new GroupKeys(job.space);
  const labels = new Map<number, string>();
  const rows = blocks.flatMap((block) =>
    Array.from(createGroups(job).merge(block).results(), ({ key, rows: count, values }) => {
      const { period, region } = keys.split(key);
      if (!labels.has(period)) labels.set(period, periodLabel(period, job.resolution));
      return { time: labels.get(period)!, region, count, values };
    }),
  );
  return rows.sort((a, b) => compareText(a.time, b.time) || compareText(a.region, b.region));
}

/**
 * Groups the rows of CSV files by period and region.
 *
 * @example
 * const { groups } = await aggregate(["trips.csv"], {
 *   time: "pickup_time", lat: "lat", lon: "lon", regions: "states", values: [{ function: "mean", column: "fare" }],
 * });
 */
export async function aggregate(input: string | readonly string[], given: AggregateOptions): Promise<AggregateResult> {
  const inputs = typeof input === "string" ? [input] : input;
  checkValue("The inputs", inputs, listOf(TEXT, 1));
  const { options, warnings: misspelt } = checkOptions(given, AGGREGATE_RULES);
  const { job, notes } = await jobOf(options);
  const notData = [...(options.exclude ?? []), ...settingFiles(options)];
  const results = earlierResults(inputs, notData);
  const exclude = [...notData, ...results];
  const { reports, items, listing } = await withEngine(inputs, { ...options, exclude }, async (engine) => ({
    ...(await scan(engine, "events", job, options.dateOrder)),
    listing: engine.warnings,
  }));

  const read = checkDocuments(reports, inputs);
  const doubts = options.dateOrder ? [] : read.flatMap(({ name, dates }) => checkDateOrder(name, dates, true));
  const warnings = [
    ...misspelt,
    ...listing,
    ...results.map((path) => `${path}: skipped, because it is an earlier result. Name it as an input to read it.`),
    ...skippedWarnings(reports),
    ...doubts.slice(0, 1),
    ...judgeBadRows(read, options.strict ?? false),
  ];
  if (items.length === 0) throw nothingGrouped(read, inputs[0]!);

  const rows = {
    inRegion: 0,
    outsideRegions: countOf(read, "outsideRegions"),
    noPosition: countOf(read, "noPosition"),
    noTime: countOf(read, "noTime"),
    malformed: read.reduce((total, { badRows }) => total + badRows, 0),
  };
  const groups = toRows(items, job);
  rows.inRegion = groups.reduce((total, { count }) => total + count, 0) - rows.outsideRegions - rows.noPosition;
  const columns = read[0]!.columns!.map((name, i) => ({
    name,
    function: job.values[i]?.function ?? ("count" as const),
  }));
  return {
    columns,
    groups,
    rowsRead: read.reduce((total, report) => total + report.rows, 0),
    rows,
    warnings: [...warnings, ...checkCounts(read, rows.inRegion)],
    notes,
  };
}
