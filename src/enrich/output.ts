// Gathers the bytes of the output, and hands them on in large pieces.
import { csvLines } from "../csv.js";
import { LIMITS } from "../input/files/limits.js";

/** Room for the longest record, even when every byte of it grows to three. */
const BUFFER_BYTES = 4 * LIMITS.lineBytes;

export class Output {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  /** Of the bytes that have not been handed on yet. */
  length = 0;
  private readonly encoded = new WeakMap<readonly string[], Buffer>();

  /** `write` must be done with the bytes when it returns. */
  constructor(
    readonly delimiter: string,
    private readonly write: (bytes: Buffer) => void,
  ) {}

  /** Cells as a line, with its line end. */
  encode(cells: readonly string[]): Buffer {
    return Buffer.from(csvLines([cells], this.delimiter));
  }

  readonly add = (bytes: Buffer, start = 0, end: number = bytes.length): void => {
    if (this.length + end - start > BUFFER_BYTES) this.flush();
    const { buffer } = this;
    // For a row, a loop is quicker than the call that Buffer.copy makes.
    for (let at = start, to = this.length; at < end; at++, to++) buffer[to] = bytes[at]!;
    this.length += end - start;
  };

  /** Adds cells to the current line. Encoding is slow, so pass the same array again where the cells repeat. */
  append(cells: readonly string[]): void {
    let bytes = this.encoded.get(cells);
    if (!bytes) {
      bytes = this.encode(["", ...cells]);
      this.encoded.set(cells, bytes);
    }
    this.add(bytes, 0, bytes.length - 1);
  }

  addAscii(text: string): void {
    if (this.length + text.length > BUFFER_BYTES) this.flush();
    for (let i = 0; i < text.length; i++) this.buffer[this.length++] = text.charCodeAt(i);
  }

  flush(): void {
    this.write(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}
