import { InputError } from "../errors.js";
import { judgeBadRows, type RowTally } from "../input/bad-rows.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { eachBlock, headLines } from "../input/lines.js";
import { listFiles } from "../input/walk.js";
import type { ListFormat, ListLayout } from "./list-format.js";
import { mergeRows } from "./merge.js";
import { ListParser } from "./parse-list.js";
import type { ListedStation, StationList } from "./station.js";

export interface ListOptions {
  strict?: boolean | undefined;
  exclude?: readonly string[] | undefined;
  signal?: AbortSignal | undefined;
}

/** The 2017 list has 20 lines of prose above its header. */
const MOST_TITLE_LINES = 60;
const WRONG_ORDER = "this holds recordings, not a station list. The order is LOCATIONS, then RECORDINGS.";

/** What the reader needs of a dataset. */
interface Source {
  lists: ListFormat;
  recognises(head: Buffer): boolean;
}

/** The layout of a station list and its first line or, for a file that is almost one, what is wrong. */
function recognise({ name: file, head }: Document, format: ListFormat): [ListLayout, number] | InputError | undefined {
  let line = 0;
  let firstRow: number | undefined;
  for (const text of headLines(head)) {
    if (++line > MOST_TITLE_LINES) break;
    if (format.rowStart.test(text)) firstRow ??= line;
    const layout = format.headerLayout(text) ?? format.rowLayout(text);
    if (layout) return typeof layout === "string" ? new InputError(layout, { file, line }) : [layout, firstRow ?? line];
  }
  return undefined;
}

/** Reads and merges every station list at a path, and tells which dataset they are of. Other files are passed over. */
export async function readStationList<Dataset extends Source>(
  path: string,
  datasets: readonly Dataset[],
  options: ListOptions = {},
): Promise<{ dataset: Dataset; list: StationList; warnings: string[] }> {
  const { files, warnings } = listFiles(path, options.exclude);
  const foreign = new Map<string, string>();
  const lists: ListedStation[][] = [];
  const tallies: RowTally[] = [];
  let nearMiss: InputError | undefined;

  let listed: Dataset | undefined;

  const read = async (document: Document, dataset: Dataset): Promise<void> => {
    const found = dataset.recognises(document.head)
      ? new InputError(WRONG_ORDER, { file: document.name })
      : recognise(document, dataset.lists);
    if (found instanceof InputError) nearMiss ??= found;
    if (!Array.isArray(found)) return;
    listed = dataset;
    const parser = new ListParser(document.name, dataset.lists, ...found, foreign);
    await eachBlock(document, parser.add.bind(parser), () => parser.line);
    lists.push(parser.finish());
    tallies.push(parser.tally);
  };
  for (const file of files) {
    await eachDocument(fileSource(file, { onRead: () => options.signal?.throwIfAborted() }), async (document) => {
      for (const dataset of datasets) await read(document, dataset);
    });
  }
  if (!listed) {
    const wanted = datasets.map(({ lists }) => lists.description).join(", or ");
    throw nearMiss ?? new InputError(`found no station list. Give ${wanted}.`, { file: path });
  }
  warnings.push(...judgeBadRows(tallies, options.strict ?? false));
  const merged = mergeRows(lists.flat());
  return { dataset: listed, list: { us: merged.stations, foreign }, warnings: [...warnings, ...merged.warnings] };
}
