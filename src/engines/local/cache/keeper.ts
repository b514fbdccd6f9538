// One thread's use of the cache. A file that is to be kept is scanned for every station, year and hour, so that its entry
// serves any later run. What this run needs is then taken from the same packed form that a later run reads.
import { deserialize } from "node:v8";
import {
  createRecordingsScanner,
  type RecordingsJob,
  type RecordingsScanner,
} from "../../../datasets/scan-recordings.js";
import type { PartReport, Scanner } from "../../../input/scanner.js";
import { pack, unpackInto } from "../../../recordings/packed.js";
import { appendRecord, readEntry } from "./entry.js";

/** Where one input file's entry is. */
export interface Slot {
  key: string;
  entry: string;
  /** Where a new entry grows until the scan is through. */
  draft: string;
}

/** What one thread added to a draft. */
export interface Drafted {
  pieces: number;
  reports: PartReport[];
  hasFailed: boolean;
}

/** An archive of any size is packed a piece at a time, so that it is never in memory whole. */
const ROWS_IN_PIECE = 20_000_000;

/** The job that keeps everything, whatever a run needs of it. */
export function wholeJob({ dataset, columns, na, inputUnits, root }: RecordingsJob): RecordingsJob {
  return { dataset, columns, na, inputUnits, root, groups: [], keepsAll: true, keepsHours: true };
}

export class Keeper {
  /** By the input's path. */
  readonly drafted = new Map<string, Drafted>();
  private whole: RecordingsScanner | undefined;
  /** The file whose station-years `whole` holds. */
  private open: { slot: Slot; drafted: Drafted; rows: number } | undefined;

  constructor(
    private readonly job: RecordingsJob,
    private readonly own: RecordingsScanner,
  ) {}

  /** Adds a file's entry to this thread's store, and returns its reports. Undefined if there is no sound entry. */
  async load(path: string, slot: Slot): Promise<PartReport[] | undefined> {
    const { summary, pieces } = (await readEntry(slot.entry, slot.key)) ?? {};
    if (!summary) return undefined;
    const { reports } = summary;
    // A table may take a column from its folder's name, or a gauge's id from its own.
    const needsPath = reports.some(({ counts }) => counts.table) || !reports.some(({ rows }) => rows > 0);
    if (needsPath && (summary.path !== path || summary.root !== this.job.root)) return undefined;
    for (const piece of pieces!) unpackInto(this.own.store, deserialize(piece));
    return reports.map((report) => ({ ...report, name: path + report.name.slice(summary.path.length) }));
  }

  /** Runs `scan` on a file, or on a part of one, and adds what it finds to the file's draft. */
  async keep(
    path: string,
    slot: Slot,
    scan: (scanner: Scanner<unknown>) => Promise<PartReport[]>,
  ): Promise<PartReport[]> {
    const drafted = this.drafted.get(path) ?? { pieces: 0, reports: [], hasFailed: false };
    this.drafted.set(path, drafted);
    if (this.open?.drafted !== drafted) await this.flush();
    this.whole ??= createRecordingsScanner(wholeJob(this.job));
    const { whole } = this;
    const read: Scanner<unknown>["read"] = async (part) => {
      if (this.open && this.open.rows >= ROWS_IN_PIECE) await this.flush();
      this.open ??= { slot, drafted, rows: 0 };
      const report = await whole.read(part);
      this.open.rows += report.rows - (report.counts.otherElement ?? 0);
      return report;
    };
    const reports = await scan({ ...whole, read });
    for (const report of reports) drafted.reports.push(report);
    return reports;
  }

  /** To be called after the last file. */
  async flush(): Promise<void> {
    if (!this.open) return;
    const { slot, drafted } = this.open;
    this.open = undefined;
    const packed = pack(this.whole!.finish());
    drafted.pieces++;
    if (!(await appendRecord(slot.draft, packed))) drafted.hasFailed = true;
    unpackInto(this.own.store, packed);
  }
}
