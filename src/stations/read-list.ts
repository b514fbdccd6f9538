import { describePlace, InputError } from "../errors.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { listFiles } from "../input/files/walk.js";
import type { Grid } from "../input/formats/grid.js";
import { formatProblem, isProblem, otherContent, refusal } from "../input/problem.js";
import { judgeBadRows } from "../input/table/bad-rows.js";
import { interestIn, openTable } from "../input/table/reader.js";
import type { Wanted } from "../input/table/wanted.js";
import { counted, quoted } from "../wording.js";
import type { ListFormat, ListLayout } from "./list-format.js";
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

/** How to tell recordings that were given in place of a list. */
interface Recordings<Dataset> {
  recognise?(document: Pick<Document, "head" | "grid">): Dataset | undefined;
  /** The dataset to assume when there is neither a list nor recordings that are known. */
  fallback?: Dataset | undefined;
}

const NO_LIST = otherContent("it is no station list");

function listIn(form: ListFormat): Wanted<ListLayout> {
  return { form, find: ({ names }) => form.headerLayout(names) ?? form.rowLayout(names) ?? NO_LIST };
}

function mayHold(head: Buffer, { anyId }: ListFormat): boolean {
  return anyId?.test(head.toString("latin1")) ?? true;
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

/** Reads the station lists at a path, and merges those of each dataset. There is at least one. Other files are passed over. */
export async function readStationLists<Dataset extends Source>(
  path: string,
  datasets: readonly Dataset[],
  options: ListOptions & Recordings<Dataset> = {},
): Promise<ListOf<Dataset>[]> {
  const { files, warnings } = listFiles(path, options.exclude);
  const gathered = datasets.map((dataset) => ({
    dataset,
    foreign: new Map<string, string>(),
    lists: [] as ParsedList[],
  }));
  let nearMiss: InputError | undefined;
  const ofRecordings = new Set<Dataset>();
  const read = async (document: Document): Promise<void> => {
    const { name, head } = document;
    const recorded = options.recognise?.(document);
    if (recorded) return void ofRecordings.add(recorded);
    const unread = files.length === 1 && formatProblem(head);
    if (unread) nearMiss ??= refusal(unread, name);
    for (const { dataset, foreign, lists } of gathered.filter(({ dataset }) => mayHold(head, dataset.lists))) {
      const table = openTable(document, listIn(dataset.lists));
      if (!isProblem(table)) {
        const list = await parseList(table, foreign, options);
        if (list.report.warning) warnings.push(`${name}: ${list.report.warning}`);
        return void lists.push(list);
      }
      if (table.kind === "noColumn") nearMiss ??= refusal(table, name);
    }
  };
  const holds = (head: Buffer, grid?: Grid): boolean =>
    (options.fallback !== undefined && options.recognise?.({ head, grid }) !== undefined) ||
    datasets.some(({ lists }) => mayHold(head, lists) && interestIn(listIn(lists)).holds(head, grid));
  for (const file of files)
    await eachDocument(
      {
        ...fileSource(file, { encoding: options.encoding, onRead: () => options.signal?.throwIfAborted() }),
        interest: { holds },
      },
      read,
    );
  const present = gathered.filter(({ lists }) => lists.length > 0);
  if (present.length === 0) {
    const dataset = datasets.find((one) => ofRecordings.has(one)) ?? options.fallback;
    if (dataset && !nearMiss) return [{ dataset, list: undefined, warnings: [] }];
    const wanted = datasets.map(({ lists }) => lists.description).join(", or ");
    throw nearMiss ?? new InputError(`found no station list. Give ${wanted}.`, { file: path });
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
        ...(options.keepsAbroad && { abroad: mergeRows(lists.flatMap(({ abroad }) => abroad)).stations }),
      },
      warnings: [...warnings, ...skipped, ...tagWarnings(lists), ...merged.warnings],
    };
  });
}
