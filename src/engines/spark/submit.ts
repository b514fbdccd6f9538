// Runs one SQL script with spark-sql, in a temporary folder.
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, copyFileSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { EngineError, plainCause } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { lineBatches } from "./feed.js";
import { locateSpark, tooOld } from "./locate.js";
import { EXECUTOR_FILE, JOB_FILE, RESULT_PREFIX } from "./protocol.js";

export interface Submission {
  master: string;
  conf: Readonly<Record<string, string>>;
  signal: AbortSignal | undefined;
}

/** What the user's settings may replace. */
const DEFAULT_CONF = {
  "spark.ui.enabled": "false",
  "spark.ui.showConsoleProgress": "false",
  // Thirty years of GHCN-Daily can come near the default of 1 GB. The driver's memory is the real limit.
  "spark.driver.maxResultSize": "0",
  // A year is thousands of small files, and each task starts a process.
  "spark.sql.files.openCostInBytes": "65536",
};

const LOOPBACK_CONF = { "spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1" };

/** What the generated SQL depends on. The last two would have Spark skip input silently. */
const REQUIRED_CONF = {
  "spark.sql.catalogImplementation": "in-memory",
  "spark.sql.variable.substitute": "false",
  "spark.sql.chunkBase64String.enabled": "false",
  "spark.sql.files.ignoreCorruptFiles": "false",
  "spark.sql.files.ignoreMissingFiles": "false",
};

/** Spark gets this long to stop its job before it is killed. */
const STOP_MS = 10_000;

function causeIn(log: string): string {
  if (/node\S*: (?:command not found|No such file)/.test(log)) {
    return "an executor has no Node. Install Node 20 there, or set --conf spark.executorEnv.RAINRANK_NODE=PATH";
  }
  if (log.includes("OutOfMemoryError"))
    return "it ran out of memory. Raise spark.executor.memory (or, for a local master, spark.driver.memory) with --conf";
  const causes = log
    .split("\n")
    .filter((line) => /^(?:\[[A-Z_.]+\]|Exception in|Error|Job aborted|\S+(?:Exception|Error)\b)/.test(line));
  return (causes.at(-1) ?? "it gave no reason")
    .replace(/^Exception in thread \S+ /, "")
    .slice(0, 240)
    .replace(/\.$/, "");
}

/** Spark starts in a temporary folder, where the user's relative paths would lead nowhere. */
function withAbsolutePaths(conf: Submission["conf"]): Submission["conf"] {
  const absolute = (path: string): string => (path === "" || /^[a-z][\w+.-]*:/i.test(path) ? path : resolve(path));
  const lists = ["spark.files", "spark.jars", "spark.archives"].filter((key) => conf[key] !== undefined);
  return {
    ...conf,
    ...Object.fromEntries(
      lists.map((key) => [
        key,
        conf[key]!.split(",")
          .map((path) => absolute(path.trim()))
          .join(),
      ]),
    ),
  };
}

/** Where Spark's jars could not be found beforehand, its version is asked for only after a failure. */
function explainFailure(command: string, log: string): string {
  const isUnknown = /Exception|_ERROR|UNRESOLVED/.test(log) && !log.includes("OutOfMemoryError");
  const banner = isUnknown ? spawnSync(command, ["--version"], { encoding: "utf8", timeout: STOP_MS }) : undefined;
  return tooOld(`${banner?.stderr}${banner?.stdout}`) ?? `The Spark job failed: ${causeIn(log)}.`;
}

async function runSparkSql(
  command: string,
  folder: string,
  log: number,
  { master, conf: given, signal }: Submission,
): Promise<string[] | undefined> {
  const conf = withAbsolutePaths(given);
  const isLocal = master.startsWith("local");
  const settings = { ...DEFAULT_CONF, ...(isLocal && LOOPBACK_CONF), ...conf, ...REQUIRED_CONF };
  const files = [EXECUTOR_FILE, JOB_FILE, ...(conf["spark.files"] ? [conf["spark.files"]] : [])].join(",");
  const confs = Object.entries(settings).flatMap((setting) => ["--conf", setting.join("=")]);
  const args = ["--master", master, "--name", "rainrank", "--files", files, ...confs];
  const env: NodeJS.ProcessEnv = {
    ...(isLocal && { SPARK_LOCAL_IP: "127.0.0.1", RAINRANK_NODE: process.execPath }),
    ...process.env,
  };
  for (const home of ["SPARK_HOME", "JAVA_HOME"]) if (env[home]) env[home] = resolve(env[home]);

  const child = spawn(command, [...args, "-S", "-f", "job.sql"], { cwd: folder, env, stdio: ["ignore", "pipe", log] });
  const stop = (): void => {
    child.kill();
    setTimeout(() => child.kill("SIGKILL"), STOP_MS).unref();
  };
  signal?.addEventListener("abort", stop);
  const results: string[] = [];
  const collect = async (): Promise<void> => {
    for await (const lines of lineBatches(child.stdout!)) {
      for (const line of lines) if (line.startsWith(RESULT_PREFIX)) results.push(line.slice(RESULT_PREFIX.length));
    }
  };
  try {
    const [[status]] = await Promise.all([once(child, "close"), collect()]);
    return status === 0 ? results : undefined;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}

/** Returns our lines of the script's output. The log is kept only if something fails. */
export async function submit(sql: string, job: string, submission: Submission): Promise<string[]> {
  const logPath = join(tmpdir(), `rainrank-spark-${randomUUID().slice(0, 8)}.log`);
  const log = openSync(logPath, "wx", 0o600);
  const folder = mkdtempSync(join(tmpdir(), "rainrank-spark-"));
  let problem: string | undefined;
  try {
    const found = await locateSpark(submission.master);
    submission.signal?.throwIfAborted();
    if ("command" in found) {
      copyFileSync(packagePath("dist/executor.mjs"), join(folder, EXECUTOR_FILE));
      writeFileSync(join(folder, JOB_FILE), job);
      writeFileSync(join(folder, "job.sql"), sql);
      const results = await runSparkSql(found.command, folder, log, submission).catch((error) => {
        writeFileSync(log, `Error: cannot run ${found.command}: ${plainCause(error)}\n`);
      });
      submission.signal?.throwIfAborted();
      if (results) return results;
    }
    problem = "problem" in found ? found.problem : explainFailure(found.command, readFileSync(logPath, "utf8"));
    writeFileSync(log, `\n${problem}\n\nThe script was:\n${sql}`);
    throw new EngineError(`${problem} The log is ${logPath}`);
  } finally {
    closeSync(log);
    rmSync(folder, { recursive: true, force: true });
    if (problem === undefined) rmSync(logPath);
  }
}
