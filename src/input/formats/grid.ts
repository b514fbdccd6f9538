// What every format with typed cells gives the table reader: a sheet, a Parquet file, JSON or a layer of points.

/** A stored number whose own digits matter: an exact decimal, a long id, or a ZIP code with its leading zeros. */
export interface Figure {
  value: number;
  text: string;
}

/**
 * Null is an empty cell. Dates, times and periods are ISO 8601 text, which loses nothing and reads only one way:
 * "2022-07", "2022-07-01", "14:30:05.25" or "2022-07-01 20:30:00-04:00".
 */
export type Cell = string | number | Figure | null;

/** Some consecutive rows. */
export interface Batch {
  readonly length: number;
  /** How many cells a row has, empty ones included. 0 for a row of a sheet that holds nothing. */
  width(row: number): number;
  /** Null past the row's last cell. */
  cell(row: number, column: number): Cell;
  /** The line of the file on which a row starts, where that is not the row's place in the grid. */
  line?(row: number): number;
  /** Why a row cannot be read. For such a row `width` throws, so that no reader can take it for an empty one. */
  problem?(row: number): string | undefined;
}

/** A column whose cells are shapes, as JSON. */
export interface GeometryColumn {
  column: string;
  rows: number;
  /** "WKB" where a cell is a GeoJSON geometry, or one of GeoArrow's, such as "multipolygon". */
  encoding: string;
  /** A code, WKT or PROJJSON. Undefined for WGS 84, and null where it is stated to be unknown. */
  crs: string | null | undefined;
  /** Set where edges follow great circles. */
  hasArcs: boolean;
  /** Columns that are no properties of the shapes, such as their bounding boxes. */
  helpers: string[];
}

export interface Grid {
  /** True where the format states the column names, which are then the first row. A sheet's header has to be found. */
  hasNames: boolean;
  /** For a layer of points, the columns that hold its geometry, in degrees of WGS 84. */
  position?: { lat: number; lon: number } | undefined;
  geometry?: GeometryColumn | undefined;
  /** The first HEAD_ROWS rows, with every column. */
  head: Cell[][];
  /**
   * All rows from the first, so that a row's line number is its place here, from 1. Columns other than those asked for
   * may be left empty, except in the row of names.
   */
  batches(columns?: readonly number[]): AsyncIterable<Batch>;
  /** What was chosen in opening the file, such as the shift of its datum. */
  notes?: readonly string[];
  /** What the user should know about the columns that were read, once all batches are through. */
  warnings(): string[];
}

/** How many rows decide where a grid's header is, and what its columns hold. */
export const HEAD_ROWS = 250;

export function numberCell(value: number | bigint): Cell {
  const number = Number(value);
  if (typeof value === "bigint") return Number.isSafeInteger(number) ? number : { value: number, text: String(value) };
  return Number.isFinite(number) ? number : Number.isNaN(number) ? null : String(number);
}

export function cellText(cell: Cell): string {
  return cell === null ? "" : typeof cell === "object" ? cell.text : String(cell);
}

export function batchOf(rows: readonly (readonly Cell[])[]): Batch {
  return { length: rows.length, width: (row) => rows[row]!.length, cell: (row, column) => rows[row]![column] ?? null };
}
