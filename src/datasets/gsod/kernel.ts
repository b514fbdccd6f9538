// The byte scanner. Reading a few fields at known offsets is only safe if the rest of the row is what it should be: no
// line break, quote or delimiter out of place. Checking every byte for that in JavaScript costs more than reading the
// file, so a small WebAssembly routine, kernel.wat, does it with vector instructions.

import { KERNEL_BASE64 } from "#kernel";
import { daySlot, isRealDate } from "../../calendar.js";
import { CHUNK_BYTES } from "../../input/files/chunks.js";
import { mergeDays } from "../../recordings/day.js";
import type { DailyStore } from "../../recordings/store.js";
import type { Site } from "../../stations/description.js";
import { dayOf, FLAGS } from "./flags.js";
import { DIGIT, type FieldOffsets, FREE, type RowShape } from "./layout.js";
import { isPlausibleYear } from "./reading.js";

/** The routine compares 16 bytes at a time. */
const SHORTEST_ROW_BYTES = 16;
/**
 * On AMD's Zen 3 the system reads files three times slower to an address that is 1 to 31 bytes further into its memory
 * page than the source is. Starting the buffer here avoids that, and wins over a tenth of the `text` benchmark.
 */
const PAGE_SKEW_BYTES = 128;
const MOST_ROWS = CHUNK_BYTES / SHORTEST_ROW_BYTES;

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

type Table = "lowest" | "spans" | "flags" | "slots" | "result";
type Shape = keyof FieldOffsets | "length" | "delimiter";

/** What kernel.wat exports: where its tables are, and the variables that describe a row. */
interface Routine extends Record<Table | Shape, { value: number }> {
  memory: WebAssembly.Memory;
  readRun(start: number, end: number, noSuchSlot: number): number;
}

export class Kernel {
  /** A file read to here needs no copy. */
  readonly readBuffer: Buffer;
  /** The length of the rows that it now reads. */
  rowBytes = 0;
  private readonly copyBuffer: Buffer;
  private readonly bytes: Buffer;
  private readonly lowest: Buffer;
  private readonly spans: Buffer;
  private readonly result: Int32Array;
  private offsets: FieldOffsets | undefined;

  private constructor(private readonly routine: Routine) {
    const { memory, lowest, spans, flags, result } = routine;
    this.bytes = Buffer.from(memory.buffer);
    this.lowest = this.bytes.subarray(lowest.value, spans.value);
    this.spans = this.bytes.subarray(spans.value, flags.value);
    this.result = new Int32Array(memory.buffer, result.value, MOST_ROWS);
    const free = this.bytes.subarray(result.value + this.result.byteLength + PAGE_SKEW_BYTES);
    this.readBuffer = free.subarray(0, CHUNK_BYTES);
    this.copyBuffer = free.subarray(CHUNK_BYTES, 2 * CHUNK_BYTES);
    for (const flag of Object.keys(FLAGS)) this.bytes[flags.value + flag.charCodeAt(0)] = flag.charCodeAt(0);
    const slots = new Int16Array(memory.buffer, routine.slots.value, 10_000).fill(-1);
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
    this.copyBuffer.set(block);
    return this.copyBuffer.byteOffset;
  }

  /** Sets the shape of the rows to read. Returns false, and keeps the last, if rows of that length cannot be read. */
  expect({ template, delimiter, offsets }: RowShape, lineEnd: string): boolean {
    const rowBytes = template.length + lineEnd.length;
    if (rowBytes < SHORTEST_ROW_BYTES || rowBytes > this.lowest.length) return false;
    this.rowBytes = rowBytes;
    this.offsets = offsets;
    const shape: Record<Shape, number> = { length: rowBytes, delimiter: delimiter?.charCodeAt(0) ?? 0, ...offsets };
    for (const [name, value] of Object.entries(shape)) this.routine[name as Shape].value = value;
    for (let at = 0; at < rowBytes; at++) {
      const symbol = at < template.length ? template[at]! : lineEnd.charCodeAt(at - template.length);
      this.lowest[at] = LOWEST[symbol]!;
      this.spans[at] = SPAN[symbol]!;
    }
    return true;
  }

  /**
   * Stores the rows from `start` on and returns their number. It stops at the first row of another shape.
   * `site` is what all rows of this shape say of their station.
   */
  read(start: number, end: number, store: DailyStore, site: Site | undefined): number {
    const { bytes, rowBytes } = this;
    const { usaf, wban, year: yearAt } = this.offsets!;
    let taken = 0;
    for (let row = start; row + rowBytes <= end; row = start + taken * rowBytes) {
      const y = row + yearAt;
      const year = bytes[y]! * 1000 + bytes[y + 1]! * 100 + bytes[y + 2]! * 10 + bytes[y + 3]! - 1111 * ZERO;
      const initial = bytes[row + usaf]!;
      if (!isPlausibleYear(year) || !((initial >= ZERO && initial <= ZERO + 9) || (initial >= 65 && initial <= 90)))
        break;
      const noSuchSlot = isRealDate(year, 2, 29) ? -1 : LEAP_DAY;
      const count = this.routine.readRun(row, end, noSuchSlot);
      if (count === 0) break;
      const entry = store.entry(idAt(bytes, row + usaf, row + wban), year);
      entry.rows += count;
      if (entry.days) storeDays(this.result, count, entry.days);
      if (site) store.describe(entry.station, { year, slot: latestSlot(this.result, count), ...site });
      taken += count;
    }
    return taken;
  }
}

/** Buffer.toString would call into C++, which takes longer than reading the rows. */
function idAt(b: Buffer, u: number, w: number): string {
  // biome-ignore format: one line for each number
  return String.fromCharCode(
    b[u]!, b[u + 1]!, b[u + 2]!, b[u + 3]!, b[u + 4]!, b[u + 5]!, 45,
    b[w]!, b[w + 1]!, b[w + 2]!, b[w + 3]!, b[w + 4]!,
  );
}

function latestSlot(rows: Int32Array, count: number): number {
  let slot = 0;
  for (let i = 0; i < count; i++) slot = Math.max(slot, rows[i]! >> 21);
  return slot;
}

function storeDays(rows: Int32Array, count: number, days: Int32Array): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i]!;
    days[row >> 21] = mergeDays(days[row >> 21]!, dayOf((row >> 7) & 0x3fff, row & 127));
  }
}
