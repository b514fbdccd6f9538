import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Past this, the scan waits on memory or the disk, and each thread only adds to the footprint. */
const MOST_THREADS = 8;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The processors' worth of time that a Linux control group allows, which Node 20 does not take into account. */
export function cpuQuota(read: (path: string) => string = readOrEmpty): number {
  const group = /^0::(.*)$/m.exec(read("/proc/self/cgroup"))?.[1] ?? "";
  const folders = group.split("/").map((_, i, names) => names.slice(0, i + 1).join("/"));
  const limits = folders.map((folder) => read(`/sys/fs/cgroup${folder}/cpu.max`).split(" "));
  limits.push([read("/sys/fs/cgroup/cpu/cpu.cfs_quota_us"), read("/sys/fs/cgroup/cpu/cpu.cfs_period_us")]);
  return Math.min(...limits.map(([quota, period]) => Number(quota) / Number(period)).filter((cpus) => cpus > 0));
}

/** A thread reserves 10 GiB of addresses for WebAssembly, and more for its code and heap. It uses few of them. */
const ADDRESSES_PER_THREAD = 12 * 1024 ** 3;

/** The threads that surely fit under `ulimit -v`. One too many ends the whole process, with no error to catch. */
export function threadsThatFit(read: (path: string) => string = readOrEmpty): number {
  const limit = /^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1];
  return limit ? Math.max(1, Math.floor(Number(limit) / ADDRESSES_PER_THREAD)) : Number.POSITIVE_INFINITY;
}

export function defaultThreads(): number {
  return Math.min(MOST_THREADS, availableParallelism(), Math.ceil(cpuQuota()), threadsThatFit());
}
