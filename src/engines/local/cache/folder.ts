// The cache of scans: which entry belongs to which file, when a draft becomes an entry, and which entries must go.
// No failure here fails a run. The file is then simply read again.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { sum } from "d3-array";
import envPaths from "env-paths";
import type { InputFile } from "../../../input/files/walk.js";
import { once } from "../../../once.js";
import { packagePath } from "../../../package-path.js";
import { removeLeftovers, temporaryPath } from "../../../temporary.js";
import { counted } from "../../../wording.js";
import type { Plan } from "../../plan.js";
import { appendRecord } from "./entry.js";
import { type Drafted, type Slot, wholeJob } from "./keeper.js";

/** A smaller file is read in a moment. */
export const LEAST_BYTES = 4 * 1024 * 1024;
/** Parquet packs more rows into a byte, and each of them takes longer to read. */
const LEAST_PARQUET_BYTES = 1024 * 1024;
const MOST_CACHE_BYTES = 2 * 1024 ** 3;
const ENTRY_NAME = /^[\da-f]{64}\.scan$/;

/** Some file systems keep their times in whole seconds, or in twos. A second change within that time would not show. */
const COARSEST_TICK_MS = 2000;

const buildId = once(() => readFileSync(packagePath("dist/build-id"), "utf8") + process.version);

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function isWorthKeeping({ path, bytes }: InputFile): boolean {
  return bytes >= (/\.parquet$/i.test(path) ? LEAST_PARQUET_BYTES : LEAST_BYTES);
}

/** Changes whenever the file does: no program can set the time of the last change back. */
function stampOf(path: string): string | undefined {
  const stats = attempt(() => statSync(path, { bigint: true }));
  if (!stats?.isFile()) return undefined;
  const { dev, ino, size, mtimeNs, ctimeNs, ctimeMs } = stats;
  const mayHideChange = ctimeNs % 10_000_000n === 0n && Date.now() - Number(ctimeMs) < COARSEST_TICK_MS;
  return mayHideChange ? undefined : [dev, ino, size, mtimeNs, ctimeNs].join();
}

/** All of a plan that bears on the scan of one file. Its documents are named from the end of its path on. */
function bearingOn({ path, isAside }: InputFile, plan: Plan<"recordings">): unknown {
  const own = (name: string): string[] =>
    name === path || name.startsWith(`${path}:`) ? [name.slice(path.length)] : [];
  const known = [...plan.known].flatMap(([name, findings]) => own(name).map((member) => [member, findings]));
  const job = { ...wholeJob(plan.job), root: undefined };
  return [
    job,
    isAside,
    plan.encoding,
    plan.dateOrder,
    [...plan.dayFirst].flatMap(own),
    [...plan.whole].flatMap(own),
    known,
  ];
}

export class ScanCache {
  readonly folder: string;
  /** What became of each file in this run, by its path. */
  private readonly outcomes = new Map<string, "used" | "kept" | "failed">();

  /** `base` is the folder that the user named, or true for the usual one. */
  constructor(
    base: string | true,
    private readonly mostBytes = MOST_CACHE_BYTES,
  ) {
    const usual = (): string => process.env.RAINRANK_CACHE || envPaths("rainrank", { suffix: "" }).cache;
    this.folder = join(base === true ? usual() : base, "scans");
  }

  /** The slots of the files that are worth keeping, by path. */
  slotsFor(files: readonly InputFile[], plan: Plan<"recordings">): Map<string, Slot> {
    const large = plan.job.dataset ? files.filter(isWorthKeeping) : [];
    if (large.length === 0) return new Map();
    if (!this.isPrivate()) {
      for (const { path } of large) this.outcomes.set(path, "failed");
      return new Map();
    }
    return new Map(
      large.flatMap((file) => {
        const key = this.keyOf(file, plan);
        const slot = key && { key, entry: join(this.folder, `${key}.scan`), draft: temporaryPath(this.folder, "tmp") };
        return slot ? [[file.path, slot]] : [];
      }),
    );
  }

  /** After a whole scan: makes entries of the drafts that the threads wrote. Files without a draft came from the cache. */
  async commit(
    files: readonly InputFile[],
    plan: Plan<"recordings">,
    slots: ReadonlyMap<string, Slot>,
    threads: readonly ReadonlyMap<string, Drafted>[],
  ): Promise<void> {
    for (const file of files) {
      const { path } = file;
      const slot = slots.get(path);
      if (!slot) continue;
      const parts = threads.flatMap((drafted) => drafted.get(path) ?? []);
      if (parts.length === 0) {
        attempt(() => utimesSync(slot.entry, new Date(), new Date()));
        if (!this.outcomes.has(path)) this.outcomes.set(path, "used");
      } else if (this.keyOf(file, plan) === slot.key) {
        const [pieces, reports] = [sum(parts, (part) => part.pieces), parts.flatMap((part) => part.reports)];
        const isWhole =
          !parts.some(({ hasFailed }) => hasFailed) &&
          (await appendRecord(slot.draft, { key: slot.key, path, root: plan.job.root, pieces, reports }));
        if (isWhole) attempt(() => renameSync(slot.draft, slot.entry));
        this.outcomes.set(path, isWhole && !existsSync(slot.draft) ? "kept" : "failed");
      }
    }
    if (threads.some(({ size }) => size > 0)) attempt(() => this.prune());
  }

  /** Removes the drafts that did not become entries. */
  discard(slots: ReadonlyMap<string, Slot>): void {
    for (const { draft } of slots.values()) attempt(() => rmSync(draft, { force: true }));
  }

  notes(): string[] {
    const [used, kept, failed] = ["used", "kept", "failed"].map(
      (outcome) => [...this.outcomes.values()].filter((one) => one === outcome).length,
    );
    return [
      ...(used
        ? [
            `Took ${counted(used, "unchanged file")} from the cache in ${this.folder}. --no-cache reads everything again.`,
          ]
        : []),
      ...(kept
        ? [`Kept what was read of ${counted(kept, "file")} in the cache in ${this.folder}, for later runs.`]
        : []),
      ...(failed
        ? [
            `The cache in ${this.folder} is not private or cannot be written, so it was passed over. RAINRANK_CACHE names another folder.`,
          ]
        : []),
    ];
  }

  private keyOf(file: InputFile, plan: Plan<"recordings">): string | undefined {
    const [stamp, build] = [stampOf(file.path), attempt(buildId)];
    return (
      stamp &&
      build &&
      createHash("sha256")
        .update(JSON.stringify([stamp, build, bearingOn(file, plan)]))
        .digest("hex")
    );
  }

  /** Makes the folder. One that another user can write to could hold false entries. */
  private isPrivate(): boolean {
    attempt(() => mkdirSync(this.folder, { recursive: true, mode: 0o700 }));
    const stats = attempt(() => statSync(this.folder));
    if (!stats?.isDirectory()) return false;
    return !process.getuid || (stats.uid === process.getuid() && (stats.mode & 0o022) === 0);
  }

  /** The entries that were used longest ago go first. */
  private prune(): void {
    removeLeftovers(this.folder);
    const entries = readdirSync(this.folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => join(this.folder, name))
      .flatMap((path) => attempt(() => ({ path, stats: statSync(path) })) ?? []);
    let bytes = 0;
    for (const { path, stats } of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      bytes += stats.size;
      if (bytes > this.mostBytes) rmSync(path, { force: true });
    }
  }
}
