// Turns text in the encoding that the user names into UTF-8.
import { isAscii } from "node:buffer";
// Node's own decoder garbles parts of euc-kr and big5 without an error.
import { getBOMEncoding, TextDecoder } from "@exodus/bytes/encoding.js";
import { InputError } from "../../errors.js";
import { type Chunks, chunksOf, collect, HEAD_BYTES, type Peeked, peek } from "../files/chunks.js";
import { utf16Label } from "./encoding.js";

export interface Decoded {
  /** UTF-8, without a byte-order mark. */
  chunks: Chunks;
  /** Complete once `chunks` has been read through. */
  warnings: string[];
}

/** The bytes may end inside a letter, if they are only the start of a text. */
export function isValidIn(encoding: string, bytes: Buffer, isCutOff: boolean): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: isCutOff });
    return true;
  } catch {
    return false;
  }
}

export function notApplied(own: string): string {
  return `its text is ${own.toUpperCase()}, so --encoding was not applied to it.`;
}

export function notValidIn(encoding: string): string {
  return `is not valid ${encoding}. Pass the file's own encoding with --encoding, or save it as UTF-8.`;
}

/** Counts lines, and stops at the first bytes that are not valid. */
class Reader {
  private readonly ends = { "\n": 0, "\r": 0 };
  private strict!: InstanceType<typeof TextDecoder>;
  /** Fed the same bytes, to show where the strict one failed. */
  private lenient!: InstanceType<typeof TextDecoder>;

  constructor(private readonly file: string) {}

  use(encoding: string): void {
    [this.strict, this.lenient] = [new TextDecoder(encoding, { fatal: true }), new TextDecoder(encoding)];
  }

  /** Without bytes, it ends the text. */
  read(bytes?: Buffer): Buffer {
    const options = { stream: bytes !== undefined };
    const text = this.lenient.decode(bytes, options);
    try {
      this.strict.decode(bytes, options);
    } catch {
      this.count(text.slice(0, text.indexOf("\ufffd")));
      const line = 1 + (this.ends["\n"] || this.ends["\r"]);
      throw new InputError(`this line ${notValidIn(this.strict.encoding)}`, { file: this.file, line });
    }
    this.count(text);
    return Buffer.from(text);
  }

  private count(text: string): void {
    for (const end of ["\n", "\r"] as const)
      for (let at = text.indexOf(end); at >= 0; at = text.indexOf(end, at + 1)) this.ends[end]++;
  }
}

/** One --encoding covers all files of a run, and some of them are usually UTF-8. So a file that shows its own keeps it. */
export function decodeAs(label: string, { head, chunks }: Omit<Peeked, "close">, file: string): Decoded {
  const named = new TextDecoder(label).encoding;
  const warnings: string[] = [];
  const reader = new Reader(file);
  const settle = (own: string): void => {
    reader.use(own);
    if (own !== named) warnings.push(notApplied(own));
  };
  // Any line end in UTF-16 has a zero byte.
  const isNarrow = named.startsWith("utf-16") && !head.includes(0);
  const shown = getBOMEncoding(head) ?? utf16Label(head) ?? (isNarrow ? "utf-8" : undefined);
  settle(shown ?? named);

  async function* decoded(): Chunks {
    const source = chunks[Symbol.asyncIterator]();
    const rest = { [Symbol.asyncIterator]: () => ({ next: () => source.next() }) };
    async function* after(first: Buffer): Chunks {
      yield first;
      yield* rest;
    }
    for await (const chunk of rest) {
      if (shown || named.startsWith("utf") || isAscii(chunk)) {
        yield reader.read(chunk);
        continue;
      }
      // The first letters beyond ASCII may be far down. The text from there on shows whether the file is UTF-8.
      const start = chunk.findIndex((byte) => byte > 0x7f);
      yield reader.read(chunk.subarray(0, start));
      const sample = await peek(after(chunk.subarray(start)));
      if (isValidIn("utf-8", sample.head, sample.head.length === HEAD_BYTES)) settle("utf-8");
      for await (const piece of sample.chunks) yield reader.read(piece);
    }
    yield reader.read();
  }
  return { chunks: decoded(), warnings };
}

/** The same for a whole file. Its warnings start with its name. */
export async function decodeWhole(
  label: string,
  bytes: Buffer,
  file: string,
): Promise<{ text: string; warnings: string[] }> {
  const { chunks, warnings } = decodeAs(label, { head: bytes, chunks: chunksOf(bytes) }, file);
  const text = String(await collect(chunks, Number.POSITIVE_INFINITY));
  return { text, warnings: warnings.map((warning) => `${file}: ${warning}`) };
}
