import { sum } from "d3-array";
import { type LocatedColumns, locatedTable } from "../../enrich/columns.js";
import { copyRows } from "../../enrich/copy-rows.js";
import { ADDED_COLUMNS, createLocator } from "../../enrich/locator.js";
import { Output } from "../../enrich/output.js";
import { InputError, OptionError } from "../../errors.js";
import { createAtlas } from "../../geo/atlas.js";
import { geographyOf, loadRegions } from "../../geo/read-outlines.js";
import { eachDocument, fileSource, type Source, type SourceOptions } from "../../input/documents.js";
import { type InputFile, listInputs } from "../../input/files/walk.js";
import { isProblem, refusal } from "../../input/problem.js";
import { countOf, type PartReport } from "../../input/scanner.js";
import { judgeBadRows } from "../../input/table/bad-rows.js";
import { placesOf } from "../../input/table/columns.js";
import { type PositionOptions, positionRefs } from "../../input/table/position-columns.js";
import { interestIn, openTable } from "../../input/table/reader.js";
import type { Wanted } from "../../input/table/wanted.js";
import { type Control, throwIfInterrupted } from "../../progress.js";
import { quoted } from "../../wording.js";
import { COLUMN, type Rules, TEXT } from "../options/checks.js";
import {
  CONTROL_RULES,
  DEFAULTS,
  GEO_RULES,
  type GeoOptions,
  REGION_RULES,
  type RegionOptions,
  SCAN_RULES,
  type ScanOptions,
} from "../options/options.js";
import { positionWarnings } from "./aggregate-checks.js";

export interface EnrichOptions
  extends PositionOptions,
    RegionOptions,
    Control,
    Pick<GeoOptions, "maxDistanceKm">,
    Pick<ScanOptions, "strict" | "exclude" | "encoding"> {
  /** The path of the CSV to write. */
  out: string;
}

export const ENRICH_RULES: Rules<EnrichOptions> = {
  ...CONTROL_RULES,
  ...REGION_RULES,
  out: TEXT,
  lat: COLUMN,
  lon: COLUMN,
  point: COLUMN,
  maxDistanceKm: GEO_RULES.maxDistanceKm,
  encoding: SCAN_RULES.encoding,
  strict: SCAN_RULES.strict,
  exclude: SCAN_RULES.exclude,
};

export interface EnrichResult {
  rowsRead: number;
  /** Each row has one outcome, and every row is written. `nearRegion` is off a shore, or in an ocean. */
  rows: { inRegion: number; nearRegion: number; outsideRegions: number; noPosition: number; malformed: number };
  warnings: string[];
  notes: string[];
}

function sourceOf(file: InputFile, wanted: Wanted<LocatedColumns>, options: SourceOptions): Source {
  return { ...fileSource(file, options), interest: interestIn(wanted) };
}

/** The columns of all documents together, and the delimiter of the first. */
async function survey(
  files: readonly InputFile[],
  wanted: Wanted<LocatedColumns>,
  inputs: readonly string[],
  { signal, encoding }: EnrichOptions,
): Promise<{ columns: string[]; delimiter: string; warnings: string[] }> {
  const [columns, warnings]: [string[], string[]] = [[], []];
  let delimiter: string | undefined;
  let lastRefusal: InputError | undefined;
  for (const file of files) {
    await eachDocument(
      sourceOf(file, wanted, { encoding, onRead: () => throwIfInterrupted(signal) }),
      async (document) => {
        const { name } = document;
        const table = openTable(document, wanted);
        if (isProblem(table)) {
          lastRefusal = refusal({ ...table, line: undefined }, name);
          if (inputs.includes(name) || table.kind === "noColumn") throw lastRefusal;
          return void warnings.push(`${name}: skipped, because ${table.message}.`);
        }
        delimiter ??= table.heading.cut as string;
        const { names } = table.columns;
        const places = placesOf(names, columns);
        columns.push(...names.filter((_, i) => places[i] === -1));
      },
    );
  }
  if (delimiter === undefined)
    throw lastRefusal ?? new InputError("there is no table in it. Check the path.", { file: inputs[0] });
  return { columns, delimiter, warnings };
}

/** Hands the enriched CSV to `write`, a piece at a time. */
export async function enrichTo(
  write: (bytes: Buffer) => void,
  inputs: readonly string[],
  options: EnrichOptions,
): Promise<EnrichResult> {
  const { regions = "states", signal, onProgress } = options;
  const position = positionRefs(options);
  if (position.length === 0)
    throw new OptionError("Name the position's columns with --lat and --lon, or with --point.");
  const wanted = locatedTable(position);
  const { files, warnings: ofListing } = listInputs(inputs, options.exclude);
  const { columns, delimiter, warnings: skipped } = await survey(files, wanted, inputs, options);
  const { regions: outlines, notes } = await loadRegions(regions, options.regionProperty, options.encoding);
  const geography = geographyOf(outlines);
  const atlas = createAtlas(regions === "states" ? { ...geography, homeLand: [] } : geography);
  const locate = createLocator(atlas, regions === "states", options.maxDistanceKm ?? DEFAULTS.maxDistanceKm);
  const holds = (lat: number, lon: number): boolean => atlas.stateAt({ lat, lon }) !== undefined;
  const output = new Output(delimiter, write);
  output.add(output.encode([...columns, ...ADDED_COLUMNS]));

  const progress = { doneBytes: 0, totalBytes: sum(files, ({ bytes }) => bytes) };
  const onRead = (bytes: number): Promise<void> => {
    progress.doneBytes += bytes;
    onProgress?.({ ...progress });
    return throwIfInterrupted(signal);
  };
  const reports: PartReport[] = [];
  for (const file of files) {
    await eachDocument(sourceOf(file, wanted, { onRead, encoding: options.encoding }), async (document) => {
      const table = openTable(document, wanted);
      if (!isProblem(table)) reports.push(await copyRows(document.name, table, { columns, locate, holds, output }));
    });
  }
  output.flush();

  const [inRegion, nearRegion, outsideRegions, noPosition] = [
    "inRegion",
    "nearRegion",
    "outsideRegions",
    "noPosition",
  ].map((key) => countOf(reports, key)) as [number, number, number, number];
  const twice = ADDED_COLUMNS.filter((name) => columns.includes(name));
  return {
    rowsRead: sum(reports, ({ rows }) => rows),
    rows: { inRegion, nearRegion, outsideRegions, noPosition, malformed: sum(reports, ({ badRows }) => badRows) },
    warnings: [
      ...ofListing,
      ...skipped,
      ...reports.flatMap(({ name, warning }) => (warning ? `${name}: ${warning}` : [])),
      ...judgeBadRows(reports, options.strict ?? false, 'was copied with the region "unknown"'),
      ...positionWarnings(reports, inRegion, nearRegion),
      ...twice
        .slice(0, 1)
        .map((name) => `The input already has a column ${quoted(name)}. It was kept, so the output has two.`),
    ],
    notes: [...notes, ...reports.flatMap((report) => report.notes).slice(0, 3)],
  };
}
