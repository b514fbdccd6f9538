// How a command tells the table reader what it is looking for.
import type { Problem } from "../problem.js";

/** A line that may be a header, with the rows under it. */
export interface Sample {
  names: string[];
  /** The first few rows, up to an empty line or another header. There are none for a header further down a file. */
  rows: string[][];
  /** The columns of the position, where the format states them. */
  position?: { lat: number; lon: number } | undefined;
}

/** What the reader needs to know of a table's columns. A command adds where its own columns are. */
export interface Columns {
  /** Those of the header, unless the command knows better. */
  names: string[];
  /** Set when the line that was offered as the header is already a row. */
  lacksHeader?: boolean | undefined;
  /** The columns that will be read, so that Parquet can leave out the rest. Default: all. */
  used?: number[] | undefined;
  /** For each column, a value that stands for missing. */
  defaults?: string[] | undefined;
  /** A column of text that is put together again if it lost its quotes and was split at its commas. */
  freeText?: number | undefined;
  /** Set by the reader: the columns from `from` on come from the names of folders. */
  partitions?: { from: number; values: string[] } | undefined;
}

export interface Wanted<Found extends Columns> {
  /** The columns under a header, or why it will not do. For a header further down, `first` has those of the first one. */
  find(sample: Sample, first?: Found): Found | Problem;
  /** Whether a sample is the wanted table, and not a block of metadata above it. Default: `find` succeeds. */
  fits?(sample: Sample): boolean;
  /** Set when `find` succeeds whatever the names are, as it does for columns that are given by index. */
  ignoresNames?: boolean | undefined;
  /** Set when cells beyond the header do no harm. */
  allowsExtraCells?: boolean | undefined;
  form?: KnownForm | undefined;
}

/**
 * A table whose names or rows tell it from any other, such as one of NOAA's station lists. It has one row a line, so a
 * stray quote spoils one row at most.
 */
export interface KnownForm {
  /** How a row starts, even a broken one. */
  rowStart: RegExp;
  /** Where the columns start, if this line is a header or a row of fixed-width text. */
  columnStarts(line: string): number[] | undefined;
}
