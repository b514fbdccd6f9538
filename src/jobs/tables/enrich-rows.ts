import { sum } from "d3-array";
import { distinctNames, fieldColumns, regionColumns } from "../../enrich/added-columns.js";
import { locatedTable } from "../../enrich/columns.js";
import { copyRows } from "../../enrich/copy-rows.js";
import { Output } from "../../enrich/output.js";
import type { TimeRefs } from "../../enrich/rain/time-columns.js";
import { createLocator } from "../../geo/locator.js";
import { listInputs } from "../../input/files/walk.js";
import { countOf, type Findings, type PartReport } from "../../input/scanner.js";
import { judgeBadRows } from "../../input/table/bad-rows.js";
import { positionRefs } from "../../input/table/position-columns.js";
import type { Control } from "../../progress.js";
import { quoted } from "../../wording.js";
import { listOf, type Rules, TEXT } from "../options/checks.js";
import { CONTROL_RULES, DEFAULTS, SCAN_RULES, type ScanOptions } from "../options/options.js";
import type { RainAccount } from "../rain/estimator.js";
import { ENRICH_RAIN_RULES, type RainOptions } from "../rain/options.js";
import { readTables, survey } from "./enrich-tables.js";
import { loadSpace, SPACE_RULES, type SpaceOptions, spaceMessages } from "./space.js";

export interface EnrichOptions
  extends SpaceOptions,
    RainOptions,
    TimeRefs,
    Control,
    Pick<ScanOptions, "strict" | "exclude"> {
  /** The path of the CSV to write. */
  out: string;
  /** A property of the regions to append, or several. */
  regionField?: string | readonly string[] | undefined;
}

export const ENRICH_RULES: Rules<EnrichOptions> = {
  ...CONTROL_RULES,
  ...SPACE_RULES,
  ...ENRICH_RAIN_RULES,
  out: TEXT,
  regionField: ["a name or a list of names", (value) => listOf(TEXT)[1]([value].flat())],
  strict: SCAN_RULES.strict,
  exclude: SCAN_RULES.exclude,
};

export interface EnrichResult {
  rowsRead: number;
  /** Each row has one outcome, and every row is written. `nearRegion` is off a shore, or in an ocean. */
  rows: { inRegion: number; nearRegion: number; outsideRegions: number; noPosition: number; malformed: number };
  /** With the option `rain`. A malformed row counts here as one without a position. */
  rain?: RainAccount;
  warnings: string[];
  notes: string[];
}

/**
 * Hands the enriched CSV to `write`, a piece at a time. `notData` is passed over in the input folders. `known` gathers
 * what whole documents have shown, by their names.
 */
export async function enrichTo(
  write: (bytes: Buffer) => void,
  inputs: readonly string[],
  notData: readonly string[],
  options: EnrichOptions,
  known: Map<string, Findings>,
): Promise<EnrichResult> {
  const { regions = "states", maxDistanceKm = DEFAULTS.maxDistanceKm, onProgress } = options;
  const forRain = options.rain === undefined ? undefined : await import("./enrich-rain.js");
  const located = locatedTable(positionRefs(options), options.crs !== undefined);
  const { files, warnings: ofListing } = listInputs(inputs, notData);
  const tables = { files, wanted: forRain?.datedTable(located, options) ?? located, options, known };
  const { columns, delimiter, warnings: skipped } = await survey(tables, inputs);
  const loaded = await loadSpace({ ...options, regions, maxDistanceKm });
  const { placing, crs, pointOrder } = loaded;
  const space = { locator: createLocator(placing), crs, pointOrder };
  const fields = [...new Set([options.regionField ?? []].flat())];
  const added = [regionColumns(placing.regions)];
  if (fields.length > 0) added.push(fieldColumns(placing.regions, fields, regions));

  let doneBytes = 0;
  const progress = {
    totalBytes: sum(files, ({ bytes }) => bytes),
    advance(bytes: number): void {
      doneBytes += bytes;
      onProgress?.({ doneBytes, totalBytes: progress.totalBytes });
    },
  };
  const exclude = [...(options.exclude ?? []), options.out];
  const output = new Output(delimiter, write);
  const rain = await forRain?.prepareRain(options.rain!, tables, space, { ...options, exclude }, progress, output);
  if (rain) added.push(rain.held);
  const usualNames = added.flatMap(({ names }) => names);
  const addedNames = rain ? distinctNames(usualNames, columns) : usualNames;
  output.add(output.encode([...columns, ...addedNames]));
  const copying = { columns, added, space, output: rain?.held.output ?? output };
  let reports: PartReport[];
  try {
    reports = await readTables(tables, progress.advance, (name, table) => copyRows(name, table, copying));
    rain?.held.passOnAll();
  } finally {
    rain?.close();
  }
  output.flush();

  const [inRegion, nearRegion, outsideRegions, noPosition] = [
    "inRegion",
    "nearRegion",
    "outsideRegions",
    "noPosition",
  ].map((key) => countOf(reports, key)) as [number, number, number, number];
  const twice = addedNames.filter((name) => columns.includes(name));
  const renamed = usualNames.flatMap((name, i) =>
    name === addedNames[i]
      ? []
      : `There is already a column ${quoted(name)}. It was kept, and the new one is ${quoted(addedNames[i]!)}.`,
  );
  const ofRain = rain?.finish();
  const ofSpace = spaceMessages(reports, loaded);
  return {
    rowsRead: sum(reports, ({ rows }) => rows),
    rows: { inRegion, nearRegion, outsideRegions, noPosition, malformed: sum(reports, ({ badRows }) => badRows) },
    ...(ofRain && { rain: ofRain.account }),
    warnings: [
      ...ofListing,
      ...skipped,
      ...reports.flatMap(({ name, warning }) => (warning ? `${name}: ${warning}` : [])),
      ...judgeBadRows(reports, options.strict ?? false, 'was copied with the region "unknown"'),
      ...ofSpace.warnings,
      ...twice
        .slice(0, 1)
        .map((name) => `The input already has a column ${quoted(name)}. It was kept, so the output has two.`),
      ...renamed,
      ...(ofRain?.warnings ?? []),
    ],
    notes: [...ofSpace.notes, ...reports.flatMap((report) => report.notes).slice(0, 3), ...(ofRain?.notes ?? [])],
  };
}
