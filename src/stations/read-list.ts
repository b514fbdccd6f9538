import { describePlace, InputError } from "../errors.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { type InputFile, listFiles } from "../input/files/walk.js";
import type { Grid } from "../input/formats/grid.js";
import { formatProblem, isProblem, refusal } from "../input/problem.js";
import { judgeBadRows } from "../input/table/bad-rows.js";
import { interestIn, openTable } from "../input/table/reader.js";
import type { Wanted } from "../input/table/wanted.js";
import { counted, quoted } from "../wording.js";
import { type ListFormat, type ListLayout, type NamedColumns, NO_LIST } from "./list-format.js";
import { mergeRows } from "./merge.js";
import { type ParsedList, parseList, type Reach } from "./parse-list.js";
import type { StationList } from "./station.js";

export interface ListOptions extends Reach {
  strict?: boolean | undefined;
  exclude?: readonly string[] | undefined;
  encoding?: string | undefined;
  signal?: AbortSignal | undefined;
}

/** What the reader needs of a dataset. */
interface Source {
  lists: ListFormat;
}

/** What is known of the recordings, which may also be given in place of a list. */
interface Recordings<Dataset> {
  recognise?(document: Pick<Document, "head" | "grid">): Dataset | undefined;
  /** The dataset to assume when there is neither a list nor recordings that are known. */
  fallback?: Dataset | undefined;
  namedColumns?: NamedColumns | undefined;
  /** Their dataset, if it has ids of any kind. A list may then mix NOAA's ids with others. */
  withAnyIds?(): Promise<Dataset | undefined>;
}

function taggedList({ tagged: form }: ListFormat): Wanted<ListLayout> | undefined {
  return form && { form, find: ({ names }) => form.headerLayout(names) ?? form.rowLayout(names) ?? NO_LIST };
}

function mayHold(head: Buffer, { anyId }: ListFormat): boolean {
  return anyId?.test(head.toString("latin1")) ?? true;
}

function mayBePlain(document: Document, lists: ListFormat, { namedColumns }: Recordings<unknown>): boolean {
  return mayHold(document.head, lists) && !isProblem(openTable(document, lists.plain(namedColumns)));
}

function tagWarnings(lists: readonly ParsedList[]): string[] {
  return lists.flatMap(({ report, oddTags: [first, ...more] }) => {
    if (!first) return [];
    const problem = `${quoted(first.tag)} is not a state, so ${counted(1 + more.length, "station")} with such text will count as untagged`;
    return `${describePlace({ file: report.name, line: first.line + report.linesAbove })}: ${problem}. Write a postal code, or use --infer-states.`;
  });
}

export interface ListOf<Dataset> {
  dataset: Dataset;
  /** Undefined when the path holds recordings and no list. */
  list: StationList | undefined;
  warnings: string[];
}

/** What one pass over some files found. */
interface Gathered<Dataset> {
  present: { dataset: Dataset; foreign: Map<string, string>; lists: ParsedList[] }[];
  nearMiss: InputError | undefined;
  ofRecordings: Set<Dataset>;
  /** The files that may hold a plain list. */
  others: Set<InputFile>;
}

