// What an engine is asked to do, and the steps that both engines share.

import type { GroupBlock } from "../aggregate/groups.js";
import type { EventsJob } from "../aggregate/job.js";
import type { RecordingsJob } from "../datasets/scan-recordings.js";
import { InputError } from "../errors.js";
import { eachDocument, type Source } from "../input/documents.js";
import type { Chunks } from "../input/files/chunks.js";
import {
  emptyReport,
  type Findings,
  type Part,
  type PartReport,
  type ScanKind,
  type Scanner,
} from "../input/scanner.js";
import type { DateOrder } from "../input/time/dates.js";
import type { StationYear } from "../recordings/store.js";

interface Kinds {
  recordings: { job: RecordingsJob; item: StationYear };
  events: { job: EventsJob; item: GroupBlock };
}

export type KindName = keyof Kinds;
export type JobOf<Name extends KindName> = Kinds[Name]["job"];
export type ItemOf<Name extends KindName> = Kinds[Name]["item"];

/** Plain data, so that it can be sent to a thread or an executor. */
export interface Plan<Name extends KindName = KindName> {
  kind: Name;
  job: JobOf<Name>;
  encoding: string | undefined;
  /** The order of day and month in every document but those in `dayFirst`. */
  dateOrder: DateOrder;
  dayFirst: Set<string>;
  /** By document. */
  known: Map<string, Findings>;
  /** Files that must not be cut into parts. */
  whole: Set<string>;
}

export function mayCut({ encoding, whole }: Plan, file: string): boolean {
  return encoding === undefined && !whole.has(file);
}

/** A larger plain file is cut into parts. */
export const PART_BYTES = 16 * 1024 * 1024;

export interface Scanned<Item> {
  reports: PartReport[];
  /** One for each key, in no particular order. */
  items: Item[];
}

export interface Engine {
  run<Name extends KindName>(plan: Plan<Name>): Promise<Scanned<ItemOf<Name>>>;
  /** Warnings about the input that came up in listing it. */
  readonly warnings: readonly string[];
  /** What it did with its cache, if it has one. */
  readonly notes?: readonly string[];
  /** The one that the user named for the input. A file is then decoded from its start, and never cut into parts. */
  readonly encoding: string | undefined;
  close(): void;
}

export async function loadKind<Name extends KindName>(name: Name): Promise<ScanKind<JobOf<Name>, ItemOf<Name>>> {
  const kind =
    name === "recordings"
      ? (await import("../datasets/scan-recordings.js")).recordingsKind
      : (await import("../aggregate/scan-events.js")).eventsKind;
  return kind as unknown as ScanKind<JobOf<Name>, ItemOf<Name>>;
}

export function mergeItems<Job, Item>(kind: ScanKind<Job, Item>, job: Job, batches: readonly Item[][]): Item[] {
  if (batches.length === 1) return batches[0]!;
  const merged = new Map<string, Item>();
  for (const item of batches.flat()) {
    const key = kind.keyOf(item);
    const held = merged.get(key);
    if (held) kind.mergeInto(held, item, job);
    else merged.set(key, item);
  }
  return [...merged.values()];
}

function knowledgeOf({ dateOrder, dayFirst, known }: Plan, name: string): Pick<Part, "dateOrder" | "known"> {
  return { dateOrder: dayFirst.has(name) ? "dmy" : dateOrder, known: known.get(name) ?? {} };
}

/** Scans every document in a file. */
export async function scanSource(scanner: Scanner<unknown>, plan: Plan, source: Source): Promise<PartReport[]> {
  const reports: PartReport[] = [];
  await eachDocument({ ...source, interest: scanner.interest, encoding: plan.encoding }, async (document) => {
    const report = await scanner.read({ start: 0, isWhole: true, ...document, ...knowledgeOf(plan, document.name) });
    // The table reader has taken these already, and the readers of NOAA's layouts have not.
    for (const warning of (document.chunkWarnings?.() ?? []).filter((one) => !report.warning?.includes(one)))
      report.warning = report.warning ? `${report.warning} Also, ${warning}` : warning;
    reports.push(report);
  });
  return reports;
}

/** Scans a run of whole lines of a plain file. */
export async function scanRange(
  scanner: Scanner<unknown>,
  plan: Plan,
  range: { name: string; head: Buffer; start: number; chunks: Chunks },
): Promise<PartReport> {
  try {
    return await scanner.read({ ...range, isWhole: false, ...knowledgeOf(plan, range.name) });
  } catch (error) {
    // The cut may have caused the error, and its line number would be wrong. So scan the file again in one piece.
    if (error instanceof InputError && range.start > 0) return { ...emptyReport(range), needsWhole: true };
    throw error;
  }
}
