// Cutting files into tasks, and working through them. Every thread runs the same loop and takes the next free task.

import { existsSync } from "node:fs";
import type { RecordingsJob, RecordingsScanner } from "../../datasets/scan-recordings.js";
import { fileSource, isPlainText } from "../../input/documents.js";
import { CHUNK_BYTES, fileChunks, readHead } from "../../input/files/chunks.js";
import type { InputFile } from "../../input/files/walk.js";
import type { PartReport, Scanner } from "../../input/scanner.js";
import { linesInRange } from "../../input/text/lines.js";
import type { Failure } from "../failure.js";
import { loadKind, mayCut, type Plan, type Scanned, scanRange, scanSource } from "../plan.js";
import type { Drafted, Slot } from "./cache/keeper.js";

export interface Task extends InputFile {
  /** Set when the task is a byte range of the file, `bytes` long. */
  start?: number;
  /** Set when the file is to be taken from the cache, or kept in it. */
  slot?: Slot | undefined;
}

export interface Workload {
  plan: Plan;
  tasks: Task[];
  /** Shared by all threads: the next task to take, and the bytes read so far. */
  counters: BigInt64Array;
}

/** One thread's share of a scan. */
export interface Done extends Scanned<unknown> {
  drafted: Map<string, Drafted>;
}

export type WorkerReply = { scanned: Done } | { failure: Failure };

const NEXT_TASK = 0;
export const BYTES_READ = 1;

/**
 * The cuts never depend on the number of threads. The largest come first, so that the threads finish together. A file that
 * has an entry in the cache is one task.
 */
export async function planTasks(
  files: readonly InputFile[],
  plan: Plan,
  partBytes: number,
  slots: ReadonlyMap<string, Slot> = new Map(),
): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const file of files) {
    const { path, bytes } = file;
    const slot = slots.get(path);
    const isKept = slot !== undefined && existsSync(slot.entry);
    if (bytes > partBytes && !isKept && mayCut(plan, path) && isPlainText(await readHead(path))) {
      for (let start = 0; start < bytes; start += partBytes)
        tasks.push({ path, start, bytes: Math.min(partBytes, bytes - start), slot });
    } else tasks.push({ slot, ...file });
  }
  return tasks.sort((a, b) => b.bytes - a.bytes);
}

/** `checkpoint` is awaited often. It may pause the thread, or throw to stop it. */
export async function workThrough(
  { plan, tasks, counters }: Workload,
  checkpoint: () => Promise<void> | undefined = () => undefined,
): Promise<Done> {
  const own = await (await loadKind(plan.kind)).createScanner(plan.job);
  // Only a scan of recordings has tasks with a slot.
  const keeper = tasks.some(({ slot }) => slot)
    ? new (await import("./cache/keeper.js")).Keeper(plan.job as RecordingsJob, own as RecordingsScanner)
    : undefined;
  const spare = Buffer.allocUnsafe(CHUNK_BYTES);
  const reports: PartReport[] = [];
  const heads = new Map<string, Buffer>();

  for (;;) {
    const task = tasks[Number(Atomics.add(counters, NEXT_TASK, 1n))];
    if (!task) break;
    let unreported = task.bytes;
    const onRead = (bytes: number): Promise<void> | undefined => {
      Atomics.add(counters, BYTES_READ, BigInt(Math.min(bytes, unreported)));
      unreported = Math.max(0, unreported - bytes);
      return checkpoint();
    };
    const { path, start, slot } = task;
    const scan = async (scanner: Scanner<unknown>): Promise<PartReport[]> => {
      const buffer = scanner.buffer ?? spare;
      if (start === undefined) return scanSource(scanner, plan, fileSource(task, { buffer, onRead }));
      if (!heads.has(path)) heads.set(path, await readHead(path));
      const bytes = fileChunks(path, { start: Math.max(0, start - 1), buffer, onRead });
      const chunks = linesInRange(bytes, start, start + task.bytes);
      return [await scanRange(scanner, plan, { name: path, head: heads.get(path)!, start, chunks })];
    };
    const loaded = slot && start === undefined ? await keeper!.load(path, slot) : undefined;
    for (const report of loaded ?? (await (slot ? keeper!.keep(path, slot, scan) : scan(own)))) reports.push(report);
    if (unreported > 0) await onRead(unreported);
  }
  await keeper?.flush();
  return { reports, items: own.finish(), drafted: keeper?.drafted ?? new Map() };
}
