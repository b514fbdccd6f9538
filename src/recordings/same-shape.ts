// Reading a few fields at known offsets is only safe if the rest of the row is what it should be: no line break, quote or
// delimiter out of place. Checking every byte for that in JavaScript costs more than reading the file, so a small
// WebAssembly routine does it with vector instructions.
import { CHUNK_BYTES } from "../input/chunks.js";
import { DIGIT, FREE } from "./layout.js";
import { KERNEL_BASE64 } from "./same-shape.generated.js";

const SHORTEST_ROW_BYTES = 16;
const LONGEST_ROW_BYTES = 1024;
const SPANS_AT = LONGEST_ROW_BYTES;
const READ_AT = 4096;
const COPY_AT = READ_AT + CHUNK_BYTES;

const LOWEST = Uint8Array.from({ length: 128 }, (_, byte) => byte);
const SPAN = new Uint8Array(128);
for (const [symbol, first, last] of [
  [FREE, " ", "~"],
  [DIGIT, "0", "9"],
] as const) {
  LOWEST[symbol.charCodeAt(0)] = first.charCodeAt(0);
  SPAN[symbol.charCodeAt(0)] = last.charCodeAt(0) - first.charCodeAt(0);
}

interface Kernel {
  memory: WebAssembly.Memory;
  countRows(start: number, end: number, rowBytes: number, delimiter: number): number;
}

export class ShapeMatcher {
  /** All of the routine's memory. Positions refer to this. */
  readonly bytes: Buffer;
  /** A file read to here needs no copy. */
  readonly readBuffer: Buffer;
  private template = "";
  private delimiter = 0;

  private constructor(private readonly kernel: Kernel) {
    this.bytes = Buffer.from(kernel.memory.buffer);
    this.readBuffer = this.bytes.subarray(READ_AT, COPY_AT);
  }

  /** Undefined where WebAssembly cannot run: under --jitless, a tight address space or an old processor. */
  static create(): ShapeMatcher | undefined {
    try {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64")));
      return new ShapeMatcher(exports as unknown as Kernel);
    } catch {
      return undefined;
    }
  }

  /** Where the block lies in `bytes`, after copying it there if need be. Undefined if it does not fit. */
  place(block: Buffer): number | undefined {
    if (block.buffer === this.bytes.buffer) return block.byteOffset;
    if (block.length > CHUNK_BYTES) return undefined;
    this.bytes.set(block, COPY_AT);
    return COPY_AT;
  }

  /** Takes a template that includes the line end. Returns whether rows of that length can be matched. */
  expect(template: string, delimiter: string): boolean {
    if (template.length < SHORTEST_ROW_BYTES || template.length > LONGEST_ROW_BYTES) return false;
    this.delimiter = delimiter.charCodeAt(0);
    if (template === this.template) return true;
    this.template = template;
    const { bytes } = this;
    bytes.write(template, 0, "latin1");
    for (let at = 0; at < template.length; at++) {
      bytes[SPANS_AT + at] = SPAN[bytes[at]!]!;
      bytes[at] = LOWEST[bytes[at]!]!;
    }
    return true;
  }

  /** How many rows from `start` on have the expected shape. */
  countRows(start: number, end: number): number {
    return this.kernel.countRows(start, end, this.template.length, this.delimiter);
  }
}
