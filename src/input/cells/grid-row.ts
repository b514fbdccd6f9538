import { type Batch, batchOf, type Cell, cellText } from "../formats/grid.js";
import type { Row, Word } from "../text/row.js";
import { isoHoursAt } from "../time/iso-bytes.js";

const PLAIN_DECIMAL = /^-?(?=\.?\d)\d*(?:\.(\d*))?$/;
const ISO_BYTES = Buffer.alloc(32);

/** A row whose cells are already apart: one of a sheet, of a Parquet file or of fixed-width text. */
export class GridRow implements Row {
  length = 0;
  decimals = 0;
  private batch: Batch = batchOf([]);
  private index = 0;
  private cell: Cell = null;
  private untrimmed: Cell = null;
  /** The cell that `isoHours` read last, and its hours. Rows in a run often have one date. */
  private timeCell: Cell = null;
  private hours = Number.NaN;

  moveTo(batch: Batch, index: number): this {
    this.batch = batch;
    this.index = index;
    this.length = batch.width(index);
    return this;
  }

  seek(column: number): boolean {
    const cell = this.batch.cell(this.index, column);
    this.untrimmed = cell;
    this.cell = typeof cell === "string" ? cell.trim() : cell;
    return this.cell !== null && this.cell !== "";
  }

  text(): string {
    return cellText(this.cell);
  }

  written(): string {
    return cellText(this.untrimmed);
  }

  initial(): number {
    return typeof this.cell === "string" ? Math.min(255, this.cell.charCodeAt(0)) : 0;
  }

  is({ text }: Word): boolean {
    return this.text() === text;
  }

  plainNumber(): number {
    const { cell } = this;
    this.decimals = 0;
    if (typeof cell !== "string") return typeof cell === "number" ? cell : (cell?.value ?? Number.NaN);
    const match = cell.length <= 16 ? PLAIN_DECIMAL.exec(cell) : null;
    this.decimals = match?.[1]?.length ?? 0;
    return match ? Number(cell) : Number.NaN;
  }

  isoHours(): number {
    if (this.cell !== this.timeCell) this.hours = isoHoursAt(ISO_BYTES, 0, ISO_BYTES.write(this.text()));
    this.timeCell = this.cell;
    return this.hours;
  }

  hasClock(): boolean {
    return this.text().length > 10;
  }

  field(column: number): string {
    return this.seek(column) ? this.text() : "";
  }

  texts(): string[] {
    return this.untrimmedTexts().map((text) => text.trim());
  }

  untrimmedTexts(): string[] {
    return Array.from({ length: this.length }, (_, column) => cellText(this.batch.cell(this.index, column)));
  }

  /** There is no delimiter that could stray. A cell beyond the header is a remark beside the table. */
  overflows(): boolean {
    return false;
  }

  copy(): boolean {
    return false;
  }
}
