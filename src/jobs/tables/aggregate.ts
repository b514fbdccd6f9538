import { FUNCTION_NAMES, type FunctionName } from "../../aggregate/functions.js";
import type { EventsJob, ValueSpec } from "../../aggregate/job.js";
import { headerFiles, readHeader } from "../../aggregate/read-header.js";
import { type AggregateRow, type Rows, rowsIn, rowsOf } from "../../aggregate/results.js";
import { scan } from "../../engines/scan.js";
import { OptionError } from "../../errors.js";
import { filesOfRegions } from "../../geo/read-outlines.js";
import { countOf } from "../../input/scanner.js";
import { judgeBadRows } from "../../input/table/bad-rows.js";
import type { ColumnRef } from "../../input/table/columns.js";
import { cellMessages } from "../../input/table/messages.js";
import { positionRefs } from "../../input/table/position-columns.js";
import { localClock } from "../../input/time/clock.js";
import type { Resolution } from "../../input/time/periods.js";
import { earlierResults, earlierResultWarning } from "../../output/earlier-results.js";
import { withEngine } from "../engine.js";
import { COLUMN, checkOptions, checkValue, listOf, OBJECT, oneOf, type Rules, TEXT } from "../options/checks.js";
import { CELL_RULES, type CellOptions, CHOICES, DEFAULTS, SCAN_RULES, type ScanOptions } from "../options/options.js";
import { skippedWarnings } from "../skipped.js";
import { checkDocuments, nothingGrouped, sharedOrder } from "./aggregate-checks.js";
import { type LoadedSpace, loadSpace, SPACE_RULES, type SpaceOptions, spaceMessages } from "./space.js";

export interface AggregateOptions extends ScanOptions, SpaceOptions, CellOptions {
  /**
   * A date, a date and time, or an epoch. A comma list is alternatives, or the columns of year, month and day. Without
   * it, each region has one group, whose time is "all".
   */
  time?: ColumnRef | undefined;
  /** The time of day, where `time` is only a date. */
  timeOfDay?: ColumnRef | undefined;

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
  ...CELL_RULES,
  ...SPACE_RULES,
  resolution: oneOf(CHOICES.resolution),
  header: TEXT,
  values: listOf(OBJECT),
};

/** The files that a run reads beside its data. */
export function settingFiles({ header, regions }: AggregateOptions): string[] {
  return [...headerFiles(header), ...filesOfRegions(regions)];
}

export interface AggregateResult {
  columns: { name: string; function: FunctionName }[];
  /** By time, then region. */
  groups: AggregateRow[];
  rowsRead: number;
  /** Each row has one outcome. `noPosition` and `outsideRegions` are in the groups, as the region "unknown". */
  rows: {
    inRegion: number;
    /** Off a shore, or in an ocean. Only with `maxDistanceKm`. */
    nearRegion?: number;
    outsideRegions: number;
    noPosition: number;
    noTime: number;
    malformed: number;
  };
  warnings: string[];
  /** What was chosen where the input left a choice. */
  notes: string[];
}

async function jobOf(
  options: AggregateOptions,
): Promise<{ job: EventsJob; space?: LoadedSpace; notes: string[]; warnings: string[] }> {
  const { time, timeOfDay, by, timezone, regions, crs, pointOrder, values = [] } = options;
  if (time === undefined && timeOfDay !== undefined)
    throw new OptionError("--time-of-day needs a date. Name its column with --time.");
  const position = positionRefs(options);
  if (regions !== undefined && by !== undefined)
    throw new OptionError("--by takes the region from a column, in place of --regions. Give one of them.");
  if (timezone !== undefined) localClock(timezone);
  for (const value of values) {
    checkValue("A value's function", value.function, oneOf(FUNCTION_NAMES));
    checkValue("A value's column", value.column, COLUMN);
  }

  const resolution = options.resolution ?? DEFAULTS.resolution;
  const job: EventsJob = {
    time,
    timeOfDay,
    by,
    timezone,
    na: options.na?.map(String),
    resolution,
    values: [...values],
  };
  const { header, warnings = [] } =
    options.header === undefined ? {} : await readHeader(options.header, options.encoding);
  if (header) job.header = header;
  const notes = time === undefined ? ['Without --time, each region has one group, whose time is "all".'] : [];
  if (regions === undefined) {
    const isLocated = position.length > 0 || (crs ?? options.maxDistanceKm) !== undefined;
    return { job, warnings, notes: isLocated ? [...notes, "Without --regions, the position is not used."] : notes };
  }
  const space = await loadSpace({ ...options, regions });
  // Each thread or executor gets a copy of the regions, and needs none of their properties.
  const placing = { ...space.placing, regions: space.placing.regions.map(({ properties: _, ...region }) => region) };
  return { job: { ...job, space: { position, placing, crs, pointOrder } }, space, notes, warnings };
}

