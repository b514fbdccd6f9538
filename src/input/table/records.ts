// Walks through the CSV records of a document or of a part of one. A record may span several lines.

import { LIMITS } from "../files/limits.js";
import type { Part, PartReport } from "../scanner.js";
import { type CsvRecord, UNFINISHED } from "../text/csv-record.js";
import { LF } from "../text/encoding.js";
import { eachBlock } from "../text/lines.js";

export interface RecordVisitor {
  /** The record has been read. It lies between these positions of its `bytes`, with its line end. */
  add(start: number, end: number): void;
  /** A line on which a quote opens and is not closed. Only that line is given up, so that it cannot swallow later rows. */
  addBroken(line: Buffer): void;
}

export const BROKEN_QUOTE = "a quote opens and is not closed";

/** Passes over the first `titleLines`, and keeps `report.lines` at the line on which each record starts. */
export async function eachRecord(
  part: Pick<Part, "name" | "chunks" | "isWhole">,
  record: CsvRecord,
  titleLines: number,
  report: PartReport,
  visitor: RecordVisitor,
): Promise<void> {
  /** Returns the bytes from a record whose quote is still open, if more may follow. */
  const readRecords = (bytes: Buffer, isLast: boolean): Buffer | undefined => {
    for (let at = 0; at < bytes.length; ) {
      const isTitle = report.lines < titleLines;
      let next = isTitle ? bytes.indexOf(LF, at) + 1 : record.read(bytes, at);
      if (next === UNFINISHED && !isLast && bytes.length - at <= LIMITS.lineBytes)
        return Buffer.from(bytes.subarray(at));
      report.lines++;
      if (next < 0 || next - at > LIMITS.lineBytes) {
        next = bytes.indexOf(LF, at) + 1;
        visitor.addBroken(bytes.subarray(at, next - 1));
      } else if (!isTitle) {
        visitor.add(at, next);
        report.lines += record.innerLines;
      }
      at = next;
    }
    return undefined;
  };
  let open: Buffer | undefined;
  const readBlock = (block: Buffer): void => {
    open = readRecords(open ? Buffer.concat([open, block]) : block, false);
  };
  await eachBlock(part, readBlock, () => report.lines);
  // The cut fell inside quotes, so the next part began in the middle of a record.
  if (open && !part.isWhole) report.needsWhole = true;
  else if (open) readRecords(open, true);
}
