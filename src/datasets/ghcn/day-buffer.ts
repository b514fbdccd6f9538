// In a by_year file, each reading is of another station than the one before. Writing it straight to its station-year would
// wait for memory every time. So each station's days are first gathered in one small table, sixteen at a time.
import { mergeDays } from "../../recordings/day.js";
import type { DailyStore, StationYear } from "../../recordings/store.js";

const DAYS = 16;
/** More than the slots of a year, and a multiple of DAYS. */
const YEAR_STEP = 512;

export class DayBuffer {
  /** For each station, the station-year that it had last. */
  private readonly entries: StationYear[] = [];
  /** For each station, the first of its sixteen days, as year * YEAR_STEP + slot. */
  private readonly firstDays: number[] = [];
  private days = new Int32Array(1024 * DAYS);
  private hours = new Uint8Array(1024 * DAYS);

  constructor(private readonly store: DailyStore) {}

  /** Stations are numbered from 0, in the order in which they are added. */
  addStation(id: string, year: number): void {
    if (DAYS * this.entries.length === this.days.length) {
      const old = this.days;
      this.days = new Int32Array(2 * old.length);
      this.days.set(old);
      const oldHours = this.hours;
      this.hours = new Uint8Array(this.days.length);
      this.hours.set(oldHours);
    }
    this.entries.push(this.store.entry(id, year));
    this.firstDays.push(year * YEAR_STEP);
  }

  idOf(station: number): string {
    return this.entries[station]!.station;
  }

  /** Adds one row. `day` is packed, and `hour` is 0 if unknown. */
  add(station: number, year: number, slot: number, day: number, hour: number): void {
    const offset = slot % DAYS;
    const firstDay = year * YEAR_STEP + slot - offset;
    if (this.firstDays[station] !== firstDay || this.days[DAYS * station + offset] !== 0) {
      this.flushStation(station);
      this.firstDays[station] = firstDay;
    }
    this.days[DAYS * station + offset] = day;
    if (hour !== 0) this.hours[DAYS * station + offset] = hour;
  }

  /** Moves all that is gathered to the store. */
  flush(): void {
    for (let station = 0; station < this.entries.length; station++) this.flushStation(station);
  }

  private flushStation(station: number): void {
    const firstSlot = this.firstDays[station]! % YEAR_STEP;
    const year = (this.firstDays[station]! - firstSlot) / YEAR_STEP;
    let entry = this.entries[station]!;
    if (entry.year !== year && entry.year !== 0) {
      entry = this.store.entry(entry.station, year);
      this.entries[station] = entry;
    }
    const { days } = entry;
    for (let offset = 0; offset < DAYS; offset++) {
      const day = this.days[DAYS * station + offset]!;
      if (day === 0) continue;
      this.days[DAYS * station + offset] = 0;
      entry.rows++;
      if (days) days[firstSlot + offset] = mergeDays(days[firstSlot + offset]!, day);
    }
    if (!this.store.keepsHours) return;
    for (let offset = 0; offset < DAYS; offset++) {
      this.store.addHour(entry, firstSlot + offset, this.hours[DAYS * station + offset]!);
      this.hours[DAYS * station + offset] = 0;
    }
  }
}
