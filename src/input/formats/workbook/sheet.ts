// What all kinds of workbook share: a sheet's rows as a grid, with its merged cells and formulas.
import { utils } from "@e965/xlsx";
import { sampled } from "../../../wording.js";
import { type Batch, batchOf, type Cell, HEAD_ROWS } from "../grid.js";
import type { StoredBatch, StoredGrid } from "../stored-grid.js";

/** A cell that calls for a warning if it is read. */
export class Doubtful {
  constructor(
    readonly cell: Cell,
    readonly warning: Warning,
  ) {}
}

export type SheetCell = Cell | Doubtful;

/** A formula that has no stored result. */
export const NO_RESULT = new Doubtful(null, "noResult");
/** A formula's 0 in a workbook that asks to be calculated when it is opened. */
export const DOUBTFUL_ZERO = new Doubtful(0, "doubtfulZero");

/** Has holes for its empty cells. */
export type Row = (SheetCell | undefined)[];

/** Merged cells, by their first column. All count from 0. */
export interface Merge {
  column: number;
  top: number;
  bottom: number;
}

export interface Sheet {
  name: string;
  merges: Merge[];
  /** At least the first HEAD_ROWS rows. */
  first: Row[];
  /** All rows, blank ones included, each piece with the share of the sheet that has been read. */
  pieces(): AsyncIterable<{ rows: Row[]; share: number }>;
}

/** Excel's and LibreOffice's limit. */
export const MOST_COLUMNS = 16_384;
const ROWS_IN_BATCH = 4096;

/** A sheet shows 15 digits. The rest is what its arithmetic left over. */
export function plainNumber(value: number): Cell {
  if (!Number.isFinite(value)) return String(value);
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

const WARNINGS = {
  noResult: (cells: string) =>
    `formulas that were never calculated were read as empty, from ${cells} on. Open the workbook in a spreadsheet and save it.`,
  doubtfulZero: (cells: string) =>
    `formulas that may never have been calculated were read as their stored 0, from ${cells} on. Open the workbook in a spreadsheet and save it.`,
  earlyDate: (cells: string) =>
    `dates before 1900 were read as LibreOffice counts them, from ${cells} on. Excel has no such dates, and some writers count a day less, so check one.`,
  mergedNumber: (cells: string) =>
    `a number in merged cells was read for each of their rows, from ${cells} on. If it is a total, unmerge the cells.`,
};

type Warning = keyof typeof WARNINGS;

/** Some consecutive rows, and the cells among them that call for a warning if they are read. */
interface Block {
  rows: Cell[][];
  /** By `row * MOST_COLUMNS + column`, where the row counts from the start of the block. */
  doubts: Map<number, Warning>;
}

/** Turns a sheet's rows into cells, in order from the first. */
class RowReader {
  private index = -1;
  /** The last one starts first. */
  private readonly waiting: Merge[];
  private open: (Merge & { cell: Cell })[] = [];

  constructor(merges: readonly Merge[]) {
    this.waiting = merges.filter(({ top, bottom }) => bottom > top).sort((a, b) => b.top - a.top);
  }

  read(rows: readonly Row[]): Block {
    const block: Block = { rows: [], doubts: new Map() };
    for (const row of rows) {
      const start = block.rows.length * MOST_COLUMNS;
      const doubt = (column: number, warning: Warning): unknown => block.doubts.set(start + column, warning);
      const cells: Cell[] = [];
      for (let column = 0; column < row.length; column++) {
        const cell = row[column] ?? "";
        if (cell === "") continue;
        if (cell instanceof Doubtful) doubt(column, cell.warning);
        put(cells, column, cell instanceof Doubtful ? cell.cell : cell);
      }
      this.index++;
      this.fillMerges(cells, doubt);
      block.rows.push(cells);
    }
    return block;
  }

  /** A merged value is repeated downwards, in rows that hold something. Repeated sideways, a title would look like a header. */
  private fillMerges(cells: Cell[], doubt: (column: number, warning: Warning) => void): void {
    if (this.open.length > 0) this.open = this.open.filter(({ bottom }) => bottom >= this.index);
    for (const { column, cell } of cells.length > 0 ? this.open : []) {
      put(cells, column, cell);
      if (typeof cell === "number") doubt(column, "mergedNumber");
    }
    while (this.waiting.at(-1)?.top === this.index) {
      const merge = this.waiting.pop()!;
      const cell = cells[merge.column] ?? null;
      if (cell !== null) this.open.push({ ...merge, cell });
    }
  }
}

function put(cells: Cell[], column: number, cell: Cell): void {
  while (cells.length < column) cells.push(null);
  cells[column] = cell;
}

function textBytes(rows: readonly Cell[][]): number {
  let bytes = rows.length;
  for (const row of rows) for (const cell of row) bytes += typeof cell === "string" ? cell.length + 1 : 1;
  return bytes;
}

export function gridOf({ merges, first, pieces }: Sheet): StoredGrid {
  /** For each warning, the first cell of each column that was read and gave cause for it. */
  const causes = new Map<Warning, Map<number, string>>();

  const head = new RowReader(merges).read(first.slice(0, HEAD_ROWS)).rows;
  // A sheet leaves out the empty cells at the end of a row, which would make the row look cut off.
  const leastWidth = Math.max(0, ...head.map((row) => row.length));

  function batchFrom({ rows, doubts }: Block, rowsAbove: number): Batch {
    const width = (row: number): number => rows[row]!.length && Math.max(rows[row]!.length, leastWidth);
    const batch = { ...batchOf(rows), width };
    const cell = (row: number, column: number): Cell => {
      const warning = doubts.get(row * MOST_COLUMNS + column);
      if (warning && !causes.get(warning)?.has(column)) {
        const name = utils.encode_cell({ r: rowsAbove + row, c: column });
        causes.set(warning, (causes.get(warning) ?? new Map()).set(column, name));
      }
      return batch.cell(row, column);
    };
    return doubts.size > 0 ? { ...batch, cell } : batch;
  }

  async function* batches(): AsyncIterable<StoredBatch> {
    const reader = new RowReader(merges);
    let rowsAbove = 0;
    for await (const { rows, share } of pieces()) {
      for (let from = 0; from < rows.length; from += ROWS_IN_BATCH) {
        const block = reader.read(rows.slice(from, from + ROWS_IN_BATCH));
        yield { ...batchFrom(block, rowsAbove), bytes: textBytes(block.rows), share };
        rowsAbove += block.rows.length;
      }
    }
  }

  return {
    hasNames: false,
    head,
    batches,
    warnings: () => [...causes].map(([warning, firsts]) => WARNINGS[warning](sampled([...firsts.values()]))),
  };
}
