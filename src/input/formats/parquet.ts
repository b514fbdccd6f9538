// Reads a Parquet file as CSV. One damaged byte can send the decoder into an endless loop or make it fill the memory, so
// it runs on a thread of its own, which can be stopped.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import type { Container } from "../archives/readers.js";
import type { Chunks } from "../files/chunks.js";
import { inMegabytes, LIMITS } from "../files/limits.js";
import { heldInMemory } from "../files/random-access.js";

/** The first request names the file, the second the columns, and each later one asks for the next reply. */
export interface Request {
  source?: string | Uint8Array;
  columns?: number[] | undefined;
}

/** Has one of these. `groupBytes` announces a row group. */
export interface Reply {
  names?: string[];
  groupBytes?: number;
  csv?: string;
  isDone?: boolean;
  problem?: string;
}

/** The decoder reads over 10 MB a second, so one that takes this long is stuck. */
const LEAST_WAIT_MS = 5000;
const BYTES_PER_MS = 500;

/** A folder may hold hundreds of files, so a thread that has finished one is kept for the next. */
const idle: Worker[] = [];

async function ask(worker: Worker, request: Request, bytes = 0): Promise<Reply> {
  const stop = new AbortController();
  // If this thread was busy, the reply may be waiting behind the timer.
  const timer = setTimeout(() => setImmediate(() => stop.abort()), LEAST_WAIT_MS + (bytes / BYTES_PER_MS || 0));
  try {
    worker.postMessage(request);
    const [reply]: Reply[] = await once(worker, "message", { signal: stop.signal });
    if (reply!.problem !== undefined) throw new Error(reply!.problem);
    return reply!;
  } catch (error) {
    throw stop.signal.aborted ? new Error("its data cannot be decoded") : error;
  } finally {
    clearTimeout(timer);
  }
}

export async function* parquetAsCsv(chunks: Chunks, { name: file, path, interest }: Container): Chunks {
  const script = packagePath("dist/parquet-worker.cjs");
  if (!existsSync(script))
    throw new InputError("it is in Parquet format, which the Spark engine does not read. Use the local engine.", {
      file,
    });
  const source = path ?? (await heldInMemory(chunks, file, "Parquet file"));
  const worker = idle.pop() ?? new Worker(script, { execArgv: [] }).on("error", () => {});
  worker.unref();
  let reply: Reply = {};
  try {
    const { names } = await ask(worker, { source });
    for (
      reply = await ask(worker, { columns: interest?.needs?.(names!) });
      !reply.isDone;
      reply = await ask(worker, {}, reply.groupBytes)
    ) {
      const { csv, groupBytes = 0 } = reply;
      if (groupBytes > LIMITS.rowGroupBytes) {
        throw new InputError(
          `a row group needs ${inMegabytes(groupBytes)}, and the limit is ${inMegabytes(LIMITS.rowGroupBytes)}. Write it with smaller row groups.`,
          { file },
        );
      }
      if (csv) yield Buffer.from(csv);
    }
  } finally {
    if (reply.isDone) idle.push(worker);
    else void worker.terminate();
  }
}
