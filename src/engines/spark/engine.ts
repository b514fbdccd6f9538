import { InputError } from "../../errors.js";
import { catchingSignals } from "../../interrupt.js";
import type { Control } from "../../progress.js";
import { fromFailure } from "../failure.js";
import { type Engine, type ItemOf, type KindName, mayCut, PART_BYTES, type Plan, type Scanned } from "../plan.js";
import { type Inventory, takeInventory } from "./inventory.js";
import { driverMemory } from "./memory.js";
import { decode, encode, type Message, type SparkJob } from "./protocol.js";
import { scanSql } from "./sql.js";
import { type Submission, submit } from "./submit.js";

export interface SparkOptions extends Control {
  master: string;
  conf?: Readonly<Record<string, string>> | undefined;
  exclude?: readonly string[] | undefined;
  partBytes?: number | undefined;
  encoding?: string | undefined;
}

/** What cannot be cut at line ends travels as one Java array. */
const MOST_WHOLE_BYTES = 2_000_000_000;

/** Spark reads, schedules, retries and shuffles. Our own scanner parses. */
export class SparkEngine implements Engine {
  warnings: readonly string[] = [];
  readonly encoding: string | undefined;
  private inventory: Inventory | undefined;
  private readonly stop = new AbortController();
  private readonly submission: Submission;
  private readonly abort = (): void => this.stop.abort(this.options.signal?.reason);

  constructor(
    private readonly paths: readonly string[],
    private readonly options: SparkOptions,
  ) {
    const { master, conf, partBytes, signal } = options;
    this.encoding = options.encoding;
    const cuts: Record<string, string> =
      partBytes === undefined ? {} : { "spark.sql.files.maxPartitionBytes": String(partBytes) };
    this.submission = { master, conf: { ...cuts, ...conf }, signal: this.stop.signal };
    signal?.addEventListener("abort", this.abort);
  }

  async run<Name extends KindName>(plan: Plan<Name>): Promise<Scanned<ItemOf<Name>>> {
    const { exclude, partBytes = PART_BYTES, signal, onProgress } = this.options;
    signal?.throwIfAborted();
    this.inventory ??= await catchingSignals(signal, () =>
      takeInventory(this.paths, exclude, partBytes, this.submission),
    );
    this.warnings = this.inventory.warnings;
    const files = this.inventory.files.map((file) => (mayCut(plan, file.name) ? file : { ...file, head: undefined }));
    const tooLarge = files.find(({ head, bytes }) => !head && bytes > MOST_WHOLE_BYTES);
    if (tooLarge) {
      const remedy = plan.encoding === undefined ? "Split or unpack it" : "Save it as UTF-8 and leave out --encoding";
      throw new InputError(
        `Spark cannot cut this file into parts, and it is over 2 GB. ${remedy}, or use the local engine.`,
        { file: tooLarge.name },
      );
    }

    const totalBytes = files.reduce((sum, { bytes }) => sum + bytes, 0);
    onProgress?.({ doneBytes: 0, totalBytes });
    const cut = files.flatMap(({ head, key }) => (head ? key : []));
    const sql = scanSql(this.inventory.roots, cut);
    const { master, conf } = this.submission;
    const submission = { ...this.submission, conf: { ...driverMemory(master, files), ...conf } };
    const lines = await catchingSignals(signal, () =>
      submit(sql, encode({ plan, files } satisfies SparkJob), submission),
    );
    const messages = lines.map((line) => decode<Message>(line));
    for (const message of messages) if ("failure" in message) throw fromFailure(message.failure);
    const receipts = messages.filter((message) => "reports" in message);
    const read = new Set(receipts.map(({ file }) => file));
    const unread = files.find(({ key }) => !read.has(key));
    if (unread)
      throw new InputError("Spark passed over this file. Rename it, or use the local engine.", { file: unread.name });
    onProgress?.({ doneBytes: totalBytes, totalBytes });
    return {
      reports: receipts.flatMap(({ reports }) => reports),
      items: messages.flatMap((message) => ("items" in message ? (message.items as ItemOf<Name>[]) : [])),
    };
  }

  close(): void {
    this.options.signal?.removeEventListener("abort", this.abort);
    this.stop.abort();
  }
}
