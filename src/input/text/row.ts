/** A text, with its bytes in UTF-8. */
export interface Word {
  text: string;
  bytes: Uint8Array;
}

/** Takes the bytes from `start` up to `end`. */
export type ByteSink = (bytes: Buffer, start: number, end: number) => void;

/**
 * The current row of a table, in any format. One object serves all rows, and a cell becomes a string only when that is
 * asked for.
 */
export interface Row {
  /** How many cells it has. */
  readonly length: number;
  /** Moves to a cell, without the white space around it. Returns false if the cell is empty. */
  seek(column: number): boolean;

  /** The cell that `seek` moved to. */
  text(): string;
  /** The same with its padding, and with its quotes if it has any. */
  written(): string;
  /** The cell's first byte. */
  initial(): number;
  is(word: Word): boolean;
  /** The cell's number, if it is stored as one or is a plain decimal. Otherwise NaN. */
  plainNumber(): number;
  /** The decimals of the last `plainNumber`. A stored number has 0, because it shows no decimal mark. */
  readonly decimals: number;
  /** The cell's hours since 1970, if it is a plain ISO date or time. Otherwise NaN. */
  isoHours(): number;
  /** Whether the cell that `isoHours` read has a time of day. */
  hasClock(): boolean;

  /** The text of any cell. Empty past the last one. */
  field(column: number): string;
  texts(): string[];
  /** The cells with their padding. */
  untrimmedTexts(): string[];
  /** Whether a cell from this one on holds something, which may mean that a stray delimiter has shifted the row. */
  overflows(width: number): boolean;
  /** Hands on the row's own bytes, without the line end, if they are UTF-8 with this delimiter. Returns whether it did. */
  copy(delimiter: string, sink: ByteSink): boolean;
}
