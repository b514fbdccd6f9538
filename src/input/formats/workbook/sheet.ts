// What all kinds of workbook share: a sheet's rows as a grid, with its merged cells and formulas, and the choice of sheet.
import { InputError } from "../../../errors.js";
import { quoted, sampled } from "../../../wording.js";
import type { Container, Member } from "../../archives/container.js";
import { csvView } from "../csv-view.js";
import { batchOf, type Cell, type Figure, HEAD_ROWS } from "../grid.js";
import type { StoredBatch, StoredGrid } from "../stored-grid.js";

/** Stands for a formula that has no stored result. */
export const NO_RESULT: Figure = { value: Number.NaN, text: "" };
/** Stands for a formula's 0 in a workbook that asks to be calculated when it is opened. */
export const DOUBTFUL_ZERO: Figure = { value: 0, text: "0" };

/** Has holes for its empty cells. */
export type Row = (Cell | undefined)[];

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

export function locked(file: string): InputError {
  return new InputError("this file is locked with a password. Save a copy without one.", { file });
}

function cellName(row: number, column: number): string {
  const letters = (n: number): string =>
    n < 0 ? "" : letters(Math.floor(n / 26) - 1) + String.fromCharCode(65 + (n % 26));
  return `${letters(column)}${row + 1}`;
}

const WARNINGS = {
  noResult: (cells: string) =>
    `formulas that were never calculated were read as empty, from ${cells} on. Open the workbook in a spreadsheet and save it.`,
  doubtfulZero: (cells: string) =>
    `formulas that may never have been calculated were read as their stored 0, from ${cells} on. Open the workbook in a spreadsheet and save it.`,
  mergedNumber: (cells: string) =>
    `a number in merged cells was read for each of their rows, from ${cells} on. If it is a total, unmerge the cells.`,
};

/** Turns a sheet's rows into cells, in order from the first. */
class RowReader {
  /** For each warning, the first cell of each column that gives cause for it. */
  readonly causes = new Map<keyof typeof WARNINGS, Map<number, string>>();
  private index = -1;
  /** The last one starts first. */
  private readonly waiting: Merge[];
  private open: (Merge & { cell: Cell })[] = [];

  constructor(merges: readonly Merge[]) {
    this.waiting = merges.filter(({ top, bottom }) => bottom > top).sort((a, b) => b.top - a.top);
  }

  read(row: Row): Cell[] {
    this.index++;
    const cells: Cell[] = [];
    for (let column = 0; column < row.length; column++) {
      const cell = row[column] ?? null;
      if (cell === NO_RESULT) this.note("noResult", this.index, column);
      if (cell === DOUBTFUL_ZERO) this.note("doubtfulZero", this.index, column);
      cells.push(cell === NO_RESULT || cell === "" ? null : cell === DOUBTFUL_ZERO ? 0 : cell);
    }
    while (cells.at(-1) === null) cells.pop();
    this.fillMerges(cells);
    return cells;
  }

  /** A merged value is repeated downwards, in rows that hold something. Repeated sideways, a title would look like a header. */
  private fillMerges(cells: Cell[]): void {
    if (this.open.length > 0) this.open = this.open.filter(({ bottom }) => bottom >= this.index);
    for (const { column, top, cell } of cells.length > 0 ? this.open : []) {
      while (cells.length < column) cells.push(null);
      cells[column] = cell;
      if (typeof cell === "number") this.note("mergedNumber", top, column);
    }
    while (this.waiting.at(-1)?.top === this.index) {
      const merge = this.waiting.pop()!;
      const cell = cells[merge.column] ?? null;
      if (cell !== null) this.open.push({ ...merge, cell });
    }
  }

  private note(warning: keyof typeof WARNINGS, row: number, column: number): void {
    const firsts = this.causes.get(warning) ?? new Map<number, string>();
    if (!firsts.has(column)) this.causes.set(warning, firsts.set(column, cellName(row, column)));
  }
}

function textBytes(rows: readonly Cell[][]): number {
  let bytes = rows.length;
  for (const row of rows) for (const cell of row) bytes += typeof cell === "string" ? cell.length + 1 : 1;
  return bytes;
}

function gridOf({ merges, first, pieces }: Sheet): StoredGrid {
  let reader = new RowReader(merges);
  let read: readonly number[] | undefined = [];
  return {
    hasNames: false,
    head: first.slice(0, HEAD_ROWS).map((row) => reader.read(row)),
    async *batches(columns): AsyncIterable<StoredBatch> {
      [reader, read] = [new RowReader(merges), columns];
      for await (const { rows, share } of pieces()) {
        for (let from = 0; from < rows.length; from += ROWS_IN_BATCH) {
          const cells = rows.slice(from, from + ROWS_IN_BATCH).map((row) => reader.read(row));
          yield { ...batchOf(cells), bytes: textBytes(cells), share };
        }
      }
    },
    warnings: () =>
      [...reader.causes].flatMap(([warning, firsts]) => {
        const cells = [...firsts].filter(([column]) => read?.includes(column) ?? true).map(([, name]) => name);
        return cells.length > 0 ? WARNINGS[warning](sampled(cells)) : [];
      }),
  };
}

/**
 * Takes the visible sheets, and gives the first that holds the table. If none does, it gives the first that is not empty,
 * so that the reader can say why.
 */
export function chooseSheet(sheets: readonly Sheet[], { interest }: Container): Member {
  const grids = sheets.map((sheet) => ({ name: sheet.name, grid: gridOf(sheet) }));
  const filled = grids.filter(({ grid }) => grid.head.some((row) => row.length > 0));
  const holding = filled.filter(({ grid }) => interest?.holds(csvView(grid).head, grid));
  const chosen = holding[0] ?? filled[0] ?? grids[0];
  if (!chosen) throw new Error("it has no sheet");
  const others = holding.slice(1).map(({ name }) => quoted(name));
  const warning =
    others.length > 0
      ? `only this sheet was read, although ${sampled(others)} could hold the table too. Save those as files of their own to have them read.`
      : undefined;
  return { name: sheets.length > 1 ? chosen.name : "", grid: chosen.grid, warning };
}
