// Gathers the bytes of the output, and hands them on in large pieces.
import { csvLines } from "../csv.js";
import { LIMITS } from "../input/files/limits.js";

/** Room for the longest record, even when every byte of it grows to three. */
const BUFFER_BYTES = 4 * LIMITS.lineBytes;

/** Most appended cells repeat, and encoding one takes longer than all else that is done to a row. */
const MOST_CELLS_KEPT = 100_000;

const LINE_END = Buffer.from("\n");

export class Output {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private length = 0;
  private readonly encoded = new Map<string, Buffer>();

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

  /** Adds cells to the current line, each after a delimiter. */
  append(cells: readonly string[]): void {
    const { encoded } = this;
    for (const cell of cells) {
      let bytes = encoded.get(cell);
      if (!bytes) {
        if (encoded.size === MOST_CELLS_KEPT) encoded.clear();
        bytes = this.encode(["", cell]).subarray(0, -1);
        encoded.set(cell, bytes);
      }
      this.add(bytes);
    }
  }

  endLine(): void {
    this.add(LINE_END);
  }

  flush(): void {
    this.write(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}
