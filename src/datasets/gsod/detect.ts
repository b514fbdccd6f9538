// Tells a document's layout from its lines.

import { EMPTY, formatProblem, isProblem, otherContent, type Problem } from "../../input/problem.js";
import { belowHeader, sampleOf } from "../../input/table/below-header.js";
import { DELIMITERS, isComment, splitFields } from "../../input/text/fields.js";
import { headLines } from "../../input/text/lines.js";
import { headerLacks } from "../dataset.js";
import { columnLayout } from "./columns.js";
import { fixedWidthLayout, valuesLayout } from "./fixed-width.js";
import { parseId } from "./ids.js";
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
  prefix: string;
  units: string[];
}

/** Remembers headers, because the same one recurs for every station. */
export class LayoutDetector {
  private readonly known = new Map<string, Layout | string | undefined>();

  header(line: string): Layout | string | undefined {
    if (!/STN|STATION|USAF|PRCP/i.test(line)) return undefined;
    if (!this.known.has(line)) {
      if (this.known.size === MOST_REMEMBERED_HEADERS) this.known.clear();
      this.known.set(line, parseHeader(line));
    }
    return this.known.get(line);
  }

  /** How a document opens, or why it is not recordings. */
  opening(head: Buffer): Opening | Problem {
    let index = 0;
    let firstNumbered: number | undefined;
    let complaint: Problem | undefined;
    const lines = headLines(head);
    for (const line of lines) {
      // A broken row ahead of the first good one is a malformed row and not a title.
      if (/^\W*\w?\d{5}/.test(line) && !isComment(line) && !complaint) firstNumbered ??= index;
      const found = this.header(line) ?? (isFixedWidthRow(line) ? fixedWidthLayout : undefined);
      if (typeof found === "object") return this.openingAt(line, found, lines, firstNumbered ?? index);
      if (found && /CTRY/i.test(line) && !/PRCP/i.test(line))
        return otherContent("it is a station list, not recordings");
      // A table of metadata may stand above the real one.
      if (found && !isComment(line)) complaint ??= headerLacks(found);
      index++;
    }
    if (head.length === 0) return EMPTY;
    return formatProblem(head) ?? complaint ?? otherContent("it has neither a GSOD header nor GSOD rows");
  }

  /** Other tables have the same header, so a row must also have one of GSOD's ids, or what a spreadsheet left of it. */
  recognises(head: Buffer): boolean {
    const opening = this.opening(head);
    if (isProblem(opening)) return false;
    for (const line of headLines(head)) {
      const row = opening.layout.split(line);
      if (typeof row === "object" && (parseId(row.usaf, row.wban) || /\dE\+\d/.test(row.usaf))) return true;
    }
    return false;
  }

  private openingAt(line: string, layout: Layout, lines: Iterator<string>, titleLines: number): Opening | Problem {
    const { value: next = "" } = lines.next();
    // NOAA's own rows start with the id, and there are thousands of such files.
    const isPlain = /^"?\w\d{10}"?,/.test(next) && line.startsWith('"STATION",');
    if (isPlain || layout.unit === "in") return { layout, titleLines, prefix: "", units: [] };
    const following = [next, ...sampleOf(lines)];
    const { prefix, unitLines } = belowHeader(line, following);
    const aligned = this.header(prefix + line) as Layout;
    if (hasOtherId(aligned, following[unitLines] ?? "")) return otherContent("its station ids are not GSOD's");
    return { layout: aligned, titleLines, prefix, units: following.slice(0, unitLines) };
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
