// The rows that Spark writes to an executor process, regrouped into the files and parts that they came from.
import type { Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { type Chunks, drain } from "../../input/files/chunks.js";
import { fileKey, WHOLE } from "./protocol.js";

/** The lines of a stream, as many at a time as have arrived. */
export async function* lineBatches(input: Readable): AsyncGenerator<string[]> {
  const decoder = new StringDecoder();
  let unfinished = "";
  for await (const chunk of input) {
    const lines = decoder.write(chunk).split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    if (lines.length > 0) yield lines;
  }
}

export interface Feed {
  key: string;
  root: number;
  /** The part's offset, or WHOLE. */
  start: number;
  chunks: Chunks;
}

/** Rows are `root, file, start, base64`: a piece of a whole file, or one line of a part without its line end. */
export async function eachFeed(input: Readable, visit: (feed: Feed) => Promise<void>): Promise<void> {
  const batches = lineBatches(input);
  let rows: string[] = [];
  let at = 0;
  const hasRow = async (): Promise<boolean> => {
    if (at === rows.length) [rows, at] = [(await batches.next()).value ?? [], 0];
    return at < rows.length;
  };

  async function* chunksOf(prefix: string, isWhole: boolean): Chunks {
    while ((await hasRow()) && rows[at]!.startsWith(prefix)) {
      const chunk = Buffer.allocUnsafe(rows.reduce((sum, { length }) => sum + length, 0));
      let length = 0;
      for (; rows[at]?.startsWith(prefix); at++) {
        length += chunk.write(rows[at]!.slice(prefix.length), length, "base64");
        if (!isWhole) chunk[length++] = 0x0a;
      }
      yield chunk.subarray(0, length);
    }
  }

  while (await hasRow()) {
    const [root, file, start, bytes] = rows[at]!.split("\t");
    if (bytes === undefined) throw new Error(`Spark sent a row without its four columns: ${rows[at]!.slice(0, 100)}`);
    const chunks = (): Chunks => chunksOf(`${root}\t${file}\t${start}\t`, Number(start) === WHOLE);
    await visit({ key: fileKey(file!), root: Number(root), start: Number(start), chunks: chunks() });
    await drain(chunks());
  }
}
