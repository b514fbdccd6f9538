// Walks through the rows of delimited text, of fixed-width text or of a grid.
import { isUtf8 } from "node:buffer";
import { GridRow } from "../cells/grid-row.js";
import { type Batch, batchOf, type Grid } from "../formats/grid.js";
import type { Part, PartReport } from "../scanner.js";
import { CsvRecord, QUOTE, UNFINISHED } from "../text/csv-record.js";
import { CR, decodeText, LF } from "../text/encoding.js";
import { eachBlock } from "../text/lines.js";
import type { Row } from "../text/row.js";
import { isTrimming, type Ruled, ruledCells, ruleOf } from "../text/ruled.js";
import { ruleUnder } from "./below-header.js";
import { type Cut, isRuled, isSameCut } from "./dialect.js";
import { hasStrayQuotes, STRAY_QUOTES } from "./stray-quotes.js";

/** Each walk keeps `report.lines` at the line on which the current row starts. */
export interface Walk {
  report: PartReport;
  /** The lines to pass over. */
  titleLines: number;
  /** How the next line is cut. It may change at a header. */
  cut(): Cut;
  /** How many cells a row should have. */
  width(): number;
  /** `line` gives the row's text. */
  visit(row: Row, line?: () => string): void;
  /** A line on which a quote opens and is not closed. Only that line is given up, so that it cannot swallow later rows. */
  visitBroken(line: string): void;
  /** A header over a rule of dashes. */
  visitRuledHeader(line: string, ruled: Ruled): void;
  /** A line that does not keep to the columns of the rule. */
  visitAskew(line: string): void;
}

const [SPACE, DASH, EQUALS] = Buffer.from(" -=");

type Text = Pick<Part, "name" | "chunks" | "isWhole">;

function lineText(bytes: Buffer, start: number, end: number): string {
  let last = end;
  if (last > start && bytes[last - 1] === LF) for (last--; last > start && bytes[last - 1] === CR; ) last--;
  return decodeText(bytes, start, last);
}

const NOT_UTF8 = "Text that is not UTF-8 was read as Windows-1252. If that is wrong, pass --encoding.";

function noteEncoding(block: Buffer, { notes }: PartReport): void {
  if (!isUtf8(block) && !notes.includes(NOT_UTF8)) notes.push(NOT_UTF8);
}

function recordFor(cut: Cut, last: CsvRecord): CsvRecord {
  return cut === last.delimiter ? last : new CsvRecord(cut as string);
}

export async function walkGrid(grid: Grid, columns: number[] | undefined, walk: Walk): Promise<void> {
  const { report, titleLines } = walk;
  const row = new GridRow();
  for await (const batch of grid.batches(columns)) {
    for (let index = 0; index < batch.length; index++)
      if (++report.lines > titleLines) walk.visit(row.moveTo(batch, index));
  }
}

/** For CSV, in which a record may span several lines. */
export async function walkRecords(part: Text, mostBytes: number, walk: Walk): Promise<void> {
  const { report, titleLines } = walk;
  let record = new CsvRecord(",");
  const line = (): string => lineText(record.bytes, record.from, record.to);
  const isUnquoted = (bytes: Buffer, at: number, next: number): boolean => {
    const end = next < 0 ? bytes.indexOf(LF, at) + 1 : next;
    if (!bytes.subarray(at, end).includes(QUOTE)) return false;
    return hasStrayQuotes(lineText(bytes, at, end).split(/\r?\n/), record.delimiter, walk.width());
  };
  /** Returns the bytes from a record whose quote is still open, if more may follow. */
  const readRecords = (bytes: Buffer, isLast: boolean): Buffer | undefined => {
    for (let at = 0; at < bytes.length; ) {
      record = recordFor(walk.cut(), record);
      const isTitle = report.lines < titleLines;
      let next = isTitle ? bytes.indexOf(LF, at) + 1 : record.read(bytes, at);
      if (next === UNFINISHED && !isLast && bytes.length - at <= mostBytes) return Buffer.from(bytes.subarray(at));
      report.lines++;
      if (
        !isTitle &&
        (next < 0 || record.innerLines > 0 || record.length < walk.width()) &&
        isUnquoted(bytes, at, next)
      ) {
        next = record.readUnquoted(bytes, at);
        report.warning ??= STRAY_QUOTES;
      }
      if (next < 0 || next - at > mostBytes) {
        next = bytes.indexOf(LF, at) + 1;
        walk.visitBroken(lineText(bytes, at, next));
      } else if (!isTitle) {
        walk.visit(record, line);
        report.lines += record.innerLines;
      }
      at = next;
    }
    return undefined;
  };
  let open: Buffer | undefined;
  const readBlock = (block: Buffer): void => {
    noteEncoding(block, report);
    open = readRecords(open ? Buffer.concat([open, block]) : block, false);
  };
  await eachBlock(part, readBlock, () => report.lines, mostBytes);
  // The cut fell inside quotes, so the next part began in the middle of a record.
  if (open && !part.isWhole) report.needsWhole = true;
  else if (open) readRecords(open, true);
}

function fixedWidth(text: string, starts: readonly number[]): Batch {
  return {
    length: 1,
    width: () => starts.length,
    cell: (_, column) => (column < starts.length ? text.slice(starts[column], starts[column + 1]) : null),
  };
}

/** A quick test that spares most lines the search for a rule. */
function startsRule(bytes: Buffer, from: number): boolean {
  let at = from;
  while (bytes[at] === SPACE) at++;
  return bytes[at] === DASH || bytes[at] === EQUALS;
}

/** For text with one row a line, delimited or of fixed width. */
export async function walkLines(part: Text, walk: Walk): Promise<void> {
  const { report, titleLines } = walk;
  const sliced = new GridRow();
  let record = new CsvRecord(",");
  const visitRuled = (text: string, ruled: Ruled): void => {
    if (isTrimming(text)) {
      // The header of this rule may be the last line of the part before.
      if (!part.isWhole && !isSameCut(ruleOf(text) ?? ruled, ruled)) report.needsWhole = true;
      return;
    }
    const cells = text.trim() === "" ? [""] : ruledCells(text, ruled);
    if (cells) walk.visit(sliced.moveTo(batchOf([cells]), 0), () => text);
    else walk.visitAskew(text);
  };
  /** Reads the lines that start before `until`. */
  const readLines = (block: Buffer, until: number): void => {
    let [start, end] = [0, 0];
    const line = (): string => lineText(block, start, end);
    if (isRuled(walk.cut())) noteEncoding(block, report);
    for (; start < until; start = end) {
      end = block.indexOf(LF, start) + 1;
      if (++report.lines <= titleLines) continue;
      const cut = walk.cut();
      const ruled = startsRule(block, end) && ruleUnder(line(), lineText(block, end, block.indexOf(LF, end) + 1));
      if (ruled) walk.visitRuledHeader(line(), ruled);
      else if (isRuled(cut)) visitRuled(line(), cut);
      else if (typeof cut === "string") {
        record = recordFor(cut, record);
        record.readLine(block.subarray(start, end));
        walk.visit(record, line);
      } else walk.visit(sliced.moveTo(fixedWidth(line(), cut), 0), line);
    }
  };
  // The last line of a block waits for the next, which may be its rule.
  let last: Buffer = Buffer.alloc(0);
  const readBlock = (block: Buffer): void => {
    const joined = Buffer.concat([last, block]);
    const until = joined.subarray(0, -1).lastIndexOf(LF) + 1;
    readLines(joined, until);
    last = joined.subarray(until);
  };
  await eachBlock(part, readBlock, () => report.lines + Math.sign(last.length));
  readLines(last, last.length);
}
