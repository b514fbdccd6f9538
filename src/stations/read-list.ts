import { InputError } from "../errors.js";
import { judgeBadRows, type RowTally } from "../input/bad-rows.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { decodeText } from "../input/encoding.js";
import { eachBlock, headLines } from "../input/lines.js";
import { listFiles } from "../input/walk.js";
import { headerLayout, type ListLayout, missingColumns, rowLayout } from "./layout.js";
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

/** The layout of a station list and its first line or, for a file that only resembles one, what is wrong. */
function recognise({ name: file, head }: Document): { layout: ListLayout; line: number } | InputError | undefined {
  let line = 0;
  let firstNumbered: number | undefined;
  for (const text of headLines(head)) {
    if (++line > MOST_TITLE_LINES) break;
    if (/\bPRCP\b|^\w{6}\s+\d{5}\s+\d{8}\s/i.test(text)) {
      return new InputError("this holds recordings, not a station list. The order is LOCATIONS, then RECORDINGS.", {
        file,
      });
    }
    if (/^"?\w?\d{5}\b/.test(text)) firstNumbered ??= line;
    const layout = headerLayout(text) ?? rowLayout(text);
    if (!layout) continue;
    const missing = missingColumns(layout);
    if (missing.length === 0) return { layout, line: firstNumbered ?? line };
    return new InputError(`the station list has no ${missing.join(" or ")} column. Use NOAA's isd-history.csv.`, {
      file,
      line,
    });
  }
  return undefined;
}

/** Reads and merges every station list at a path. Other files are passed over. */
export async function readStationList(
  path: string,
  options: ListOptions = {},
): Promise<StationList & { warnings: string[] }> {
  const { files, warnings } = listFiles(path, options.exclude);
  const elsewhere = new Map<string, string>();
  const lists: ListedStation[][] = [];
  const tallies: RowTally[] = [];
  let nearMiss: InputError | undefined;

  for (const file of files) {
    await eachDocument(fileSource(file, { onRead: () => options.signal?.throwIfAborted() }), async (document) => {
      const found = recognise(document);
      if (!found || found instanceof InputError) {
        nearMiss ??= found;
        return;
      }
      const parser = new ListParser(document.name, found.layout, found.line, elsewhere);
      await eachBlock(
        document,
        (block) => parser.add(decodeText(block)),
        () => parser.line,
      );
      lists.push(parser.finish());
      tallies.push(parser.tally);
    });
  }
  if (lists.length === 0) {
    const problem =
      "found no station list. Give a CSV with the columns USAF, WBAN, CTRY and STATE, such as isd-history.csv.";
    throw nearMiss ?? new InputError(problem, { file: path });
  }
  warnings.push(...judgeBadRows(tallies, options.strict ?? false));
  const merged = mergeRows(lists.flat());
  return { us: merged.stations, elsewhere, warnings: [...warnings, ...merged.warnings] };
}
