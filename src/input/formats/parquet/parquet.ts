// Reads a Parquet file as a grid. One damaged byte can send the decoder into an endless loop or make it fill the memory,
// so it runs on a thread of its own, which can be stopped.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { sum } from "d3-array";
import { InputError } from "../../../errors.js";
import { packagePath } from "../../../package-path.js";
import type { Container, Member } from "../../archives/container.js";
import type { Chunks } from "../../files/chunks.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import { heldInMemory } from "../../files/random-access.js";
import { batchOf, type Cell, HEAD_ROWS } from "../grid.js";
import type { StoredBatch, StoredGrid } from "../stored-grid.js";
import { cellAt, complete, type Outline, type Reply, type Request, type Rows } from "./columns.js";

/** The decoder reads over 10 MB a second, so one that takes this long is stuck. */
const LEAST_WAIT_MS = 5000;
const BYTES_PER_MS = 500;
const CHECKPOINT_MS = 100;
const ROWS_IN_BATCH = 32_768;

/** A folder may hold hundreds of files, so a thread that has finished one is kept for the next. */
const idle: Worker[] = [];

/** `bytes` is how much the request has to decode. */
type Ask = <Result>(request: Request, bytes?: number) => Promise<Result>;

async function answer(worker: Worker, request: Request, bytes: number, { checkpoint }: Container): Promise<unknown> {
  worker.postMessage(request);
  const replied = once(worker, "message") as Promise<Reply[]>;
  // Waits are counted rather than timed, so that a pause of the calling thread is not held against the decoder.
  for (let waited = 0; waited < LEAST_WAIT_MS + (bytes / BYTES_PER_MS || 0); waited += CHECKPOINT_MS) {
    let timer: NodeJS.Timeout | undefined;
    const pause = new Promise<[]>((resolve) => (timer = setTimeout(resolve, CHECKPOINT_MS, [])));
    const [reply] = await Promise.race([replied, pause]).finally(() => clearTimeout(timer));
    if (reply && "problem" in reply) throw new Error(reply.problem);
    if (reply) return reply.result;
    await checkpoint();
  }
  throw new Error("its data cannot be decoded");
}

async function openGrid(source: string | Buffer, file: string, ask: Ask): Promise<StoredGrid> {
  const { names, geometry, groups, warnings } = await ask<Outline>(["open", source]);
  const all = [...names.keys()];
  const firstBytes = groups[0]?.bytes ?? [];
  const shown = all.filter((column) => !(firstBytes[column]! > LIMITS.rowGroupBytes));
  const first = await ask<Rows>(
    ["head", HEAD_ROWS - 1, shown],
    sum(shown, (column) => firstBytes[column]),
  );
  const allRows = sum(groups, ({ rows }) => rows);
  let read: readonly number[] = [];

  async function* batches(columns: readonly number[] = all): AsyncIterable<StoredBatch> {
    read = all.filter((column) => columns.includes(column));
    yield { ...batchOf([names]), bytes: 0, share: 0 };
    let rowsAbove = 0;
    for (const [group, { rows, bytes }] of groups.entries()) {
      const needed = sum(read, (column) => bytes[column]);
      if (needed > LIMITS.rowGroupBytes) {
        const problem = `a row group needs ${inMegabytes(needed)}, and the limit is ${inMegabytes(LIMITS.rowGroupBytes)}. Write it with smaller row groups.`;
        throw new InputError(problem, { file });
      }
      await ask(["load", group, read], needed);
      const earlier: Cell[][] = [];
      for (let from = 0; from < rows; from += ROWS_IN_BATCH) {
        const taken = await ask<Rows>(["take", from, Math.min(rows, from + ROWS_IN_BATCH)], needed);
        complete(taken, earlier);
        rowsAbove += taken.length;
        yield {
          length: taken.length,
          width: () => names.length,
          cell: (row, column) => cellAt(taken.columns[column], row),
          bytes: taken.bytes,
          share: rowsAbove / allRows,
        };
      }
    }
  }

  const rows = Array.from({ length: first.length }, (_, row) => all.map((i) => cellAt(first.columns[i], row)));
  return {
    hasNames: true,
    geometry,
    head: [names, ...rows],
    batches,
    warnings: () => read.flatMap((column) => warnings[column] ?? []),
  };
}

/** Yields the file's one table, which can be read until the next member is asked for. */
export async function* parquetMembers(chunks: Chunks, container: Container): AsyncIterable<Member> {
  const { name: file, path } = container;
  const script = packagePath("dist/parquet-worker.cjs");
  if (!existsSync(script)) {
    const problem = "it is in Parquet format, which the Spark engine does not read. Use the local engine.";
    throw new InputError(problem, { file });
  }
  const source = path ?? (await heldInMemory(chunks, file, "Parquet file"));
  const worker = idle.pop() ?? new Worker(script, { execArgv: [] }).on("error", () => {});
  let isSound = true;
  const ask: Ask = async <Result>(request: Request, bytes = 0) => {
    isSound = false;
    const result = await answer(worker, request, bytes, container);
    isSound = true;
    return result as Result;
  };
  worker.unref();
  try {
    yield { name: "", grid: await openGrid(source, file, ask) };
  } finally {
    if (isSound) await ask(["close"]).catch(() => {});
    if (isSound) idle.push(worker);
    else void worker.terminate();
  }
}
