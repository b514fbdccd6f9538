import { DAY_SLOTS } from "../calendar.js";
import { betterDescription, type Description } from "../stations/description.js";
import { TERRITORIES } from "../stations/states.js";
import { mergeDays } from "./day.js";

/** The amount of a total over several days, or their number. The two come in separate rows, dated on the last day. */
export interface MultiDay {
  slot: number;
  kind: "amount" | "days";
  value: number;
}

export interface StationYear {
  station: string;
  /** 0 for a station that cannot have a state. Its rows are only counted, all years together. */
  year: number;
  /** Repeats included. */
  rows: number;
  /** A packed day (see day.ts) for each of the 366 day slots. Absent where rows are only counted. */
  days?: Int32Array | undefined;
  /**
   * For each day slot, the local hour at which its reading ended, from 1 to 24, or 0 if unknown. Of two, the later is kept.
   * Absent if none is known, or without `keepsHours`.
   */
  hours?: Uint8Array | undefined;
  /** Rain that was left in the gauge for several days, in no order. */
  multiDay?: MultiDay[] | undefined;
  description?: Description | undefined;
}

/** Whose days to keep. */
export interface Selection {
  /** The groups of ids that can have a state. */
  groups: string[];
  /** Also those of stations whose own rows describe them: in the US, or anywhere. */
  described?: "us" | "anywhere" | undefined;
  /** Those of every station. */
  keepsAll?: boolean | undefined;
  /** All years if absent. */
  years?: readonly number[] | undefined;
  /** Also the hours at which the gauges were read. */
  keepsHours?: boolean | undefined;
  /** Counts the rows of all other stations year by year too, which shows the years that the recordings hold. */
  countsYears?: boolean | undefined;
}

/** Station-years share pages, so that a thread hands over a few buffers and not thousands. */
const YEARS_IN_PAGE = 256;

/** The daily store of one thread. */
export class DailyStore {
  readonly keepsHours: boolean;
  private readonly stations = new Map<string, StationYear[]>();
  private readonly groups: Set<string>;
  private page = new Int32Array(0);
  private hoursPage = new Uint8Array(0);

  constructor(
    private readonly selection: Selection,
    private readonly groupOf: (id: string) => string,
  ) {
    this.groups = new Set(selection.groups);
    this.keepsHours = selection.keepsHours ?? false;
  }

  entry(station: string, year: number): StationYear {
    const known = this.stations.get(station);
    for (let i = (known?.length ?? 0) - 1; i >= 0; i--)
      if (known![i]!.year === year || known![i]!.year === 0) return known![i]!;
    const matchable = this.selection.keepsAll || this.groups.has(this.groupOf(station));
    const days = matchable && (this.selection.years?.includes(year) ?? true) ? this.allocate() : undefined;
    const counted = matchable || this.selection.countsYears ? year : 0;
    const entry = { station, year: counted, rows: 0, days, multiDay: undefined, description: undefined };
    if (known) known.push(entry);
    else this.stations.set(station, [entry]);
    return entry;
  }

  /** Adds one row. `day` is packed. */
  add(station: string, year: number, slot: number, day: number): void {
    const entry = this.entry(station, year);
    entry.rows++;
    if (entry.days) entry.days[slot] = mergeDays(entry.days[slot]!, day);
  }

  /** Call this before adding the row that the description comes from. */
  describe(station: string, description: Description): void {
    const { described } = this.selection;
    const { country = "US" } = description;
    if (described === "anywhere" || (described && (country === "US" || country in TERRITORIES)))
      this.groups.add(this.groupOf(station));
    const entry = this.entry(station, description.year);
    entry.description = betterDescription(entry.description, description);
  }

  /** The caller counts the row. */
  addMultiDay(station: string, year: number, part: MultiDay): void {
    const entry = this.entry(station, year);
    if (!entry.days) return;
    entry.multiDay ??= [];
    entry.multiDay.push(part);
  }

  /** `hour` is 0 if unknown. */
  addHour(entry: StationYear, slot: number, hour: number): void {
    if (hour === 0 || !entry.days) return;
    entry.hours ??= this.allocateHours();
    entry.hours[slot] = Math.max(entry.hours[slot]!, hour);
  }

  /** Hands over all that it holds, and starts afresh. */
  takeAll(): StationYear[] {
    const all = [...this.stations.values()].flat();
    this.stations.clear();
    return all;
  }

  private allocate(): Int32Array {
    if (this.page.length === 0) this.page = new Int32Array(YEARS_IN_PAGE * DAY_SLOTS);
    const days = this.page.subarray(0, DAY_SLOTS);
    this.page = this.page.subarray(DAY_SLOTS);
    return days;
  }

  private allocateHours(): Uint8Array {
    if (this.hoursPage.length === 0) this.hoursPage = new Uint8Array(YEARS_IN_PAGE * DAY_SLOTS);
    const hours = this.hoursPage.subarray(0, DAY_SLOTS);
    this.hoursPage = this.hoursPage.subarray(DAY_SLOTS);
    return hours;
  }
}

export function mergeStationYears(target: StationYear, other: StationYear): void {
  target.rows += other.rows;
  target.description = betterDescription(target.description, other.description);
  if (other.multiDay) target.multiDay = [...(target.multiDay ?? []), ...other.multiDay];
  const { days, hours } = target;
  if (hours && other.hours)
    for (let slot = 0; slot < DAY_SLOTS; slot++) hours[slot] = Math.max(hours[slot]!, other.hours[slot]!);
  else if (other.hours) target.hours = other.hours;
  if (days && other.days)
    for (let slot = 0; slot < DAY_SLOTS; slot++) days[slot] = mergeDays(days[slot]!, other.days[slot]!);
  else if (other.days) target.days = other.days;
}
