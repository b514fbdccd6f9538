// The contract between the engines, which cut input into parts, and the scanners, which read them.
import type { RowTally } from "./bad-rows.js";
import type { DateEvidence, DateOrder } from "./dates.js";
import type { Document } from "./documents.js";

/** A document, or a run of its lines. `head` is always the document's start, from which its layout is known. */
export interface Part extends Document {
  /** The part's offset in bytes. */
  start: number;
  /** False when the document was cut into several parts. */
  isWhole: boolean;
  dateOrder: DateOrder;
}

/** What became of a part's rows. Its lines count from 1 at the start of the part. */
export interface PartReport extends RowTally {
  start: number;
  lines: number;
  dates: DateEvidence;
  /** Further tallies, which add up across parts. */
  counts: Record<string, number>;
  /** The output columns that the document gives rise to, where they depend on its header. */
  columns?: string[];
  /** What the user should know about how the document was read. */
  warning?: string;
  /** Why the document was not read. */
  skipped?: string;
  /** Set when the part turned out to depend on what came before it. The scan is redone with the document uncut. */
  needsWhole?: boolean;
}

export function emptyReport({ name, start }: Pick<Part, "name" | "start">): PartReport {
  return { name, start, lines: 0, rows: 0, badRows: 0, samples: [], dates: { monthFirst: 0, dayFirst: 0 }, counts: {} };
}

/** Folds any number of parts into records. One lives on each thread or executor. */
export interface Scanner<Item> {
  /** Where files are best read to. */
  readonly buffer?: Buffer | undefined;
  read(part: Part): Promise<PartReport>;
  finish(): Item[];
}

/** One kind of scan. Merging must be commutative and associative: that makes the result independent of the engine. */
export interface ScanKind<Job, Item> {
  createScanner(job: Job): Scanner<Item>;
  keyOf(item: Item): string;
  mergeInto(target: Item, other: Item, job: Job): void;
}
