// Reads GSOD text. The tolerant parser takes a row, and the byte scanner then takes every following row of the same shape.
import { addBadRow } from "../input/bad-rows.js";
import { DateReader } from "../input/dates.js";
import { decodeText, LF } from "../input/encoding.js";
import { isEmptyRow } from "../input/fields.js";
import { eachBlock } from "../input/lines.js";
import { emptyReport, type Part, type PartReport, type ScanKind, type Scanner } from "../input/scanner.js";
import { mergeDays } from "./day.js";
import { LayoutDetector } from "./detect.js";
import { Kernel } from "./kernel.js";
import type { Layout } from "./layout.js";
import { toReading } from "./reading.js";
import { DailyStore, mergeStationYears, type RecordingsJob, type StationYear } from "./store.js";

/** Where the reading of one part stands. */
interface Cursor {
  part: Part;
  report: PartReport;
  dates: DateReader;
  layout: Layout;
  titleLines: number;
  /** The last header line, to know it again without decoding it. */
  header?: Buffer;
}

export class RecordingsScanner implements Scanner<StationYear> {
  readonly buffer: Buffer | undefined;
  private readonly store: DailyStore;
  private readonly detector = new LayoutDetector();
  /** The layout of the row whose shape the kernel has. */
  private shapedBy: Layout | undefined;

  /** Without a kernel every row goes through the tolerant parser, to the same result. */
  constructor(
    job: RecordingsJob,
    private readonly kernel: Kernel | undefined,
  ) {
    this.store = new DailyStore(job);
    this.buffer = kernel?.readBuffer;
  }

  async read(part: Part): Promise<PartReport> {
    const report = emptyReport(part);
    const opening = this.detector.opening(part.head);
    if (typeof opening === "string") return { ...report, skipped: opening };
    const dates = new DateReader(part.dateOrder);
    const cursor: Cursor = {
      part,
      report,
      dates,
      layout: opening.layout,
      titleLines: part.start === 0 ? opening.titleLines : 0,
    };
    await eachBlock(
      part,
      (block) => this.readBlock(block, cursor),
      () => report.lines,
    );
    report.dates = dates.evidence;
    return report;
  }

  finish(): StationYear[] {
    return this.store.all();
  }

  private readBlock(block: Buffer, cursor: Cursor): void {
    const { kernel } = this;
    const { report } = cursor;
    const base = kernel?.place(block);
    for (let at = 0; at < block.length; ) {
      if (kernel && base !== undefined && this.shapedBy === cursor.layout && report.lines >= cursor.titleLines) {
        const taken = kernel.read(base + at, base + block.length, this.store);
        report.lines += taken;
        report.rows += taken;
        at += taken * kernel.rowBytes;
        if (at === block.length) return;
      }
      const { header } = cursor;
      if (header && startsWith(block, at, header)) {
        report.lines++;
        at += header.length;
      } else {
        const end = block.indexOf(LF, at) + 1;
        if (++report.lines > cursor.titleLines) this.readLine(block.subarray(at, end), cursor);
        at = end;
      }
    }
  }

  private readLine(bytes: Buffer, cursor: Cursor): void {
    const { report, layout } = cursor;
    const written = decodeText(bytes);
    const line = written.slice(0, -1).replace(/\r+$/, "");
    if (isEmptyRow(line)) return;

    const announced = this.detector.header(line);
    if (typeof announced === "object") {
      // The parts after this one began with the document's first layout.
      if (announced !== layout && !cursor.part.isWhole) report.needsWhole = true;
      if (announced.lacksFlags) report.counts.headersWithoutFlags = 1;
      cursor.layout = announced;
      cursor.header = Buffer.from(bytes);
      return;
    }

    report.rows++;
    const row = announced ? `this header has no ${announced} column` : layout.split(line);
    const reading = typeof row === "string" ? row : toReading(row, cursor.dates, report.lines);
    if (typeof reading === "string") {
      addBadRow(report, report.lines, reading);
      return;
    }
    const entry = this.store.entry(reading.station, reading.year);
    entry.rows++;
    if (entry.days) entry.days[reading.slot] = mergeDays(entry.days[reading.slot]!, reading.day);

    const shape = this.kernel && /^[\t -~]*$/.test(line) ? layout.shape(line) : undefined;
    if (shape && this.kernel?.expect(shape, written.slice(line.length))) this.shapedBy = layout;
  }
}

function startsWith(block: Buffer, at: number, prefix: Buffer): boolean {
  for (let i = 0; i < prefix.length; i++) if (block[at + i] !== prefix[i]) return false;
  return true;
}

export const recordingsKind: ScanKind<RecordingsJob, StationYear> = {
  createScanner: (job) => new RecordingsScanner(job, Kernel.create()),
  keyOf: ({ station, year }) => station + year,
  mergeInto: mergeStationYears,
};
