// The byte scanner. Reading a few fields at known offsets is only safe if the rest of the row is what it should be: no
// line break, quote or delimiter out of place. Checking every byte for that in JavaScript costs more than reading the
// file, so a small WebAssembly routine, kernel.wat, does it with vector instructions.
import { daySlot, isRealDate } from "../calendar.js";
import { CHUNK_BYTES, PAGE_SKEW_BYTES } from "../input/chunks.js";
import { FLAG_OF_BYTE, mergeDays, packDay } from "./day.js";
import { KERNEL_BASE64 } from "./kernel.generated.js";
import { DIGIT, type FieldOffsets, FREE, type RowShape } from "./layout.js";
import { isPlausibleYear } from "./reading.js";
import type { DailyStore } from "./store.js";

const SHORTEST_ROW_BYTES = 16;
const LONGEST_ROW_BYTES = 1024;

// The routine's memory, as described in kernel.wat, then two buffers.
const SPANS_AT = 1024;
const FLAGS_AT = 2048;
const SLOTS_AT = 4096;
const RESULT_AT = 24_576;
const MOST_ROWS = CHUNK_BYTES / SHORTEST_ROW_BYTES;
const READ_AT = RESULT_AT + 4 * MOST_ROWS + PAGE_SKEW_BYTES;
const COPY_AT = READ_AT + CHUNK_BYTES;

const LOWEST = Uint8Array.from({ length: 128 }, (_, byte) => byte);
const SPAN = new Uint8Array(128);
for (const [symbol, first, last] of [
  [FREE, " ", "~"],
  [DIGIT, "0", "9"],
] as const) {
  LOWEST[symbol] = first.charCodeAt(0);
  SPAN[symbol] = last.charCodeAt(0) - first.charCodeAt(0);
}

const ZERO = 48;
const LEAP_DAY = daySlot(2, 29);

interface Routine {
  memory: WebAssembly.Memory;
  readRun(...parameters: number[]): number;
}

export class Kernel {
  /** A file read to here needs no copy. */
  readonly readBuffer: Buffer;
  /** The length of the rows that it now reads. */
  rowBytes = 0;
  private readonly bytes: Buffer;
  private readonly result: Int32Array;
  private delimiter = 0;
  private offsets: FieldOffsets | undefined;

  private constructor(private readonly routine: Routine) {
    const { buffer } = routine.memory;
    this.bytes = Buffer.from(buffer);
    this.readBuffer = this.bytes.subarray(READ_AT, COPY_AT);
    this.result = new Int32Array(buffer, RESULT_AT, MOST_ROWS);
    this.bytes.set(FLAG_OF_BYTE, FLAGS_AT);
    const slots = new Int16Array(buffer, SLOTS_AT, 10_000).fill(-1);
    for (let month = 1; month <= 12; month++) {
      for (let day = 1; isRealDate(2000, month, day); day++) slots[month * 100 + day] = daySlot(month, day);
    }
  }

  /** Undefined where WebAssembly cannot run: under --jitless, a tight address space or an old processor. */
  static create(): Kernel | undefined {
    try {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64")));
      return new Kernel(exports as unknown as Routine);
    } catch {
      return undefined;
    }
  }

  /** Where the block lies in the routine's memory, after copying it there if need be. Undefined if it does not fit. */
  place(block: Buffer): number | undefined {
    if (block.buffer === this.bytes.buffer) return block.byteOffset;
    if (block.length > CHUNK_BYTES) return undefined;
    this.bytes.set(block, COPY_AT);
    return COPY_AT;
  }

  /** Sets the shape of the rows to read. Returns false, and keeps the last, if rows of that length cannot be read. */
  expect({ template, delimiter, offsets }: RowShape, lineEnd: string): boolean {
    const rowBytes = template.length + lineEnd.length;
    if (rowBytes < SHORTEST_ROW_BYTES || rowBytes > LONGEST_ROW_BYTES) return false;
    this.rowBytes = rowBytes;
    this.delimiter = delimiter?.charCodeAt(0) ?? 0;
    this.offsets = offsets;
    const { bytes } = this;
    for (let at = 0; at < rowBytes; at++) {
      const symbol = at < template.length ? template[at]! : lineEnd.charCodeAt(at - template.length);
      bytes[at] = LOWEST[symbol]!;
      bytes[SPANS_AT + at] = SPAN[symbol]!;
    }
    return true;
  }

  /** Stores the rows from `start` on and returns their number. The first that it cannot vouch for is left to the caller. */
  read(start: number, end: number, store: DailyStore): number {
    const { bytes, rowBytes, delimiter } = this;
    const { usaf, wban, year: yearAt, month, day, amount, flag } = this.offsets!;
    let taken = 0;
    for (let row = start; row + rowBytes <= end; row = start + taken * rowBytes) {
      const y = row + yearAt;
      const year = bytes[y]! * 1000 + bytes[y + 1]! * 100 + bytes[y + 2]! * 10 + bytes[y + 3]! - 1111 * ZERO;
      const initial = bytes[row + usaf]!;
      if (!isPlausibleYear(year) || !((initial >= ZERO && initial <= ZERO + 9) || (initial >= 65 && initial <= 90)))
        break;
      const noSuchSlot = isRealDate(year, 2, 29) ? -1 : LEAP_DAY;
      const count = this.routine.readRun(
        row,
        end,
        rowBytes,
        delimiter,
        noSuchSlot,
        usaf,
        wban,
        yearAt,
        month,
        day,
        amount,
        flag,
      );
      if (count === 0) break;
      const entry = store.entry(idAt(bytes, row + usaf, row + wban), year);
      entry.rows += count;
      if (entry.days) storeDays(this.result, count, entry.days);
      taken += count;
    }
    return taken;
  }
}

/** Buffer.toString would call into C++, which costs more than the rest of a run. */
function idAt(b: Buffer, u: number, w: number): string {
  // biome-ignore format: one line for each number
  return String.fromCharCode(
    b[u]!, b[u + 1]!, b[u + 2]!, b[u + 3]!, b[u + 4]!, b[u + 5]!, 45,
    b[w]!, b[w + 1]!, b[w + 2]!, b[w + 3]!, b[w + 4]!,
  );
}

function storeDays(rows: Int32Array, count: number, days: Int32Array): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i]!;
    days[row >> 18] = mergeDays(days[row >> 18]!, packDay((row >> 4) & 0x3fff, row & 15));
  }
}
