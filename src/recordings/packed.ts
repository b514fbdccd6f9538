// Station-years in about a byte a day, for the cache. Most days repeat the day before, and few different values occur.
import { DAY_SLOTS } from "../calendar.js";
import { mergeDays } from "./day.js";
import type { DailyStore, StationYear } from "./store.js";

export interface Packed {
  /** Each has where its days and its hours start in `runs`. */
  items: (Omit<StationYear, "days" | "hours"> & { daysAt: number; hoursAt: number | undefined })[];
  /** Every value that occurs. */
  values: number[];
  /** A run is twice its value's index, plus 1 if a length follows. Each number takes seven bits a byte, the lowest first. */
  runs: Uint8Array;
}

/** A number takes at most five bytes. */
const MOST_BYTES_IN_YEAR = 5 * DAY_SLOTS;

class RunWriter {
  bytes = new Uint8Array(1 << 20);
  length = 0;
  readonly indexes = new Map<number, number>();

  /** Returns where the year starts. */
  add(slots: Int32Array | Uint8Array): number {
    const start = this.length;
    if (start + MOST_BYTES_IN_YEAR > this.bytes.length) {
      const old = this.bytes;
      this.bytes = new Uint8Array(2 * old.length);
      this.bytes.set(old);
    }
    for (let from = 0, to = 1; from < DAY_SLOTS; from = to++) {
      const value = slots[from]!;
      while (to < DAY_SLOTS && slots[to] === value) to++;
      const index = this.indexes.get(value) ?? this.indexes.set(value, this.indexes.size).size - 1;
      this.write(2 * index + Number(to - from > 1));
      if (to - from > 1) this.write(to - from);
    }
    return start;
  }

  private write(number: number): void {
    let rest = number;
    for (; rest >= 128; rest >>>= 7) this.bytes[this.length++] = rest | 128;
    this.bytes[this.length++] = rest;
  }
}

/** Every item must have its days. */
export function pack(all: readonly StationYear[]): Packed {
  const writer = new RunWriter();
  const items = all.map(({ station, year, rows, days, hours, multiDay, description }) => {
    return {
      station,
      year,
      rows,
      multiDay,
      description,
      daysAt: writer.add(days!),
      hoursAt: hours && writer.add(hours),
    };
  });
  return { items, values: [...writer.indexes.keys()], runs: writer.bytes.subarray(0, writer.length) };
}

function unpackYear({ values, runs }: Packed, start: number, slots: Int32Array): void {
  let at = start;
  const read = (): number => {
    let number = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = runs[at++]!;
      number |= (byte & 127) << shift;
    }
    return number;
  };
  for (let slot = 0; slot < DAY_SLOTS; ) {
    const run = read();
    const value = values[run >> 1]!;
    for (const end = slot + (run & 1 ? read() : 1); slot < end; slot++) slots[slot] = value;
  }
}

/** Adds the station-years to a store, which keeps of them what it would have kept of their rows. */
export function unpackInto(store: DailyStore, packed: Packed): void {
  const slots = new Int32Array(DAY_SLOTS);
  for (const { station, description } of packed.items) if (description) store.describe(station, description);
  for (const { station, year, rows, multiDay, daysAt, hoursAt } of packed.items) {
    const entry = store.entry(station, year);
    const { days } = entry;
    const isNew = entry.rows === 0;
    entry.rows += rows;
    if (!days) continue;
    unpackYear(packed, daysAt, isNew ? days : slots);
    for (let slot = 0; !isNew && slot < DAY_SLOTS; slot++) days[slot] = mergeDays(days[slot]!, slots[slot]!);
    for (const part of multiDay ?? []) store.addMultiDay(station, year, part);
    if (hoursAt === undefined || !store.keepsHours) continue;
    unpackYear(packed, hoursAt, slots);
    for (let slot = 0; slot < DAY_SLOTS; slot++) store.addHour(entry, slot, slots[slot]!);
  }
}
