// Shows a grid as CSV, one line a row, for the readers of NOAA's layouts.
import { csvLines } from "../../csv.js";
import type { Interest } from "../archives/container.js";
import { type Chunks, HEAD_BYTES } from "../files/chunks.js";
import { type Batch, batchOf, type Cell, cellText, type Grid } from "./grid.js";

export interface CsvView {
  head: Buffer;
  chunks: Chunks;
  /** The grid's warnings, if it was read through `chunks`. */
  chunkWarnings(): string[];
}

const ROWS_IN_CHUNK = 4096;

function field(cell: Cell): string {
  if (typeof cell === "string") return cell.replace(/\r\n?|\n/g, " ");
  // The readers take two decimals for a sign of inches, and the zeros that fill a stored scale are no such sign.
  return typeof cell === "object" ? cellText(cell).replace(/\.0*$|(\.\d*[1-9])0+$/, "$1") : String(cell);
}

/** Only `head` is made at once. Where the columns have names, those that `needs` leaves out are empty. */
export function csvView(grid: Grid, needs?: Interest["needs"]): CsvView {
  // A sheet leaves out the empty cells at the end of a row, which in CSV would look like a line that is cut off.
  const width = Math.max(0, ...grid.head.map((row) => row.length));
  const all = Array.from({ length: width }, (_, column) => column);
  const needed = grid.hasNames ? needs?.(grid.head[0]!.map(cellText)) : undefined;

  function lines(batch: Batch, from: number, to: number, rowsAbove: number): Buffer {
    const records: string[][] = [];
    for (let row = from; row < to; row++) {
      const fields = new Array<string>(batch.width(row) && width).fill("");
      if (fields.length > 0)
        for (const column of (rowsAbove + row > 0 && needed) || all) fields[column] = field(batch.cell(row, column));
      records.push(fields);
    }
    return Buffer.from(csvLines(records));
  }

  let wasRead = false;
  async function* chunks(): Chunks {
    let rowsAbove = 0;
    for await (const batch of grid.batches(needed)) {
      for (let row = 0; row < batch.length; row += ROWS_IN_CHUNK)
        yield lines(batch, row, Math.min(batch.length, row + ROWS_IN_CHUNK), rowsAbove);
      rowsAbove += batch.length;
    }
    wasRead = true;
  }

  return {
    head: lines(batchOf(grid.head), 0, grid.head.length, 0).subarray(0, HEAD_BYTES),
    chunks: chunks(),
    chunkWarnings: () => (wasRead ? grid.warnings() : []),
  };
}
