// Holds written rows back until the cells that are worked out in batches are known, and then passes them on in order.
import type { Cursor } from "../input/table/cursor.js";
import type { Position } from "../stations/station.js";
import type { AddedCells, AddedColumns } from "./added-columns.js";
import type { LocatedColumns } from "./columns.js";
import { Output } from "./output.js";

/** Gives the cells of each row of a batch as ASCII text, with the delimiter before each cell. */
export type BatchTexts = () => readonly string[];

/** A source of appended columns that works on many rows at once. */
export interface BatchColumns {
  names: readonly string[];
  /** Called for each header. The function that it returns puts the current row in the batch. */
  bind(cells: Cursor, columns: LocatedColumns): (position: Position | undefined) => void;
  /** Starts the work on the batch, and begins the next. Its texts are asked for once, a few batches later. */
  endBatch(): BatchTexts;
}

const ROWS_IN_BATCH = 4096;
const BATCHES_HELD = 8;

const NO_CELLS: readonly string[] = [];

export class HeldRows implements AddedColumns {
  readonly names: readonly string[];
  /** Write the rows here. */
  readonly output: Output;
  /** For each row of the batch, where in its bytes the missing cells belong. */
  private gaps: number[] = [];
  private readonly held: { bytes: Buffer; gaps: number[]; texts: BatchTexts }[] = [];

  constructor(
    private readonly source: BatchColumns,
    private readonly complete: Output,
  ) {
    this.names = source.names;
    this.output = new Output(complete.delimiter, (bytes) => {
      this.held.push({ bytes: Buffer.from(bytes), gaps: this.gaps, texts: source.endBatch() });
      this.gaps = [];
      if (this.held.length > BATCHES_HELD) this.passOnOldest();
    });
  }

  /** A row gets no cells yet, only a gap for them. */
  bind(cells: Cursor, columns: LocatedColumns): AddedCells {
    const addToBatch = this.source.bind(cells, columns);
    return (_, position) => {
      addToBatch(position);
      if (this.gaps.push(this.output.length) === ROWS_IN_BATCH) this.output.flush();
      return NO_CELLS;
    };
  }

  /** Call it after the last row. */
  passOnAll(): void {
    this.output.flush();
    while (this.held.length > 0) this.passOnOldest();
  }

  private passOnOldest(): void {
    const { bytes, gaps, texts } = this.held.shift()!;
    let from = 0;
    texts().forEach((text, row) => {
      this.complete.add(bytes, from, gaps[row]);
      this.complete.addAscii(text);
      from = gaps[row]!;
    });
    this.complete.add(bytes, from);
  }
}
