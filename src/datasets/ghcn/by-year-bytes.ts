// Reads the rows of NOAA's by_year files without making a string. A year has 35 million, and the station changes every two
// or three. Any row that is not plain is left to by-element.ts, and a property test holds the two equal.
//
//   USC00042319,20210131,PRCP,25,,,7,0800
//   0           12       21   26
import { daySlot, isRealDate } from "../../calendar.js";
import { LF } from "../../input/encoding.js";
import { mergeDays, packDay, Quality } from "../../recordings/day.js";
import type { DailyStore, StationYear } from "../../recordings/store.js";
import { MOST_IN_A_DAY, UNIT_SIZES } from "../../recordings/units.js";
import { parseId } from "./ids.js";
import { isPlausibleYear, type Values } from "./values.js";

const COMMA = 44;
const VALUE = 26;
const SHORTEST_ROW = VALUE + 6;
const TENTH = UNIT_SIZES["tenths-mm"];

/** Four letters as one number. */
function code(element: string): number {
  return Buffer.from(element).readInt32LE();
}

const [PRCP, MDPR, DAPR] = [code("PRCP"), code("MDPR"), code("DAPR")];

/** In each of an element's bytes: the bit that is set in digits and lower case, and the bit that is set in letters. */
const [NOT_UPPER, LETTER] = [0x20202020, 0x40404040];

export class ByYearBytes {
  /** A hash table from the eleven bytes of an id, as three numbers, to one more than its place in `entries`. */
  private table = new Int32Array(4 * 1024);
  /** The station-year that each id had last. */
  private readonly entries: StationYear[] = [];
  private date = { first: 0, second: 0, year: 0, slot: -1 };

  constructor(private readonly store: DailyStore) {}

  /** Reads rows from `start` on, and returns where the first that it cannot read begins. */
  read(block: Buffer, start: number, values: Values): number {
    const view = new DataView(block.buffer, block.byteOffset, block.length);
    const last = block.length - SHORTEST_ROW;
    let [row, others, stored] = [start, 0, 0];
    while (row <= last && block[row + 11] === COMMA && block[row + 20] === COMMA && block[row + 25] === COMMA) {
      const element = view.getInt32(row + 21, true);
      let at = row + VALUE;
      let tenths = 0;
      if (element === PRCP) {
        for (let digit = block[at]! - 48; digit >= 0 && digit <= 9 && at < row + VALUE + 5; digit = block[++at]! - 48)
          tenths = tenths * 10 + digit;
        const flag = block[at + 1] === COMMA ? at + 2 : block[at + 1]! >= 65 && block[at + 2] === COMMA ? at + 3 : row;
        if (at === row + VALUE || block[at] !== COMMA || block[flag] !== COMMA || tenths * TENTH > MOST_IN_A_DAY) break;
      } else if (element === MDPR || element === DAPR || (element & NOT_UPPER & ((element & LETTER) >> 1)) !== 0) break;
      let commas = 0;
      for (let byte = block[at]!; byte !== LF; byte = block[++at]!) commas += Number(byte === COMMA);
      if (commas !== 4) break;
      if (element !== PRCP) others++;
      else if (this.add(block, view, row, tenths)) stored++;
      else break;
      row = at + 1;
    }
    values.count("otherElement", others);
    values.report.rows += stored;
    values.report.lines += others + stored;
    return row;
  }

  /** Returns false if the id or the date is wrong. */
  private add(block: Buffer, view: DataView, row: number, tenths: number): boolean {
    const { date } = this;
    const first = view.getInt32(row + 12, true);
    const second = view.getInt32(row + 16, true);
    if (first !== date.first || second !== date.second) {
      const number = (from: number, to: number): number => digitsAt(block, row + from, row + to);
      const [year, month, day] = [number(12, 16), number(16, 18), number(18, 20)];
      date.first = first;
      date.second = second;
      date.year = year;
      date.slot = isPlausibleYear(year) && isRealDate(year, month, day) ? daySlot(month, day) : -1;
    }
    const entry = date.slot < 0 ? undefined : this.entryAt(block, view, row, date.year);
    if (!entry) return false;
    entry.rows++;
    const { days } = entry;
    if (days) days[date.slot] = mergeDays(days[date.slot]!, packDay(tenths * TENTH, Quality.wholeDay));
    return true;
  }

  private entryAt(block: Buffer, view: DataView, row: number, year: number): StationYear | undefined {
    const a = view.getInt32(row, true);
    const b = view.getInt32(row + 4, true);
    const c = view.getInt32(row + 8, true);
    const cell = this.cellOf(a, b, c);
    const index = this.table[cell + 3]! - 1;
    if (index >= 0) {
      const entry = this.entries[index]!;
      if (entry.year === year || entry.year === 0) return entry;
      this.entries[index] = this.store.entry(entry.station, year);
      return this.entries[index];
    }
    const id = parseId(block.toString("latin1", row, row + 11));
    if (id === undefined) return undefined;
    this.table.set([a, b, c, this.entries.push(this.store.entry(id, year))], cell);
    if (this.entries.length * 8 > this.table.length) this.grow();
    return this.entries.at(-1);
  }

  /** Where the id is in the table, or else the free cell for it. */
  private cellOf(a: number, b: number, c: number): number {
    const { table } = this;
    const hash = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) ^ b, 0x85ebca6b) ^ c, 0xc2b2ae35);
    let cell = (hash >>> Math.clz32(table.length - 1)) & ~3;
    while (table[cell + 3] !== 0 && (table[cell + 2] !== c || table[cell + 1] !== b || table[cell] !== a))
      cell = (cell + 4) & (table.length - 1);
    return cell;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let cell = 0; cell < old.length; cell += 4) {
      if (old[cell + 3] !== 0)
        this.table.set(old.subarray(cell, cell + 4), this.cellOf(old[cell]!, old[cell + 1]!, old[cell + 2]!));
    }
  }
}

function digitsAt(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++)
    value = bytes[at]! >= 48 && bytes[at]! <= 57 ? value * 10 + bytes[at]! - 48 : Number.NaN;
  return value;
}
