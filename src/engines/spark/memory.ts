import { availableParallelism } from "node:os";
import { sum } from "d3-array";
import type { SparkFile } from "./protocol.js";

const MEGABYTE = 1024 * 1024;
/** Spark's default heap, and how much of it files can safely take. */
const BASE_MEGABYTES = 1024;
const SPARE_MEGABYTES = 256;
/** Spark copies a file that travels whole from one doubled buffer to the next. Measured with yearly archives. */
const HEAP_PER_BYTE = 12;

/** The driver holds what comes back, in several copies. That is smaller than the input, and under 1 GB for thirty years. */
const RESULT_HEAP_PER_BYTE = 4;
const MOST_RESULT_MEGABYTES = 4096;

/**
 * The driver's heap. Under a local master all tasks share it too, and two yearly archives overflow the default. The
 * executors of a cluster are left alone, because a job that asks for more than a worker has waits for ever.
 */
export function driverMemory(master: string, files: readonly SparkFile[]): Record<string, string> {
  if (process.env.SPARK_DRIVER_MEMORY) return {};
  const local = /^local(?:\[(\d+|\*).*\])?$/.exec(master);
  const tasks = !local ? 0 : local[1] === "*" ? availableParallelism() : Number(local[1] ?? 1);
  const sizes = files.flatMap(({ head, bytes }) => (head ? [] : bytes)).sort((a, b) => b - a);
  const ofTasks = (HEAP_PER_BYTE * sum(sizes.slice(0, tasks))) / MEGABYTE;
  const ofResults = Math.min(
    MOST_RESULT_MEGABYTES,
    (RESULT_HEAP_PER_BYTE * sum(files, ({ bytes }) => bytes)) / MEGABYTE,
  );
  const megabytes = Math.ceil(ofTasks + ofResults);
  return megabytes < SPARE_MEGABYTES ? {} : { "spark.driver.memory": `${BASE_MEGABYTES + megabytes}m` };
}
