// The messages between the decoder's thread and its caller. Cells travel as columns, which are cheap to send.
import type { Cell, GeometryColumn } from "../grid.js";

/**
 * Numbers, with NaN for an empty cell, or the different cells of a column and each row's place among them. The first
 * `known` of those were sent with earlier rows, and are not in `cells` until `complete` has put them there.
 */
export type Column = Float64Array | { known: number; cells: Cell[]; places: Int32Array };

/** `earlier` holds the cells that each column has had so far. */
export function complete({ columns }: Rows, earlier: Cell[][]): void {
  for (const [index, column] of columns.entries()) {
    if (!column || column instanceof Float64Array) continue;
    column.cells = column.known === 0 ? column.cells : earlier[index]!.concat(column.cells);
    earlier[index] = column.cells;
  }
}

export function cellAt(column: Column | undefined, row: number): Cell {
  if (!column) return null;
  if (!(column instanceof Float64Array)) return column.cells[column.places[row]!]!;
  return Number.isNaN(column[row]) ? null : column[row]!;
}

export interface Outline {
  names: string[];
  geometry: GeometryColumn | undefined;
  /** `bytes` is the unpacked size of each column. */
  groups: { rows: number; bytes: number[] }[];
  /** By column. */
  warnings: (string | undefined)[];
}

export interface Rows {
  length: number;
  /** Undefined where a column was not asked for. */
  columns: (Column | undefined)[];
  /** About their size as text. */
  bytes: number;
}

/** What the thread can be asked to do. It has one file open at a time. */
export interface Decoder {
  open(source: string | Uint8Array): Promise<Outline>;
  /** The first rows. A column that cannot be decoded is left out. */
  head(rows: number, columns: readonly number[]): Promise<Rows>;
  /** Decodes a row group, for `take`. */
  load(group: number, columns: readonly number[]): Promise<void>;
  take(from: number, to: number): Promise<Rows>;
  close(): Promise<void>;
}

export type Request = { [Name in keyof Decoder]: [Name, ...Parameters<Decoder[Name]>] }[keyof Decoder];
export type Reply = { result: unknown } | { problem: string };
