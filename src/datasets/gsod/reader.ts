// Reads GSOD text. The tolerant parser takes a row, and the byte scanner then takes every following row of the same shape.
// Foreign rows are checked too, because a malformed row must be counted wherever it is.
import { addBadRow } from "../../input/bad-rows.js";
import { DateReader } from "../../input/dates.js";
import { decodeText, LF } from "../../input/encoding.js";
import { isEmptyRow } from "../../input/fields.js";
import type { Part, PartReport } from "../../input/scanner.js";
import type { DailyStore } from "../../recordings/store.js";
import type { RecordingsReader } from "../dataset.js";
import { LayoutDetector } from "./detect.js";
import type { Kernel } from "./kernel.js";
import type { Layout, RawRow } from "./layout.js";
import { toReading } from "./reading.js";

const NO_FLAGS = "there is no PRCP_ATTRIBUTES column, so amounts without a flag count as measured over 24 hours.";

/** Where the reading of one part stands. */
interface Cursor {
  part: Part;
  report: PartReport;
  dates: DateReader;
  layout: Layout;
  titleLines: number;
  /** The last header line, to recognise it again without decoding it. */
  header?: Buffer;
}

export class GsodReader implements RecordingsReader {
  readonly buffer: Buffer | undefined;
  private readonly detector = new LayoutDetector();
  /** The layout of the row whose shape the kernel has. */
  private shapedBy: Layout | undefined;

  /** Without a kernel every row goes through the tolerant parser, to the same result. */
  constructor(
    private readonly store: DailyStore,
    private readonly kernel: Kernel | undefined,
  ) {
    this.buffer = kernel?.readBuffer;
  }

  open(part: Part, report: PartReport): ((block: Buffer) => void) | string {
    const opening = this.detector.opening(part.head);
    if (typeof opening === "string") return opening;
    const dates = new DateReader(part.dateOrder);
    report.dates = dates.evidence;
    const titleLines = part.start === 0 ? opening.titleLines : 0;
    const cursor: Cursor = { part, report, dates, layout: opening.layout, titleLines };
    return (block) => this.readBlock(block, cursor);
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
      // Later parts assume the first layout of the file, so it must be scanned again in one piece.
      if (announced !== layout && !cursor.part.isWhole) report.needsWhole = true;
      if (announced.lacksFlags) report.warning = NO_FLAGS;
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
    const { description } = row as RawRow;
    if (description) this.store.describe(reading.station, { ...description, year: reading.year });
    this.store.add(reading.station, reading.year, reading.slot, reading.day);

    const shape = this.kernel && /^[\t -~]*$/.test(line) ? layout.shape(line) : undefined;
    if (shape && this.kernel?.expect(shape, written.slice(line.length))) this.shapedBy = layout;
  }
}

function startsWith(block: Buffer, at: number, prefix: Buffer): boolean {
  for (let i = 0; i < prefix.length; i++) if (block[at + i] !== prefix[i]) return false;
  return true;
}