/**
 * Groups the rows of CSV files by period and region.
 *
 * @example
 * const { groups } = await aggregate(["trips.csv"], {
 *   time: "pickup_time", lat: "lat", lon: "lon", regions: "states", values: [{ function: "mean", column: "fare" }],
 * });
 */
export async function aggregate(
  input: string | readonly string[],
  options: AggregateOptions = {},
): Promise<AggregateResult> {
  const result = await aggregateLazily(input, options);
  return { ...result, groups: [...result.groups] };
}

export interface LazyResult extends Omit<AggregateResult, "groups"> {
  groups: Rows;
}

/** The same for a caller that needs each group only once. */
export async function aggregateLazily(input: string | readonly string[], given: AggregateOptions): Promise<LazyResult> {
  const inputs = typeof input === "string" ? [input] : input;
  checkValue("The inputs", inputs, listOf(TEXT, 1));
  const { options, warnings: misspelt } = checkOptions(given, AGGREGATE_RULES);
  const { job, space, notes, warnings: ofSettings } = await jobOf(options);
  const notData = [...(options.exclude ?? []), ...settingFiles(options)];
  const results = earlierResults(inputs, notData);
  const exclude = [...notData, ...results];
  const { reports, items, listing } = await withEngine(inputs, { ...options, exclude }, async (engine) => {
    const scanned = await scan(engine, "events", job, options.dateOrder);
    const order = job.values.length === 0 ? sharedOrder(scanned.reports) : undefined;
    return {
      ...(order ? await scan(engine, "events", { ...job, order }, options.dateOrder) : scanned),
      listing: engine.warnings,
    };
  });

  const read = checkDocuments(reports, inputs);
  const ofCells = cellMessages(read, options);
  const warnings = [
    ...misspelt,
    ...ofSettings,
    ...listing,
    ...results.map(earlierResultWarning),
    ...skippedWarnings(reports),

    ...judgeBadRows(read, options.strict ?? false),
  ];
  if (items.length === 0) throw nothingGrouped(read, inputs[0]!, job.time !== undefined);

  const rows = {
    inRegion: 0,
    ...(space?.placing.reach && { nearRegion: countOf(read, "nearRegion") }),
    outsideRegions: countOf(read, "outsideRegions"),
    noPosition: countOf(read, "noPosition"),
    noTime: countOf(read, "noTime"),
    malformed: read.reduce((total, { badRows }) => total + badRows, 0),
  };

  rows.inRegion = rowsIn(items) - rows.outsideRegions - rows.noPosition - (rows.nearRegion ?? 0);
  const ofSpace = space ? spaceMessages(read, space) : { warnings: [], notes: [] };
  const columns = read[0]!.columns!.map((name, i) => ({
    name,
    function: job.values[i]?.function ?? ("count" as const),
  }));
  return {
    columns,
    groups: rowsOf(items, job),
    rowsRead: read.reduce((total, report) => total + report.rows, 0),
    rows,
    warnings: [...warnings, ...ofCells.warnings, ...ofSpace.warnings],
    notes: [...notes, ...ofSpace.notes, ...ofCells.notes],
  };
}
