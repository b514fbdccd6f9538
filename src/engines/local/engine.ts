import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { EngineError } from "../../errors.js";
import { type InputFile, listInputs } from "../../input/files/walk.js";
import { catchingSignals } from "../../interrupt.js";
import { packagePath } from "../../package-path.js";
import type { Control } from "../../progress.js";
import { fromFailure } from "../failure.js";
import {
  type Engine,
  type ItemOf,
  type KindName,
  loadKind,
  mergeItems,
  PART_BYTES,
  type Plan,
  type Scanned,
} from "../plan.js";
import type { ScanCache } from "./cache/folder.js";
import type { Slot } from "./cache/keeper.js";
import { BYTES_READ, type Done, planTasks, type WorkerReply, type Workload, workThrough } from "./tasks.js";
import { defaultThreads } from "./threads.js";

export interface LocalOptions extends Control {
  threads?: number | undefined;
  exclude?: readonly string[] | undefined;
  partBytes?: number | undefined;
  encoding?: string | undefined;
}

/** Less input than this is scanned faster than a thread can start. */
const BYTES_WORTH_A_THREAD = 8 * 1024 * 1024;
/** How long the calling thread scans before it lets other events through. */
const TURN_MS = 40;

function explain(error: NodeJS.ErrnoException): Error {
  if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") return error;
  return new EngineError(
    "A thread ran out of memory. Use less input at a time, or allow more memory, as with NODE_OPTIONS=--max-old-space-size=8192.",
  );
}

/** Scans on the calling thread and on workers. These start at once, to be ready when the plan is. */
export class LocalEngine implements Engine {
  readonly warnings: string[];
  readonly encoding: string | undefined;
  private readonly files: InputFile[];
  private readonly totalBytes: number;
  private readonly partBytes: number;
  private readonly workers: Worker[];
  private readonly stop = new AbortController();

  constructor(
    paths: readonly string[],
    private readonly options: LocalOptions,
    private readonly cache?: ScanCache,
  ) {
    const exclude = [...(options.exclude ?? []), ...(cache ? [cache.folder] : [])];
    ({ files: this.files, warnings: this.warnings } = listInputs(paths, exclude));
    this.encoding = options.encoding;
    this.totalBytes = this.files.reduce((sum, { bytes }) => sum + bytes, 0);
    this.partBytes = options.partBytes ?? PART_BYTES;
    const mostTasks = this.files.reduce((sum, { bytes }) => sum + Math.ceil(bytes / this.partBytes), 0);
    const threads = options.threads ?? (this.totalBytes < BYTES_WORTH_A_THREAD ? 1 : defaultThreads());
    // Even a single task gets a worker, which can be reading while the calling thread runs the geo stage.
    this.workers = Array.from({ length: Math.min(threads - 1, mostTasks) }, () =>
      // The caller's flags, such as --input-type or a loader, are not meant for the worker.
      new Worker(packagePath("dist/worker.cjs"), { execArgv: [] }).on("error", (error) =>
        this.stop.abort(explain(error)),
      ),
    );
  }

  async run<Name extends KindName>(plan: Plan<Name>): Promise<Scanned<ItemOf<Name>>> {
    const { signal, onProgress } = this.options;
    const [cache, ofRecordings] = [plan.kind === "recordings" ? this.cache : undefined, plan as Plan<"recordings">];
    const slots = cache?.slotsFor(this.files, ofRecordings) ?? new Map<string, Slot>();
    const tasks = await planTasks(this.files, plan, this.partBytes, slots);
    const workload: Workload = { plan, tasks, counters: new BigInt64Array(new SharedArrayBuffer(16)) };
    const report = (): void =>
      onProgress?.({ doneBytes: Number(Atomics.load(workload.counters, BYTES_READ)), totalBytes: this.totalBytes });
    const abort = (): void => this.stop.abort(signal?.reason);
    signal?.throwIfAborted();
    signal?.addEventListener("abort", abort);
    const ticker = setInterval(() => {
      try {
        report();
      } catch (error) {
        this.stop.abort(error);
      }
    }, 100);
    try {
      report();
      const results = await catchingSignals(signal, () =>
        Promise.all([...this.workers.map((worker) => this.delegate(worker, workload)), this.join(workload)]),
      );
      report();
      this.stop.signal.throwIfAborted();
      await cache?.commit(
        this.files,
        ofRecordings,
        slots,
        results.map(({ drafted }) => drafted),
      );
      const batches = results.map(({ items }) => items as ItemOf<Name>[]);
      const items = mergeItems(await loadKind(plan.kind), plan.job, batches);
      return { reports: results.flatMap(({ reports }) => reports), items };
    } catch (error) {
      throw this.stop.signal.aborted ? this.stop.signal.reason : error;
    } finally {
      cache?.discard(slots);
      clearInterval(ticker);
      signal?.removeEventListener("abort", abort);
    }
  }

  get notes(): string[] {
    return this.cache?.notes() ?? [];
  }

  close(): void {
    this.stop.abort();
    for (const worker of this.workers) void worker.terminate();
  }

  private async delegate(worker: Worker, workload: Workload): Promise<Done> {
    worker.postMessage(workload);
    const [reply]: WorkerReply[] = await once(worker, "message", { signal: this.stop.signal });
    if ("failure" in reply!) throw fromFailure(reply.failure);
    return reply!.scanned;
  }

  /** The calling thread's part of the work. It waits a turn first, so that its other work overlaps the workers' start. */
  private async join(workload: Workload): Promise<Done> {
    await nextTurn();
    let turnEnds = performance.now() + TURN_MS;
    return workThrough(workload, () => {
      this.stop.signal.throwIfAborted();
      if (performance.now() < turnEnds) return undefined;
      turnEnds = performance.now() + TURN_MS;
      return nextTurn();
    });
  }
}
