import { describePlace, InputError } from "../errors.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { unreadFormat } from "../input/files/binary-formats.js";
import { listFiles } from "../input/files/walk.js";
import { judgeBadRows } from "../input/table/bad-rows.js";
import { belowHeader, sampleOf } from "../input/table/below-header.js";
import { isComment } from "../input/text/fields.js";
import { eachBlock, headLines } from "../input/text/lines.js";
import { counted, quoted } from "../wording.js";
import type { ListFormat, ListLayout } from "./list-format.js";
import { mergeRows } from "./merge.js";
import { type ListOpening, ListParser, type Reach } from "./parse-list.js";
import type { StationList } from "./station.js";

export interface ListOptions extends Reach {
  strict?: boolean | undefined;
  exclude?: readonly string[] | undefined;
  signal?: AbortSignal | undefined;
}

/** What the reader needs of a dataset. */
interface Source {
  lists: ListFormat;
  recognises(head: Buffer): boolean;
}

/** How a station list opens or, for a file that is almost one, what is wrong. */
function recognise(
  { name: file, head }: Pick<Document, "name" | "head">,
  format: ListFormat,
): ListOpening | InputError | undefined {
  if (format.anyId?.test(head.toString("latin1")) === false) return undefined;
  let line = 0;
  let firstRow: number | undefined;
  let complaint: InputError | undefined;
  const lines = headLines(head);
  for (const text of lines) {
    line++;
    if (format.rowStart.test(text)) firstRow ??= line;
    const announced = format.headerLayout(text);
    if (typeof announced === "object") {
      const following = sampleOf(lines);
      const { prefix, unitLines } = belowHeader(text, following);
      const layout = format.headerLayout(prefix + text) as ListLayout;
      return { layout, firstLine: complaint ? line : (firstRow ?? line), prefix, units: following.slice(0, unitLines) };
    }
    if (announced && !isComment(text)) complaint ??= new InputError(announced, { file, line });
    const layout = complaint ? undefined : format.rowLayout(text);
    if (layout) return { layout, firstLine: firstRow ?? line, prefix: "", units: [] };
  }
  return complaint;
}

function tagWarnings(parsers: readonly ListParser[]): string[] {
  return parsers.flatMap(({ tally, oddTags: [first, ...more] }) => {
    if (!first) return [];
    const problem = `${quoted(first.tag)} is not a state, so ${counted(1 + more.length, "station")} with such text will count as untagged`;
    return `${describePlace({ file: tally.name, line: first.line + tally.linesAbove })}: ${problem}. Write a postal code, or use --infer-states.`;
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
    const format = unreadFormat(document.head);
    if (format && files.length === 1)
      nearMiss ??= new InputError(`it is in ${format} format, which rainrank does not read. Save it as CSV.`, {
        file: document.name,
      });
    for (const { dataset, foreign, parsers } of gathered) {
      const found = recognise(document, dataset.lists);
      if (found instanceof InputError) nearMiss ??= found;
      if (!found || found instanceof InputError) continue;
      const parser = new ListParser(document, dataset.lists, found, foreign, options);
      parsers.push(parser);
      if (document.warning) warnings.push(`${document.name}: ${document.warning}`);
      return eachBlock(document, parser.add.bind(parser), () => parser.line);
    }
  };
  const holds = (head: Buffer): boolean =>
    datasets.some(({ lists }) => "layout" in (recognise({ name: "", head }, lists) ?? {}));
  for (const file of files)
    await eachDocument(
      { ...fileSource(file, { onRead: () => options.signal?.throwIfAborted() }), interest: { holds } },
      read,
    );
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
    return {
      dataset,
      list: { us: merged.stations, foreign },
      warnings: [...warnings, ...skipped, ...tagWarnings(parsers), ...merged.warnings],
    };
  });
}