async function gather<Dataset extends Source>(
  files: readonly InputFile[],
  datasets: readonly Dataset[],
  kind: (lists: ListFormat) => Wanted<ListLayout> | undefined,
  options: ListOptions & Recordings<Dataset>,
): Promise<Gathered<Dataset>> {
  const sought = datasets.flatMap((dataset) => {
    const wanted = kind(dataset.lists);
    return wanted ? { dataset, wanted, foreign: new Map<string, string>(), lists: [] as ParsedList[] } : [];
  });
  const found: Gathered<Dataset> = { present: [], nearMiss: undefined, ofRecordings: new Set(), others: new Set() };
  let wereRecordings = false;
  const read = async (document: Document, file: InputFile): Promise<void> => {
    const { name, head } = document;
    const recorded = options.recognise?.(document);
    wereRecordings = recorded !== undefined;
    if (recorded) return void found.ofRecordings.add(recorded);
    // A large archive is not opened again for a member such as ghcnd-version.txt.
    if (name === file.path || document.grid || datasets.some(({ lists }) => mayBePlain(document, lists, options)))
      found.others.add(file);
    const unread = files.length === 1 && formatProblem(head);
    if (unread) found.nearMiss ??= refusal(unread, name);
    for (const { wanted, foreign, lists } of sought.filter(({ dataset }) => mayHold(head, dataset.lists))) {
      const table = openTable(document, wanted);
      if (!isProblem(table)) return void lists.push(await parseList(table, foreign, options));
      if (table.kind === "noColumn") found.nearMiss ??= refusal(table, name);
    }
  };
  const holds = (head: Buffer, grid?: Grid): boolean =>
    (options.fallback !== undefined && options.recognise?.({ head, grid }) !== undefined) ||
    sought.some(({ dataset, wanted }) => mayHold(head, dataset.lists) && interestIn(wanted).holds(head, grid));
  const reading = { encoding: options.encoding, onRead: () => options.signal?.throwIfAborted() };
  // The scan will check the recordings to their end.
  const leavesRest = (): boolean => wereRecordings;
  for (const file of files)
    await eachDocument({ ...fileSource(file, reading), interest: { holds }, leavesRest }, (document) =>
      read(document, file),
    );
  return { ...found, present: sought.filter(({ lists }) => lists.length > 0) };
}

/** Reads the station lists at a path, and merges those of each dataset. There is at least one. Other files are passed over. */
export async function readStationLists<Dataset extends Source>(
  path: string,
  datasets: readonly Dataset[],
  options: ListOptions & Recordings<Dataset> = {},
): Promise<ListOf<Dataset>[]> {
  const { files, warnings } = listFiles(path, options.exclude);
  const { present: tagged, nearMiss, ofRecordings, others } = await gather(files, datasets, taggedList, options);
  const hasOddRows = tagged.some(({ lists }) => lists.some(({ report }) => report.badRows > 0));
  const ofAnyIds = hasOddRows ? await options.withAnyIds?.() : undefined;
  const isPlain = ofAnyIds !== undefined || (tagged.length === 0 && !nearMiss);
  // Beside recordings, a table of other ids is not their list.
  const possible = ofAnyIds ? [ofAnyIds] : datasets.filter((one) => ofRecordings.size === 0 || ofRecordings.has(one));
  const present = isPlain
    ? (await gather([...others], possible, ({ plain }) => plain(options.namedColumns), options)).present
    : tagged;
  if (present.length === 0) {
    const dataset = datasets.find((one) => ofRecordings.has(one)) ?? options.fallback;
    if (dataset && !nearMiss) return [{ dataset, list: undefined, warnings: [] }];
    const wanted = datasets.toReversed().map(({ lists }) => lists.description);
    throw nearMiss ?? new InputError(`found no station list. Give ${wanted.join(", or ")}.`, { file: path });
  }
  return present.map(({ dataset, foreign, lists }) => {
    const skipped = judgeBadRows(
      lists.map(({ report }) => report),
      options.strict ?? false,
    );
    const merged = mergeRows(lists.flatMap(({ stations }) => stations));
    return {
      dataset,
      list: {
        us: merged.stations,
        foreign,
        ...(isPlain && { plainFiles: lists.map(({ report }) => report.name) }),
        ...(options.keepsAbroad && { abroad: mergeRows(lists.flatMap(({ abroad }) => abroad)).stations }),
      },
      warnings: [
        ...warnings,
        ...lists.flatMap(({ report }) => (report.warning ? `${report.name}: ${report.warning}` : [])),
        ...skipped,
        ...tagWarnings(lists),
        ...merged.warnings,
      ],
    };
  });
}
