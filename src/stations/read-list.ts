import { InputError } from "../errors.js";
import { judgeBadRows } from "../input/bad-rows.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { eachBlock, headLines } from "../input/lines.js";
import { listFiles } from "../input/walk.js";
import type { ListFormat, ListLayout } from "./list-format.js";
import { mergeRows } from "./merge.js";
import { ListParser, type Reach } from "./parse-list.js";
import type { StationList } from "./station.js";

export interface ListOptions extends Reach {
  strict?: boolean | undefined;
  exclude?: readonly string[] | undefined;
  signal?: AbortSignal | undefined;
}

/** The 2017 list has 20 lines of prose above its header. */
const MOST_TITLE_LINES = 60;
/** What the reader needs of a dataset. */
interface Source {
  lists: ListFormat;
  recognises(head: Buffer): boolean;
}

/** The layout of a station list and its first line or, for a file that is almost one, what is wrong. */
function recognise({ name: file, head }: Document, format: ListFormat): [ListLayout, number] | InputError | undefined {
  let line = 0;
  let firstRow: number | undefined;
  if (format.anyId?.test(head.toString("latin1")) === false) return undefined;
  for (const text of headLines(head)) {
    if (++line > MOST_TITLE_LINES) break;
    if (format.rowStart.test(text)) firstRow ??= line;
    const layout = format.headerLayout(text) ?? format.rowLayout(text);
    if (layout) return typeof layout === "string" ? new InputError(layout, { file, line }) : [layout, firstRow ?? line];
  }
  return undefined;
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
  options: ListOptions = {},
): Promise<ListOf<Dataset>[]> {
  const { files, warnings } = listFiles(path, options.exclude);
  const gathered = datasets.map((dataset) => ({
    dataset,
    foreign: new Map<string, string>(),
    parsers: [] as ListParser[],
  }));
  let nearMiss: InputError | undefined;
  let ofRecordings: Dataset | undefined;
  const read = async (document: Document): Promise<void> => {
    const recorded = datasets.find((dataset) => dataset.recognises(document.head));
    ofRecordings ??= recorded;
    if (recorded) return;
    for (const { dataset, foreign, parsers } of gathered) {
      const found = recognise(document, dataset.lists);
      if (found instanceof InputError) nearMiss ??= found;
      if (!Array.isArray(found)) continue;
      const parser = new ListParser(document.name, dataset.lists, ...found, foreign, options);
      parsers.push(parser);
      return eachBlock(document, parser.add.bind(parser), () => parser.line);
    }
  };
  for (const file of files)
    await eachDocument(fileSource(file, { onRead: () => options.signal?.throwIfAborted() }), read);
  const present = gathered.filter(({ parsers }) => parsers.length > 0);
  if (present.length === 0) {
    if (ofRecordings && !nearMiss) return [{ dataset: ofRecordings, list: undefined, warnings: [] }];
    const wanted = datasets.map(({ lists }) => lists.description).join(", or ");
    throw nearMiss ?? new InputError(`found no station list. Give ${wanted}.`, { file: path });
  }
  return present.map(({ dataset, foreign, parsers }) => {
    const skipped = judgeBadRows(
      parsers.map(({ tally }) => tally),
      options.strict ?? false,
    );
    const merged = mergeRows(parsers.flatMap((parser) => parser.finish()));
    return { dataset, list: { us: merged.stations, foreign }, warnings: [...warnings, ...skipped, ...merged.warnings] };
  });
}
