// A header must lie in a document's head, so a long run of comments above it is cut off.
import { type Chunks, HEAD_BYTES, type Peeked, peek } from "../files/chunks.js";
import { LF } from "./encoding.js";

/** Shorter runs stay, and so does the end of a long one, because its last line may be the header. */
const KEPT_BYTES = HEAD_BYTES / 4;

/** Where the last whole comment or empty line at the start of some bytes begins, and how many lines come before it. */
function lastComment(bytes: Buffer): { start: number; lines: number } {
  const last = { start: 0, lines: -1 };
  for (let at = 0, end = bytes.indexOf(LF); end >= 0; at = end + 1, end = bytes.indexOf(LF, at)) {
    if (!/^(?:\xef\xbb\xbf)?(?:"?#|\/\/ |% |\s*$)/.test(bytes.toString("latin1", at, Math.min(end, at + 6)))) break;
    last.start = at;
    last.lines++;
  }
  return last;
}

export function hasLongComments(head: Buffer): boolean {
  return lastComment(head).start > KEPT_BYTES;
}

export async function withoutLongComments(
  text: Peeked,
): Promise<Pick<Peeked, "head" | "chunks"> & { linesAbove: number }> {
  let { head, chunks } = text;
  let linesAbove = 0;
  const source = chunks[Symbol.asyncIterator]();
  async function* after(rest: Buffer): Chunks {
    yield rest;
    for (let next = await source.next(); !next.done; next = await source.next()) yield next.value;
  }
  for (let first = source; hasLongComments(head); first = chunks[Symbol.asyncIterator]()) {
    const { start, lines } = lastComment(head);
    linesAbove += lines;
    ({ head, chunks } = await peek(after(Buffer.from((await first.next()).value.subarray(start)))));
  }
  return { head, chunks, linesAbove };
}
