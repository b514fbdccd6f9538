// Reads GSOD text. The tolerant parser takes a row, and the byte scanner then takes every following row of the same shape.
// Foreign rows are checked too, because a malformed row must be counted wherever it is.

import { isProblem, type Problem } from "../../input/problem.js";
import type { Part, PartReport } from "../../input/scanner.js";
import { addBadRow } from "../../input/table/bad-rows.js";
import { decodeText, LF } from "../../input/text/encoding.js";
import { isComment, isEmptyRow } from "../../input/text/fields.js";
import { DateReader } from "../../input/time/dates.js";
import type { DailyStore } from "../../recordings/store.js";
import type { AmountUnit } from "../../recordings/units.js";
import type { Site } from "../../stations/description.js";
import type { RecordingsReader } from "../dataset.js";
import { LayoutDetector } from "./detect.js";
import type { Kernel } from "./kernel.js";
import type { Layout, RawRow } from "./layout.js";
import { toReading } from "./reading.js";
import { tallyAmount } from "./units.js";

/** Where the reading of one part stands. */
interface Cursor {
  part: Part;
  report: PartReport;
  dates: DateReader;
  layout: Layout;
  titleLines: number;
  /** See `belowHeader`. */
  prefix: string;
  /** The lines of units under the first header, which are no rows. */
  units: readonly string[];
  /** The last header line, to recognise it again without decoding it. */
  header?: Buffer;
}

export class GsodReader implements RecordingsReader {
  readonly buffer: Buffer | undefined;
  private readonly detector = new LayoutDetector();
  /** The layout of the row whose shape the kernel has. */
  private shapedBy: Layout | undefined;
  /** What that row says of its station. */
  private shapeSite: Site | undefined;

  /** Without a kernel every row goes through the tolerant parser, to the same result. */
  constructor(
    private readonly store: DailyStore,
    private readonly kernel: Kernel | undefined,
    private readonly givenUnit?: AmountUnit | undefined,
  ) {
    this.buffer = kernel?.readBuffer;
  }

  open(part: Part, report: PartReport): ((block: Buffer) => void) | Problem {
    const opening = this.detector.opening(part.head);
    if (isProblem(opening)) return opening;
    const dates = new DateReader(part.dateOrder);
    report.dates = dates.evidence;
    const titleLines = part.start === 0 ? opening.titleLines : 0;
    // The shape of the last document may be of a row that this one would read otherwise.
    if (opening.layout.lacksFlags) this.shapedBy = undefined;
    const cursor: Cursor = { part, report, dates, ...opening, titleLines };
    return (block) => this.readBlock(block, cursor);
  }

  private readBlock(block: Buffer, cursor: Cursor): void {
    const { kernel } = this;
    const { report } = cursor;
    const base = kernel?.place(block);
    for (let at = 0; at < block.length; ) {
      if (kernel && base !== undefined && this.shapedBy === cursor.layout && report.lines >= cursor.titleLines) {
        const taken = kernel.read(base + at, base + block.length, this.store, this.shapeSite);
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

  private unitOf({ layout, part, report }: Cursor, row: RawRow | string): AmountUnit {
    if (layout.unit === "in" || (layout.unit === "usual" && !this.givenUnit)) return "in";
    if (layout.unit === "open" && typeof row === "object") tallyAmount(report.counts, row.amount);
    const unit = layout.unit === "mm" ? "mm" : (this.givenUnit ?? (part.known.unit as AmountUnit | undefined) ?? "in");
    report.assumed ??= { unit };
    return unit;
  }

  private readLine(bytes: Buffer, cursor: Cursor): void {
    const { report, layout } = cursor;
    const written = decodeText(bytes);
    const line = written.slice(0, -1).replace(/\r+$/, "");
    if (isEmptyRow(line) || cursor.units.includes(line)) return;
    const announced = this.detector.header(cursor.prefix + line);
    if (isComment(line) && typeof announced !== "object") return;
    if (typeof announced === "object") {
      // Later parts assume the first layout of the file, so it must be scanned again in one piece.
      if (announced !== layout && !cursor.part.isWhole) report.needsWhole = true;

      cursor.layout = announced;
      cursor.header = Buffer.from(bytes);
      return;
    }

    report.rows++;
    const row = announced ? `this header has no ${announced} column` : layout.split(line);
    const unit = this.unitOf(cursor, row);
    const reading = typeof row === "string" ? row : toReading(row, cursor.dates, report.lines, unit);
    if (typeof reading === "string") {
      addBadRow(report, report.lines, reading);
      return;
    }
    const { description, flag, amount } = row as RawRow;
    if (description) this.store.describe(reading.station, { year: reading.year, slot: reading.slot, ...description });
    this.store.add(reading.station, reading.year, reading.slot, reading.day);

    // The byte scanner reads only inches, and does not count flags.
    if (layout.lacksFlags && amount !== "99.99") report.counts[flag ? "withFlag" : "withoutFlag"] = 1;
    if (unit !== "in" || layout.unit === "open" || (layout.lacksFlags && !report.counts.withFlag)) return;
    const shape = this.kernel && /^[\t -~]*$/.test(line) ? layout.shape(line) : undefined;
    if (shape && this.kernel?.expect(shape, written.slice(line.length)))
      [this.shapedBy, this.shapeSite] = [layout, description];
  }
}

function startsWith(block: Buffer, at: number, prefix: Buffer): boolean {
  for (let i = 0; i < prefix.length; i++) if (block[at + i] !== prefix[i]) return false;
  return true;
}
