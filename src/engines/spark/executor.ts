// The program that Spark's executors run through SELECT TRANSFORM. It uses the local engine's scanners unchanged.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { peek } from "../../input/files/chunks.js";
import { hashText } from "../../random.js";
import { toFailure } from "../failure.js";
import { loadKind, mergeItems, scanRange, scanSource } from "../plan.js";
import { eachFeed, lineBatches } from "./feed.js";
import { decode, encode, JOB_FILE, type Message, RESULT_PREFIX, type SparkJob, WHOLE } from "./protocol.js";

/** Items are shuffled in this many buckets by key, so that equal keys meet without a row for each item. */
const BUCKETS = 256;
/** The shuffle key of the messages that only pass through the merge. */
const PASS = "pass";

async function emit(line: string): Promise<void> {
  if (!process.stdout.write(`${line}\n`)) await once(process.stdout, "drain");
}

function send(key: string, message: Message): Promise<void> {
  return emit(`${key}\t${encode(message)}`);
}

function readJob(): SparkJob {
  return decode(readFileSync(JOB_FILE, "utf8"));
}

async function head(): Promise<void> {
  await eachFeed(process.stdin, async ({ key, chunks }) => {
    await emit(RESULT_PREFIX + encode({ head: (await peek(chunks)).head, file: key } satisfies Message));
  });
}

async function scan(): Promise<void> {
  const { plan, files } = readJob();
  const kind = await loadKind(plan.kind);
  const scanner = await kind.createScanner(plan.job);
  const byKey = new Map(files.map((file) => [file.key, file]));
  await eachFeed(process.stdin, async ({ key, root, start, chunks }) => {
    const file = byKey.get(key);
    if (file?.root !== root) return;
    const { name, bytes, isAside } = file;
    try {
      const reports =
        start === WHOLE
          ? await scanSource(scanner, plan, { name, bytes, isAside, chunks })
          : [await scanRange(scanner, plan, { name, head: Buffer.from(file.head!), start, chunks })];
      await send(PASS, { reports, file: key });
    } catch (error) {
      // A retry would not fix bad input, so it is sent back as a result and does not fail the task.
      await send(PASS, { failure: toFailure(error) });
    }
  });
  const buckets = Array.from({ length: BUCKETS }, (): unknown[] => []);
  for (const item of scanner.finish()) buckets[Math.abs(hashText(kind.keyOf(item))) % BUCKETS]!.push(item);
  for (const [bucket, items] of buckets.entries()) if (items.length > 0) await send(String(bucket), { items });
}

/** Rows arrive sorted by bucket, so only one bucket is held at a time. */
async function merge(): Promise<void> {
  const { plan } = readJob();
  const kind = await loadKind(plan.kind);
  type Items = Parameters<typeof kind.keyOf>[0][];
  let bucket = "";
  let batches: Items[] = [];
  const flush = async (): Promise<void> => {
    if (batches.length > 0)
      await emit(RESULT_PREFIX + encode({ items: mergeItems(kind, plan.job, batches) } satisfies Message));
    batches = [];
  };
  for await (const rows of lineBatches(process.stdin)) {
    for (const row of rows) {
      const [key, message] = row.split("\t") as [string, string];
      if (key !== bucket) await flush();
      bucket = key;
      if (key === PASS) await emit(RESULT_PREFIX + message);
      else batches.push(decode<{ items: Items }>(message).items);
    }
  }
  await flush();
}

await { head, scan, merge }[process.argv[2] as "head" | "scan" | "merge"]();
