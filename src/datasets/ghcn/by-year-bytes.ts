// Reads the rows of NOAA's by_year files without making a string. A year has 35 million, and the station changes every two
// or three. Any row that is not plain is left to by-element.ts, and a property test holds the two equal.
//
//   USC00042319,20210131,PRCP,25,,,7,0800
//   0           12       21   26

import { daySlot, isRealDate } from "../../calendar.js";
import { LF } from "../../input/text/encoding.js";
import { packDay, Quality } from "../../recordings/day.js";
import type { DailyStore } from "../../recordings/store.js";
import { MOST_IN_A_DAY, UNIT_SIZES } from "../../recordings/units.js";
import { DayBuffer } from "./day-buffer.js";
import { hourOf } from "./hours.js";
import { IdTable } from "./id-table.js";
import { parseId } from "./ids.js";
import { isPlausibleYear, type Values } from "./values.js";

const COMMA = 44;
const CR = 13;
const VALUE = 26;
const SHORTEST_ROW = 32;

/** Four letters as one number. */
const PRCP = 0x50435250;
const MDPR = 0x5250444d;
const DAPR = 0x52504144;

/** Where the first LF from `from` on is. It tests four bytes at a time for one that equals LF. */
function lineEnd(block: Buffer, view: DataView, from: number): number {
  let at = from;
  for (const last = block.length - 4; at <= last; at += 4) {
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const found = (word - 0x01010101) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  return block.indexOf(LF, at);
}

export class ByYearBytes {
  private readonly ids = new IdTable();
  private readonly buffer: DayBuffer;
  private readonly date = { first: 0, second: 0, year: 0, slot: -1 };

  constructor(store: DailyStore) {
    this.buffer = new DayBuffer(store);
  }

  /** Reads rows from `start` on, and returns where the first that it cannot read begins. */
  read(block: Buffer, start: number, values: Values): number {
    const view = new DataView(block.buffer, block.byteOffset, block.length);
    const { buffer, date, ids } = this;
    const { keepsHours } = values.store;
    const last = block.length - SHORTEST_ROW;
    const tenth = UNIT_SIZES["tenths-mm"];
    const mostTenths = Math.floor(MOST_IN_A_DAY / tenth);
    const dry = packDay(0, Quality.wholeDay);
    const perTenth = packDay(tenth, Quality.wholeDay) - dry;
    let row = start;
    let others = 0;
    let stored = 0;
    while (row <= last && block[row + 11] === COMMA && block[row + 20] === COMMA && block[row + 25] === COMMA) {
      const element = view.getInt32(row + 21, true);
      if (element !== PRCP && element !== MDPR && element !== DAPR) {
        const end = lineEnd(block, view, row + VALUE);
        // A lower-case letter has both of these bits.
        if (end < row + SHORTEST_ROW - 2 || (element & (element >> 1) & 0x20202020) !== 0) break;
        others++;
        row = end + 1;
        continue;
      }
      let at = row + VALUE;
      let tenths = 0;
      for (let digit = block[at]! - 48; digit >>> 0 <= 9 && tenths <= mostTenths; digit = block[++at]! - 48)
        tenths = tenths * 10 + digit;
      if (at === row + VALUE || block[at] !== COMMA || tenths > mostTenths) break;
      // Then come a measurement flag or none, no quality flag, a source flag or none, and the hour or none.
      at += block[at + 1]! >= 48 ? 2 : 1;
      if (block[at] !== COMMA || block[at + 1] !== COMMA) break;
      at += block[at + 2]! >= 48 ? 3 : 2;
      if (block[at] !== COMMA) break;
      const end = block[at + 1] === LF ? at + 1 : lineEnd(block, view, at + 2);
      if (end - at > 6) break;
      const hour = keepsHours ? hourAt(block, at + 1, end) : 0;
      if (hour < 0) break;

      if (view.getInt32(row + 16, true) !== date.second || view.getInt32(row + 12, true) !== date.first)
        this.readDate(block, view, row);
      if (date.slot < 0) break;
      let id = ids.find(view.getInt32(row, true), view.getInt32(row + 4, true), view.getInt32(row + 8, true));
      if (id < 0) id = this.addId(block, view, row);
      if (id < 0) break;
      if (element === PRCP) {
        buffer.add(id, date.year, date.slot, dry + tenths * perTenth, hour);
        stored++;
      } else {
        values.report.lines++;
        values.add(
          { id: buffer.idOf(id), year: date.year, slot: date.slot },
          element === MDPR ? "MDPR" : "DAPR",
          tenths,
          false,
          hour,
        );
      }
      row = end + 1;
    }
    values.count("otherElement", others);
    values.report.rows += stored;
    values.report.lines += others + stored;
    return row;
  }

  finish(): void {
    this.buffer.flush();
  }

  private readDate(block: Buffer, view: DataView, row: number): void {
    const { date } = this;
    const year = digitsAt(block, row + 12, row + 16);
    const month = digitsAt(block, row + 16, row + 18);
    const day = digitsAt(block, row + 18, row + 20);
    const isReal = isPlausibleYear(year) && isRealDate(year, month, day);
    date.first = view.getInt32(row + 12, true);
    date.second = view.getInt32(row + 16, true);
    date.year = isReal ? year : 0;
    date.slot = isReal ? daySlot(month, day) : -1;
  }

  /** Returns -1 for what is no id. */
  private addId(block: Buffer, view: DataView, row: number): number {
    const id = parseId(block.toString("latin1", row, row + 11));
    if (id === undefined) return -1;
    this.buffer.addStation(id, this.date.year);
    return this.ids.add(view.getInt32(row, true), view.getInt32(row + 4, true), view.getInt32(row + 8, true));
  }
}

/** The hour in the last field of a row: 0 if unknown, and -1 if the field is not plain. */
function hourAt(block: Buffer, start: number, lineFeed: number): number {
  const end = block[lineFeed - 1] === CR ? lineFeed - 1 : lineFeed;
  if (end === start) return 0;
  const hhmm = digitsAt(block, start, end);
  return (end - start === 3 || end - start === 4) && hhmm >= 0 ? hourOf(hhmm) : -1;
}

function digitsAt(bytes: Buffer, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++)
    value = bytes[at]! >= 48 && bytes[at]! <= 57 ? value * 10 + bytes[at]! - 48 : Number.NaN;
  return value;
}
