// What the reader of a format gives documents.ts, which holds it to the limits and reports its progress.
import type { Batch, Grid } from "./grid.js";

export interface StoredBatch extends Batch {
  /** About its size as text: the length of its strings, and one for every cell. */
  bytes: number;
  /** How much of the file has been read with this batch, from 0 to 1. */
  share: number;
}

export interface StoredGrid extends Grid {
  batches(columns?: readonly number[]): AsyncIterable<StoredBatch>;
}
