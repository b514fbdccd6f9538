// The contract between the engines, which cut input into parts, and the scanners, which read them.

import type { Interest } from "./archives/container.js";
import type { NumberEvidence } from "./cells/number-column.js";
import type { Document } from "./documents.js";
import type { Problem } from "./problem.js";
import type { RowTally } from "./table/bad-rows.js";
import type { DateOrder } from "./time/dates.js";
import { type DateEvidence, noEvidence } from "./time/evidence.js";

/** What only a whole column can settle, such as its unit or its decimal mark, by the name of the question. */
export type Findings = Readonly<Record<string, string>>;

/** A document, or a run of its lines. `head` is always the document's start, from which its layout is known. */
export interface Part extends Document {
  /** The part's offset in bytes. */
  start: number;
  /** False when the document was cut into several parts. */
  isWhole: boolean;
  dateOrder: DateOrder;
  /** What an earlier scan found out about the document. */
  known: Findings;
}

/** What became of a part's rows. Its lines count from 1 at the start of the part. */
export interface PartReport extends RowTally {
  start: number;
  lines: number;
  dates: DateEvidence;
  /** Further tallies, which add up across parts. */
  counts: Record<string, number>;
  /** By the name of the column. */
  numbers?: Map<string, NumberEvidence>;
  /** What was chosen in reading the document. */
  notes: string[];
  /** The output columns that the document gives rise to, where they depend on its header. */
  columns?: string[];
  /** The answers that the part was read with. They are the same for all parts of a document. */
  assumed?: Findings;
  /** Which columns were taken for the position, where the user named none. */
  positionNote?: string;
  /** The first position that is nowhere on the globe. */
  firstNotDegrees?: { text: string; line: number };
  /** What the user should know about how the document was read. */
  warning?: string;
  /** Why the document was not read. */
  skipped?: Problem;
  /** Set when the part turned out to depend on what came before it. The scan is redone with the document uncut. */
  needsWhole?: boolean;
}

export function emptyReport({
  name,
  start,
  linesAbove = 0,
  warning,
}: Pick<Part, "name" | "start" | "linesAbove" | "warning">): PartReport {
  return {
    name,
    start,
    linesAbove,
    notes: [],
    ...(warning && { warning }),
    lines: 0,
    rows: 0,
    badRows: 0,
    samples: [],
    dates: noEvidence(),
    counts: {},
  };
}

/** All that is now known, if the document was read on a wrong assumption. Each question is answered only once. */
export function newFindings({ assumed }: PartReport, settled: Findings, known: Findings = {}): Findings | undefined {
  const isNew = Object.entries(settled).some(
    ([question, answer]) => !(question in known) && assumed?.[question] !== answer,
  );
  return isNew ? { ...settled, ...known } : undefined;
}

/** One of a scan's counts, over all documents. */
export function countOf(reports: readonly PartReport[], key: string): number {
  return reports.reduce((total, { counts }) => total + (counts[key] ?? 0), 0);
}

/** Folds any number of parts into records. One lives on each thread or executor. */
export interface Scanner<Item> {
  /** Where files are best read to. */
  readonly buffer?: Buffer | undefined;
  /** What it looks for in a workbook or a Parquet file. */
  readonly interest?: Interest;
  read(part: Part): Promise<PartReport>;
  finish(): Item[];
}

/** One kind of scan. Merging must be commutative and associative: that makes the result independent of the engine. */
export interface ScanKind<Job, Item> {
  createScanner(job: Job): Scanner<Item> | Promise<Scanner<Item>>;
  keyOf(item: Item): string;
  mergeInto(target: Item, other: Item, job: Job): void;
  /** What each whole document's counts show. Where that differs from what was assumed, the scan is run again. */
  settle?(reports: readonly PartReport[], job: Job): Findings[];
}
