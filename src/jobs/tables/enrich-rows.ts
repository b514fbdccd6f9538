import { sum } from "d3-array";
import { fieldColumns, regionColumns } from "../../enrich/added-columns.js";
import { type LocatedColumns, locatedTable } from "../../enrich/columns.js";
import { copyRows } from "../../enrich/copy-rows.js";
import { Output } from "../../enrich/output.js";
import { InputError } from "../../errors.js";
import { createLocator } from "../../geo/locator.js";
import { eachDocument, fileSource, type Source, type SourceOptions } from "../../input/documents.js";
import { type InputFile, listInputs } from "../../input/files/walk.js";
import { isProblem, refusal } from "../../input/problem.js";
import { countOf, type Findings, newFindings, type PartReport } from "../../input/scanner.js";
import { judgeBadRows } from "../../input/table/bad-rows.js";
import { placesOf } from "../../input/table/columns.js";
import { settleCells } from "../../input/table/findings.js";
import { positionRefs } from "../../input/table/position-columns.js";
import { interestIn, openTable } from "../../input/table/reader.js";
import type { Wanted } from "../../input/table/wanted.js";
import { type Control, throwIfInterrupted } from "../../progress.js";
import { quoted } from "../../wording.js";
import { listOf, type Rules, TEXT } from "../options/checks.js";
import { CONTROL_RULES, DEFAULTS, SCAN_RULES, type ScanOptions } from "../options/options.js";
import { loadSpace, SPACE_RULES, type SpaceOptions, spaceMessages } from "./space.js";

export interface EnrichOptions extends SpaceOptions, Control, Pick<ScanOptions, "strict" | "exclude"> {
  /** The path of the CSV to write. */
  out: string;
  /** A property of the regions to append, or several. */
  regionField?: string | readonly string[] | undefined;
}

export const ENRICH_RULES: Rules<EnrichOptions> = {
  ...CONTROL_RULES,
  ...SPACE_RULES,
  out: TEXT,
  regionField: ["a name or a list of names", (value) => listOf(TEXT)[1]([value].flat())],
  strict: SCAN_RULES.strict,
  exclude: SCAN_RULES.exclude,
};

/** Thrown when a document was read on a wrong assumption, so that what was written must be written again. */
export class ReadAgain extends Error {}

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
    const source = sourceOf(file, wanted, { encoding, onRead: () => throwIfInterrupted(signal) });
    await eachDocument(source, async (document) => {
      const { name } = document;
      const table = openTable(document, wanted);
      if (isProblem(table)) {
        lastRefusal = refusal({ ...table, line: undefined }, name);
        if (inputs.includes(name) || table.kind === "noColumn" || table.kind === "ambiguous") throw lastRefusal;
        return void warnings.push(`${name}: skipped, because ${table.message}.`);
      }
      delimiter ??= table.heading.cut as string;
      const { names } = table.columns;
      const places = placesOf(names, columns);
      columns.push(...names.filter((_, i) => places[i] === -1));
    });
  }
  if (delimiter === undefined)
    throw lastRefusal ?? new InputError("there is no table in it. Check the path.", { file: inputs[0] });
  return { columns, delimiter, warnings };
}

/** Hands the enriched CSV to `write`, a piece at a time. `known` gathers what whole documents have shown, by their names. */
export async function enrichTo(
  write: (bytes: Buffer) => void,
  inputs: readonly string[],
  options: EnrichOptions,
  known: Map<string, Findings>,
): Promise<EnrichResult> {
  const { regions = "states", maxDistanceKm = DEFAULTS.maxDistanceKm, signal, onProgress } = options;
  const wanted = locatedTable(positionRefs(options), options.crs !== undefined);
  const { files, warnings: ofListing } = listInputs(inputs, options.exclude);
  const { columns, delimiter, warnings: skipped } = await survey(files, wanted, inputs, options);
  const loaded = await loadSpace({ ...options, regions, maxDistanceKm });
  const { placing, crs, pointOrder } = loaded;
  const space = { locator: createLocator(placing), crs, pointOrder };
  const fields = [...new Set([options.regionField ?? []].flat())];
  const added = [regionColumns(placing.regions)];
  if (fields.length > 0) added.push(fieldColumns(placing.regions, fields, regions));
  const addedNames = added.flatMap(({ names }) => names);
  const output = new Output(delimiter, write);
  output.add(output.encode([...columns, ...addedNames]));

  const progress = { doneBytes: 0, totalBytes: sum(files, ({ bytes }) => bytes) };
  const onRead = (bytes: number): Promise<void> => {
    progress.doneBytes += bytes;
    onProgress?.({ ...progress });
    return throwIfInterrupted(signal);
  };
  const reports: PartReport[] = [];
  let hasNews = false;
  for (const file of files) {
    await eachDocument(sourceOf(file, wanted, { onRead, encoding: options.encoding }), async (document) => {
      const { name } = document;
      const table = openTable({ ...document, known: known.get(name) ?? {} }, wanted);
      if (isProblem(table)) return;
      const report = await copyRows(name, table, { columns, added, space, output });
      reports.push(report);
      const found = newFindings(report, settleCells(report), known.get(name));
      if (found) known.set(name, found);
      hasNews ||= found !== undefined;
    });
  }
  if (hasNews) throw new ReadAgain();
  output.flush();

  const [inRegion, nearRegion, outsideRegions, noPosition] = [
    "inRegion",
    "nearRegion",
    "outsideRegions",
    "noPosition",
  ].map((key) => countOf(reports, key)) as [number, number, number, number];
  const twice = addedNames.filter((name) => columns.includes(name));
  const ofSpace = spaceMessages(reports, loaded);
  return {
    rowsRead: sum(reports, ({ rows }) => rows),
    rows: { inRegion, nearRegion, outsideRegions, noPosition, malformed: sum(reports, ({ badRows }) => badRows) },
    warnings: [
      ...ofListing,
      ...skipped,
      ...reports.flatMap(({ name, warning }) => (warning ? `${name}: ${warning}` : [])),
      ...judgeBadRows(reports, options.strict ?? false, 'was copied with the region "unknown"'),
      ...ofSpace.warnings,
      ...twice
        .slice(0, 1)
        .map((name) => `The input already has a column ${quoted(name)}. It was kept, so the output has two.`),
    ],
    notes: [...ofSpace.notes, ...reports.flatMap((report) => report.notes).slice(0, 3)],
  };
}
