import { availableParallelism } from "node:os";
import type { SparkFile } from "./protocol.js";

const MEGABYTE = 1024 * 1024;
/** Spark's default heap, and how much of it files can safely take. */
const BASE_MEGABYTES = 1024;
const SPARE_MEGABYTES = 256;
/** Spark copies a file that travels whole from one doubled buffer to the next. Measured with yearly archives. */
const HEAP_PER_BYTE = 12;

/**
 * Under a local master all tasks share one heap, and two yearly archives overflow the default. A cluster's memory is left
 * alone, because a job that asks for more than a worker has waits for ever.
 */
export function localMemory(master: string, files: readonly SparkFile[]): Record<string, string> {
  const local = /^local(?:\[(\d+|\*).*\])?$/.exec(master);
  if (!local || process.env.SPARK_DRIVER_MEMORY) return {};
  const tasks = local[1] === "*" ? availableParallelism() : Number(local[1] ?? 1);
  const sizes = files.flatMap(({ head, bytes }) => (head ? [] : bytes)).sort((a, b) => b - a);
  const atOnce = sizes.slice(0, tasks).reduce((sum, bytes) => sum + bytes, 0);
  const megabytes = Math.ceil((HEAP_PER_BYTE * atOnce) / MEGABYTE);
  return megabytes < SPARE_MEGABYTES ? {} : { "spark.driver.memory": `${BASE_MEGABYTES + megabytes}m` };
}
