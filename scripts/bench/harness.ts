// Runs contenders in turn as whole processes, and prints their medians.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { max, median } from "d3-array";
import { packagePath } from "../../src/package-path.js";
import { textTable } from "../../src/report/text-table.js";
import { SPARK_HOME } from "../spark-home.js";

export const WORK = packagePath(".cache/bench");
const SCAN_CACHE = join(WORK, "scan-cache");
const PYTHON = join(WORK, "python/bin/python");

/** A folder of generated data, made once. */
export async function cached(name: string, make: (folder: string) => unknown): Promise<string> {
  const folder = join(WORK, name);
  if (existsSync(folder)) return folder;
  console.error(`Generating ${name}...`);
  rmSync(`${folder}.partial`, { recursive: true, force: true });
  mkdirSync(`${folder}.partial`, { recursive: true });
  await make(`${folder}.partial`);
  renameSync(`${folder}.partial`, folder);
  return folder;
}

export function installPeers(): void {
  if (!existsSync(PYTHON)) execFileSync("python3", ["-m", "venv", join(WORK, "python")], { stdio: "inherit" });
  execFileSync(
    PYTHON,
    [
      "-m",
      "pip",
      "install",
      "--quiet",
      "--disable-pip-version-check",
      "-r",
      packagePath("scripts/bench/peers/requirements.txt"),
    ],
    { stdio: "inherit" },
  );
  execFileSync(process.execPath, ["--import", "tsx", packagePath("scripts/install-spark.ts")], {
    stdio: ["ignore", "ignore", "inherit"],
  });
}

export interface Contender {
  name: string;
  command: string[];
  /** Fewer for the slow ones, and more for the quick ones. */
  runs?: number;
  /** Set to run on the cache that the contender before it left. All others start with an empty one. */
  isAgain?: boolean;
  /** Throws if what it printed is wrong. */
  check?: (output: string) => void;
}

export function peer(script: string, ...args: string[]): string[] {
  return [PYTHON, packagePath(`scripts/bench/peers/${script}.py`), ...args];
}

export function rainrank(...args: string[]): string[] {
  return [process.execPath, packagePath("dist/cli.cjs"), ...args, "--quiet"];
}

interface Measure {
  seconds: number;
  megabytes: number;
  cpuSeconds: number;
}

export function runOnce({ name, command, check, isAgain }: Contender): Measure {
  if (!isAgain) rmSync(SCAN_CACHE, { recursive: true, force: true });
  const output = join(WORK, "stdout");
  const env = {
    ...process.env,
    // As in run.sh.
    NODE_EXTRA_CA_CERTS: undefined,
    RAINRANK_CACHE: SCAN_CACHE,
    SPARK_HOME,
    SPARK_LOCAL_IP: "127.0.0.1",
    PYTHONPATH: dirname(SPARK_HOME),
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const [python, ...args] = peer("measure", output, ...command);
  const { status, stdout, stderr } = spawnSync(python!, args, { cwd: WORK, env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${name} failed:\n${stderr}`);
  check?.(readFileSync(output, "utf8"));
  const [seconds, megabytes, cpuSeconds] = stdout.split(" ").map(Number);
  return { seconds: seconds!, megabytes: megabytes!, cpuSeconds: cpuSeconds! };
}

const RUNS = 7;

/** Rounds are interleaved, so that a busy moment slows all contenders alike. A first run warms the disk cache. */
export function race(title: string, contenders: readonly Contender[]): void {
  if (contenders[0]!.runs !== 1) runOnce(contenders[0]!);
  const measures = contenders.map((): Measure[] => []);
  for (let round = 0; round < max(contenders, ({ runs = RUNS }) => runs)!; round++) {
    for (const [i, contender] of contenders.entries())
      if (round < (contender.runs ?? RUNS)) measures[i]!.push(runOnce(contender));
  }
  const seconds = measures.map((runs) => median(runs, (run) => run.seconds)!);
  // A JVM outlives the process that is measured, so its work and its memory are not seen.
  const ifSeen = (i: number, figure: string): string => (/spark/i.test(contenders[i]!.name) ? "-" : figure);
  const table = textTable<number>(
    [
      ["Contender", "left", (i) => contenders[i]!.name],
      ["Runs", "right", (i) => measures[i]!.length],
      ["Median s", "right", (i) => seconds[i]!.toFixed(2)],
      ["Against the first", "right", (i) => (seconds[i]! / seconds[0]!).toFixed(2)],
      ["CPU s", "right", (i) => ifSeen(i, median(measures[i]!, (run) => run.cpuSeconds)!.toFixed(2))],
      ["Peak MB", "right", (i) => ifSeen(i, max(measures[i]!, (run) => run.megabytes)!.toFixed(0))],
    ],
    [...contenders.keys()],
  );
  console.log(`\n${title}\n\n${table}`);
}
