import { DAY_SLOTS } from "../calendar.js";
import { usafOf } from "../stations/station.js";
import { mergeDays } from "./day.js";

export interface StationYear {
  station: string;
  /** 0 for a station that cannot have a state. Its rows are only counted, all years together. */
  year: number;
  /** Repeats included. */
  rows: number;
  /** A packed day (see day.ts) for each of the 366 day slots. Absent where rows are only counted. */
  days?: Int32Array;
}

/** Whose days to keep. */
export interface RecordingsJob {
  usafs: string[];
  /** All years if absent. */
  years?: readonly number[] | undefined;
}

/** Station-years share pages, so that a thread hands over a few buffers and not thousands. */
const YEARS_IN_PAGE = 256;

/** The daily store of one thread. */
export class DailyStore {
  private readonly entries = new Map<string, StationYear>();
  private readonly usafs: Set<string>;
  private page = new Int32Array(0);

  constructor(private readonly job: RecordingsJob) {
    this.usafs = new Set(job.usafs);
  }

  entry(station: string, year: number): StationYear {
    const matchable = this.usafs.has(usafOf(station));
    const key = matchable ? station + year : station;
    let entry = this.entries.get(key);
    if (!entry) {
      entry = { station, year: matchable ? year : 0, rows: 0 };
      if (matchable && (this.job.years?.includes(year) ?? true)) entry.days = this.allocate();
      this.entries.set(key, entry);
    }
    return entry;
  }

  all(): StationYear[] {
    return [...this.entries.values()].filter(({ rows }) => rows > 0);
  }

  private allocate(): Int32Array {
    if (this.page.length === 0) this.page = new Int32Array(YEARS_IN_PAGE * DAY_SLOTS);
    const days = this.page.subarray(0, DAY_SLOTS);
    this.page = this.page.subarray(DAY_SLOTS);
    return days;
  }
}

export function mergeStationYears(target: StationYear, other: StationYear): void {
  target.rows += other.rows;
  const { days } = target;
  other.days?.forEach((day, slot) => {
    days![slot] = mergeDays(days![slot]!, day);
  });
}
