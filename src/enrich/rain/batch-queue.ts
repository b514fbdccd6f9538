// Shares the batches between this thread and a helper. This thread never waits: it estimates whatever the helper has no
// room for, or has not answered in time. So a slow or failed helper costs only time.
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { DailyRain } from "../../estimate/days.js";
import { packagePath } from "../../package-path.js";
import type { BatchTexts } from "../held-rows.js";
import { type Batch, type BatchRules, type Estimated, estimateBatch, yearsOf } from "./batch.js";
import { addTally, type Tally } from "./tally.js";
import type { Request, Setup } from "./worker.js";

/** Enough to keep the helper busy while this thread estimates a batch of its own. */
const MOST_SENT = 3;

function startHelper(years: readonly number[], rules: BatchRules): MessagePort {
  const { port1, port2: port } = new MessageChannel();
  const workerData: Setup = { port, years, rules };
  // The caller's flags, such as --input-type or a loader, are not meant for the worker.
  new Worker(packagePath("dist/rain-worker.cjs"), { workerData, transferList: [port], execArgv: [] })
    .on("error", () => {})
    .unref();
  return port1;
}

export class BatchQueue {
  private readonly helper: MessagePort | undefined;
  private readonly years = new Set<number>();
  /** Where the answers go that the helper still owes, oldest first. */
  private readonly sent: { answer?: Estimated }[] = [];

  /** The rows of all batches are counted in `tally`. */
  constructor(
    private readonly rain: DailyRain,
    readonly rules: BatchRules,
    private readonly tally: Tally,
    hasHelper: boolean,
  ) {
    this.helper = hasHelper ? startHelper(rain.years, rules) : undefined;
  }

  add(batch: Batch): BatchTexts {
    const estimate = (): Estimated => estimateBatch(batch, this.rain, this.rules);
    for (const year of yearsOf(batch, this.rules)) this.prepare(year);
    this.collect();
    const work: { answer?: Estimated } = {};
    if (this.helper && this.sent.length < MOST_SENT) {
      this.helper.postMessage({ batch } satisfies Request);
      this.sent.push(work);
    } else work.answer = estimate();
    return () => {
      this.collect();
      const { texts, tally } = work.answer ?? estimate();
      addTally(this.tally, tally);
      return texts;
    };
  }

  /** The helper ends when its port is closed. */
  close(): void {
    this.helper?.close();
  }

  /** Every year is worked out here, and its amounts lie in memory that both threads read. */
  private prepare(year: number): void {
    if (this.years.has(year)) return;
    this.years.add(year);
    const calendar = this.rain.calendarOf(year);
    if (calendar) this.helper?.postMessage({ year, calendar } satisfies Request);
  }

  private collect(): void {
    while (this.sent.length > 0) {
      const received = receiveMessageOnPort(this.helper!);
      if (!received) return;
      this.sent.shift()!.answer = received.message;
    }
  }
}
