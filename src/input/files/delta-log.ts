// Replays the log of a Delta table, to find which of its files hold its present rows.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { unescape as decodePath } from "node:querystring";
import { InputError } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { LIMITS } from "./limits.js";

/** A line of the log. */
export interface Action {
  add?: { path: string; deletionVector?: unknown } | undefined;
  remove?: { path: string } | undefined;
  metaData?: { configuration?: Record<string, string> } | undefined;
  protocol?: { minReaderVersion?: number; readerFeatures?: string[] } | undefined;
  sidecar?: unknown;
}

const COMMIT = /^(\d{20})\.json$/;
const CHECKPOINT = /^(\d{20})\.checkpoint(?:\.\d{10}\.(\d{10}))?\.parquet$/;
const CHECKPOINT_MS = 30_000;

/** These change nothing in how a file is read, or are checked where the table uses them. */
const KNOWN_FEATURES =
  /^(?:columnMapping|deletionVectors|timestampNtz|v2Checkpoint|vacuumProtocolCheck|(?:typeWidening|variantType)(?:-preview)?)$/;

function refusal(reason: string, file: string): InputError {
  return new InputError(`this is a Delta table, and ${reason}. Export it as plain Parquet or CSV.`, { file });
}

/** The files to replay: all commits if they reach back to the first, or else a checkpoint and the commits after it. */
function replayOrder(names: readonly string[], table: string): string[] {
  const versionOf = (name: string): number => Number(name.slice(0, 20));
  const commits = new Map(names.filter((name) => COMMIT.test(name)).map((name) => [versionOf(name), name]));
  let version = names.reduce((last, name) => Math.max(last, versionOf(name) || 0), 0);
  const order: string[] = [];
  for (; commits.has(version); version--) order.push(commits.get(version)!);
  order.reverse();
  if (version < 0) return order;
  const checkpoints = new Map<string, string[]>();
  for (const name of [...names].sort().reverse()) {
    const [, at, count = "1"] = CHECKPOINT.exec(name) ?? [];
    if (!(Number(at) >= version)) continue;
    const parts = [...(checkpoints.get(at + count) ?? []), name];
    if (parts.length === Number(count)) return [...parts, ...order.slice(Number(at) - version)];
    checkpoints.set(at + count, parts);
  }
  throw refusal(`its log has neither version ${version} nor a classic checkpoint after it`, table);
}

/** A damaged Parquet file can make the decoder loop for ever, so it runs as a process with a time limit. */
function checkpointLines(input: Buffer, table: string): Buffer {
  const script = packagePath("dist/delta-checkpoint.cjs");
  if (!existsSync(script)) throw refusal("the Spark engine does not read its checkpoint", table);
  const limits = { timeout: CHECKPOINT_MS, maxBuffer: LIMITS.wholeFileBytes };
  return execFileSync(process.execPath, [script], { input, stdio: "pipe", ...limits });
}

/** Takes the names of the files in _delta_log. Returns paths from the table's folder. */
export function liveFiles(names: readonly string[], read: (name: string) => Buffer, table: string): Set<string> {
  const live = new Map<string, Action["add"]>();
  let { metaData, protocol }: Action = {};
  for (const name of replayOrder(names, table)) {
    try {
      const text = (COMMIT.test(name) ? read(name) : checkpointLines(read(name), table)).toString();
      const actions = text.split("\n").flatMap((line): Action[] => (line.trim() ? [JSON.parse(line)] : []));
      // One commit may remove a file and add it again, in either order.
      for (const { remove } of actions) if (remove) live.delete(decodePath(remove.path));
      for (const action of actions) {
        if (action.sidecar) throw refusal("rainrank does not read its checkpoint's sidecar files", table);
        if (action.add) live.set(decodePath(action.add.path), action.add);
        metaData = action.metaData ?? metaData;
        protocol = action.protocol ?? protocol;
      }
    } catch (error) {
      throw error instanceof InputError ? error : refusal(`_delta_log/${name} is damaged or cannot be read`, table);
    }
  }
  const feature = [protocol?.readerFeatures ?? []].flat().find((name) => !KNOWN_FEATURES.test(name));
  if (feature || (protocol?.minReaderVersion ?? 1) > 3)
    throw refusal(`rainrank does not know its ${feature ? `feature ${feature}` : "version"}`, table);
  if ((metaData?.configuration?.["delta.columnMapping.mode"] ?? "none") !== "none")
    throw refusal("rainrank does not follow its column mapping", table);
  if ([...live.values()].some((add) => add?.deletionVector))
    throw refusal("rainrank does not apply its deletion vectors, so deleted rows would be counted", table);
  return new Set(live.keys());
}
