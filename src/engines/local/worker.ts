// The entry point of a worker thread.
import { parentPort } from "node:worker_threads";
import { toFailure } from "../failure.js";
import { type WorkerReply, type Workload, workThrough } from "./tasks.js";

/** The buffers behind the items' typed arrays, which can change threads without being copied. */
function buffersOf(items: readonly unknown[]): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  for (const item of items) {
    const { days, hours } = item as { days?: Int32Array<ArrayBuffer>; hours?: Uint8Array<ArrayBuffer> };
    if (days) buffers.add(days.buffer);
    if (hours) buffers.add(hours.buffer);
  }
  return [...buffers];
}

parentPort?.on("message", async (workload: Workload) => {
  try {
    const scanned = await workThrough(workload);
    parentPort?.postMessage({ scanned } satisfies WorkerReply, buffersOf(scanned.items));
  } catch (error) {
    parentPort?.postMessage({ failure: toFailure(error) } satisfies WorkerReply);
  }
});
