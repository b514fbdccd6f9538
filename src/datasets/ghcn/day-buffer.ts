// In a by_year file, each reading is of another station than the one before. Writing it straight to its station-year would
// wait for memory every time. So the readings are first gathered in one table, where those of a day lie side by side.
import { mergeDays } from "../../recordings/day.js";
import type { DailyStore, StationYear } from "../../recordings/store.js";

/** How many days of a station are gathered before they move to the store. */
const DAYS = 64;
/** More than the slots of a year, and a multiple of DAYS. */
const YEAR_STEP = 512;
/** The table has a row for each day of this many stations, then the same for the next stations, and so on. */
const STATIONS = 16;

/** Where a station's first day is in the table. Each next day is STATIONS further. */
function placeOf(station: number): number {
  const column = station % STATIONS;
  return (station - column) * DAYS + column;
}

export class DayBuffer {
  /** For each station, the station-year that it had last. */
  private readonly entries: StationYear[] = [];
  /** For each station, the first of its gathered days, as year * YEAR_STEP + slot. */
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
    const at = placeOf(station) + STATIONS * offset;
    if (this.firstDays[station] !== firstDay || this.days[at] !== 0) {
      this.flushStation(station);
      this.firstDays[station] = firstDay;
    }
    this.days[at] = day;
    this.hours[at] = hour;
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
    const { days: gathered, hours, store } = this;
    for (let slot = firstSlot, at = placeOf(station); slot < firstSlot + DAYS; slot++, at += STATIONS) {
      const day = gathered[at]!;
      if (day === 0) continue;
      gathered[at] = 0;
      entry.rows++;
      if (days) days[slot] = mergeDays(days[slot]!, day);
      store.addHour(entry, slot, hours[at]!);
    }
  }
}
