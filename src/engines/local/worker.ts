// The entry point of a worker thread.
import { parentPort } from "node:worker_threads";
import { type Failure, toFailure } from "../failure.js";
import type { Scanned } from "../plan.js";
import { type Assignment, workThrough } from "./tasks.js";

export type WorkerReply = { scanned: Scanned<unknown> } | { failure: Failure };

/** The buffers behind the items' typed arrays, which can change threads without being copied. */
function buffersOf(items: readonly unknown[]): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  for (const item of items) {
    const { days } = item as { days?: Int32Array<ArrayBuffer> };
    if (days) buffers.add(days.buffer);
  }
  return [...buffers];
}

parentPort?.on("message", async (assignment: Assignment) => {
  try {
    const scanned = await workThrough(assignment);
    parentPort?.postMessage({ scanned } satisfies WorkerReply, buffersOf(scanned.items));
  } catch (error) {
    parentPort?.postMessage({ failure: toFailure(error) } satisfies WorkerReply);
  }
});
