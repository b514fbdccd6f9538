// The hot loop. It makes no string or object for a row, and looks a station up once for each run of its rows.
import { daySlot, isRealDate } from "../calendar.js";
import { FLAG_OF_BYTE, mergeDays, packDay } from "./day.js";
import type { FieldOffsets } from "./layout.js";
import { isPlausibleYear } from "./reading.js";
import type { DailyStore, StationYear } from "./store.js";

const ZERO = 48;
const SPACE = 32;

/** The slot of each month * 100 + day, and -1 where there is no such date even in a leap year. */
const SLOT_OF_DATE = new Int16Array(10000).fill(-1);
for (let month = 1; month <= 12; month++) {
  for (let day = 1; isRealDate(2000, month, day); day++) SLOT_OF_DATE[month * 100 + day] = daySlot(month, day);
}
const LEAP_DAY = daySlot(2, 29);

export class FastRows {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Buffer,
    private readonly store: DailyStore,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /**
   * Stores rows whose shape has been checked, so that their digits are known to be digits. Returns how many it took:
   * it stops at a row that it cannot vouch for, and leaves that to the tolerant parser.
   */
  read(start: number, count: number, rowBytes: number, offsets: FieldOffsets): number {
    let taken = 0;
    while (taken < count) {
      const row = start + taken * rowBytes;
      const entry = this.entryOf(row, offsets);
      const run = entry ? this.readRun(row, count - taken, rowBytes, offsets, entry) : 0;
      if (run === 0) break;
      taken += run;
    }
    return taken;
  }

  private entryOf(row: number, { usaf, wban, year: yearAt }: FieldOffsets): StationYear | undefined {
    const { bytes } = this;
    const first = bytes[row + usaf]!;
    if (!((first >= ZERO && first <= ZERO + 9) || (first >= 65 && first <= 90))) return undefined;
    const year = this.twoDigits(row + yearAt) * 100 + this.twoDigits(row + yearAt + 2);
    if (!isPlausibleYear(year)) return undefined;
    const u = row + usaf;
    const w = row + wban;
    // Buffer.toString would call into C++, which costs more than all else in a run.
    const id = String.fromCharCode(
      first,
      bytes[u + 1]!,
      bytes[u + 2]!,
      bytes[u + 3]!,
      bytes[u + 4]!,
      bytes[u + 5]!,
      45,
      bytes[w]!,
      bytes[w + 1]!,
      bytes[w + 2]!,
      bytes[w + 3]!,
      bytes[w + 4]!,
    );
    return this.store.entry(id, year);
  }

  private twoDigits(at: number): number {
    return this.bytes[at]! * 10 + this.bytes[at + 1]! - 11 * ZERO;
  }

  /** Reads on for as long as the station and the year stay the same. */
  private readRun(start: number, count: number, rowBytes: number, offsets: FieldOffsets, entry: StationYear): number {
    const { bytes, view } = this;
    const { usaf, wban, year, month, day, amount, flag } = offsets;
    const { days } = entry;
    const usafStart = view.getInt32(start + usaf, true);
    const usafEnd = view.getUint16(start + usaf + 4, true);
    const wbanStart = view.getInt32(start + wban, true);
    const wbanEnd = bytes[start + wban + 4];
    const yearBytes = view.getInt32(start + year, true);
    const noSuchSlot = isRealDate(this.twoDigits(start + year) * 100 + this.twoDigits(start + year + 2), 2, 29)
      ? -1
      : LEAP_DAY;

    let taken = 0;
    for (let row = start; taken < count; row += rowBytes, taken++) {
      const sameRun =
        view.getInt32(row + usaf, true) === usafStart &&
        view.getUint16(row + usaf + 4, true) === usafEnd &&
        view.getInt32(row + wban, true) === wbanStart &&
        bytes[row + wban + 4] === wbanEnd &&
        view.getInt32(row + year, true) === yearBytes;
      if (!sameRun) break;
      const date =
        bytes[row + month]! * 1000 + bytes[row + month + 1]! * 100 + bytes[row + day]! * 10 + bytes[row + day + 1]!;
      const slot = SLOT_OF_DATE[date - 1111 * ZERO]!;
      const code = FLAG_OF_BYTE[bytes[row + flag]!]!;
      const first = bytes[row + amount]!;
      const tens = first === SPACE ? 0 : first - ZERO;
      if (slot < 0 || slot === noSuchSlot || code === 0 || tens < 0 || tens > 9) break;
      if (days === undefined) continue;
      const rest =
        bytes[row + amount + 1]! * 100 + bytes[row + amount + 3]! * 10 + bytes[row + amount + 4]! - 111 * ZERO;
      days[slot] = mergeDays(days[slot]!, packDay(tens * 1000 + rest, code));
    }
    entry.rows += taken;
    return taken;
  }
}
