// Cutting files into tasks, and working through them. Every thread runs the same loop and takes the next free task.

import { fileSource, isPlainText } from "../../input/documents.js";
import { CHUNK_BYTES, fileChunks, readHead } from "../../input/files/chunks.js";
import type { InputFile } from "../../input/files/walk.js";
import type { PartReport } from "../../input/scanner.js";
import { linesInRange } from "../../input/text/lines.js";
import type { Failure } from "../failure.js";
import { loadKind, mayCut, type Plan, type Scanned, scanRange, scanSource } from "../plan.js";

export interface Task extends InputFile {
  /** Set when the task is a byte range of the file, `bytes` long. */
  start?: number;
}

export interface Workload {
  plan: Plan;
  tasks: Task[];
  /** Shared by all threads: the next task to take, and the bytes read so far. */
  counters: BigInt64Array;
}

export type WorkerReply = { scanned: Scanned<unknown> } | { failure: Failure };

const NEXT_TASK = 0;
export const BYTES_READ = 1;

/** The cuts depend on the files alone, never on the number of threads. The largest come first, so that the threads finish together. */
export async function planTasks(files: readonly InputFile[], plan: Plan, partBytes: number): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const file of files) {
    const { path, bytes } = file;
    if (bytes > partBytes && mayCut(plan, path) && isPlainText(await readHead(path))) {
      for (let start = 0; start < bytes; start += partBytes)
        tasks.push({ path, start, bytes: Math.min(partBytes, bytes - start) });
    } else tasks.push(file);
  }
  return tasks.sort((a, b) => b.bytes - a.bytes);
}

/** `checkpoint` is awaited often. It may pause the thread, or throw to stop it. */
export async function workThrough(
  { plan, tasks, counters }: Workload,
  checkpoint: () => Promise<void> | undefined = () => undefined,
): Promise<Scanned<unknown>> {
  const scanner = await (await loadKind(plan.kind)).createScanner(plan.job);
  const buffer = scanner.buffer ?? Buffer.allocUnsafe(CHUNK_BYTES);
  const reports: PartReport[] = [];
  const heads = new Map<string, Buffer>();

  for (;;) {
    const task = tasks[Number(Atomics.add(counters, NEXT_TASK, 1n))];
    if (!task) return { reports, items: scanner.finish() };
    let unreported = task.bytes;
    const onRead = (bytes: number): Promise<void> | undefined => {
      Atomics.add(counters, BYTES_READ, BigInt(Math.min(bytes, unreported)));
      unreported = Math.max(0, unreported - bytes);
      return checkpoint();
    };
    const { path, start } = task;
    if (start === undefined) {
      for (const report of await scanSource(scanner, plan, fileSource(task, { buffer, onRead }))) reports.push(report);
    } else {
      if (!heads.has(path)) heads.set(path, await readHead(path));
      const bytes = fileChunks(path, { start: Math.max(0, start - 1), buffer, onRead });
      const chunks = linesInRange(bytes, start, start + task.bytes);
      reports.push(await scanRange(scanner, plan, { name: path, head: heads.get(path)!, start, chunks }));
    }
    if (unreported > 0) await onRead(unreported);
  }
}
