// Tells a document's layout from its lines.
import { unreadFormat } from "../../input/archives.js";
import { DELIMITERS, splitFields } from "../../input/fields.js";
import { headLines } from "../../input/lines.js";
import { columnLayout } from "./columns.js";
import { fixedWidthLayout, valuesLayout } from "./fixed-width.js";
import type { Layout } from "./layout.js";

const ORIGINAL_HEADER =
  /^\W*STN\W+WBAN\W+YEARMODA\W+TEMP\W+DEWP\W+SLP\W+STP\W+VISIB\W+WDSP\W+MXSPD\W+GUST\W+MAX\W+MIN\W+PRCP\W+SNDP\W+FRSHTT\W*$/i;

/** The layout that a header announces, the column that it lacks, or undefined for a line that is no header. */
function parseHeader(line: string): Layout | string | undefined {
  if (ORIGINAL_HEADER.test(line)) {
    const delimiter = /[,;|]/.exec(line)?.[0];
    if (!delimiter) return fixedWidthLayout;
    // Without a cell for each count, the header does not line up with the rows.
    if (splitFields(line, delimiter).length < 22) return valuesLayout(delimiter);
  }
  for (const delimiter of DELIMITERS) {
    const layout = line.includes(delimiter) ? columnLayout(splitFields(line, delimiter), delimiter) : undefined;
    if (layout) return layout;
  }
  return undefined;
}

const MOST_REMEMBERED_HEADERS = 100;

export interface Opening {
  layout: Layout;
  /** The lines of a title above the first header or row. */
  titleLines: number;
}

/** Remembers headers, because the same one recurs for every station. */
export class LayoutDetector {
  private readonly known = new Map<string, Layout | string | undefined>();

  header(line: string): Layout | string | undefined {
    if (!/STN|STATION|USAF/i.test(line)) return undefined;
    if (!this.known.has(line)) {
      if (this.known.size === MOST_REMEMBERED_HEADERS) this.known.clear();
      this.known.set(line, parseHeader(line));
    }
    return this.known.get(line);
  }

  /** How a document opens, or why it is not recordings. */
  opening(head: Buffer): Opening | string {
    let index = 0;
    let firstNumbered: number | undefined;
    const lines = headLines(head);
    for (const line of lines) {
      // A broken row ahead of the first good one is a malformed row and not a title.
      if (/^\W*\w?\d{5}/.test(line)) firstNumbered ??= index;
      const found = this.header(line) ?? (isFixedWidthRow(line) ? fixedWidthLayout : undefined);
      if (typeof found === "object") {
        const isOurs = !hasOtherId(found, lines.next().value ?? "");
        return isOurs ? { layout: found, titleLines: firstNumbered ?? index } : "its station ids are not GSOD's";
      }
      if (found)
        return /CTRY/i.test(line) ? "it is a station list, not recordings" : `its header has no ${found} column`;
      index++;
    }
    const format = unreadFormat(head);
    if (format) return `it is in ${format} format, which rainrank does not read`;
    return head.length === 0 ? "it is empty" : "it has neither a GSOD header nor GSOD rows";
  }
}

/** Other datasets use the same column names. Their ids start with two letters. */
function hasOtherId(layout: Layout, line: string): boolean {
  const row = layout.split(line);
  return typeof row === "object" && /^[a-z]{2}[\w:-]{9}/i.test(row.usaf + row.wban);
}

function isFixedWidthRow(line: string): boolean {
  return /^\s*\w?\d+\s+\d+\s+\d{8}\s/.test(line) && typeof fixedWidthLayout.split(line) === "object";
}
