import { InputError } from "../../errors.js";
import { CHUNK_BYTES, type Chunks, HEAD_BYTES } from "../files/chunks.js";
import { inMegabytes, LIMITS } from "../files/limits.js";
import { decodeText, LF } from "./encoding.js";

const NEWLINE = Buffer.from("\n");

function lineTooLong(file: string, line: number, mostBytes: number): InputError {
  const problem = `this line is over the limit of ${inMegabytes(mostBytes)}. Check that the file is text, with line ends.`;
  return new InputError(problem, { file, line });
}

/**
 * Calls `visit` with blocks of whole lines, each ending in LF. `linesSeen` gives the line number for an error.
 */
export async function eachBlock(
  { name, chunks }: { name: string; chunks: Chunks },
  visit: (block: Buffer) => void,
  linesSeen: () => number,
  mostBytes: number = LIMITS.lineBytes,
): Promise<void> {
  /** The pieces of a line that has not ended yet. */
  const unfinished: Buffer[] = [];
  let unfinishedBytes = 0;
  const extend = (piece: Buffer): void => {
    unfinishedBytes += piece.length;
    if (unfinishedBytes > mostBytes) throw lineTooLong(name, linesSeen() + 1, mostBytes);
    unfinished.push(Buffer.from(piece));
  };
  const finish = (piece: Buffer): void => {
    extend(piece);
    unfinishedBytes = 0;
    visit(Buffer.concat(unfinished.splice(0)));
  };
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; offset += CHUNK_BYTES) {
      const piece = chunk.subarray(offset, offset + CHUNK_BYTES);
      const end = piece.lastIndexOf(LF) + 1;
      let start = 0;
      if (unfinishedBytes > 0 && end > 0) {
        start = piece.indexOf(LF) + 1;
        finish(piece.subarray(0, start));
      }
      if (start < end) visit(piece.subarray(start, end));
      if (end < piece.length) extend(piece.subarray(end));
    }
  }
  if (unfinishedBytes > 0) finish(NEWLINE);
}

/** The whole lines at the start of a document, decoded as they are asked for. */
export function* headLines(head: Buffer): Generator<string> {
  for (let start = 0; start < head.length; ) {
    const end = head.indexOf(LF, start);
    if (end < 0 && head.length === HEAD_BYTES) return;
    yield decodeText(head.subarray(start, end < 0 ? undefined : end)).replace(/\r+$/, "");
    if (end < 0) return;
    start = end + 1;
  }
}

/**
 * The lines that start within a byte range of a file, given the file's bytes from one before the range (or from 0).
 * So when a file is cut into ranges, each line belongs to exactly one.
 */
export async function* linesInRange(chunks: Chunks, start: number, end: number): Chunks {
  let position = Math.max(0, start - 1);
  let begun = start === 0;
  for await (const chunk of chunks) {
    const last = position + chunk.length >= end ? chunk.indexOf(LF, Math.max(0, end - 1 - position)) : -1;
    const first: number = begun ? 0 : chunk.indexOf(LF) + 1;
    begun ||= first > 0;
    if (begun) yield chunk.subarray(first, last < 0 ? undefined : last + 1);
    position += chunk.length;
    if (last >= 0 || (!begun && position >= end)) return;
  }
}
