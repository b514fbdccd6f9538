import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { SPARK_VERSIONS, sparkHome } from "../../scripts/spark-home.js";
import { COLLISIONS } from "../support/collisions.js";
import { fixed, list, noaaCsv, SAMPLE_READINGS, SAMPLE_STATIONS } from "../support/data.js";
import { CLI, FIXTURES, file, folder, outputsOf } from "../support/run.js";
import { asParquet } from "../support/tables.js";
import { descendants, freePort, SPARK_ENV, startCluster, startHdfs } from "./cluster.js";

const LIST = realData("stations/isd-history.csv");

let cluster = null;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

/** Only the local engine has a cache, so only it says that it used one. */
const CACHE_NOTE = /^(Kept|Took) .* the cache in .*\n/gm;

/** Runs the command as a process, in empty working and temporary folders. OUT stands for a new output folder. */
function start(args, env = {}) {
  const [cwd, out, temporary] = [folder(), folder(), folder()];
  const child = spawn(process.execPath, [CLI, ...args.map((arg) => arg.replace(/^OUT/, out))], {
    cwd,
    env: { ...SPARK_ENV, TMPDIR: temporary, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const done = once(child, "close").then(([status]) => ({
    status,
    stderr: stderr
      .replace(/ in [\d.]+ s/, "")
      .replace(CACHE_NOTE, "")
      .replaceAll(out, "OUT"),
    outputs: outputsOf(out),
    leftBehind: [...readdirSync(cwd), ...readdirSync(temporary)],
  }));
  return { child, done };
}

async function expectSameAsLocal(args, sparkFlags = cluster.flags, status = 0) {
  const local = await start(args).done;
  expect(local).toMatchObject({ status, leftBehind: [] });
  expect(await start([...args, ...sparkFlags]).done).toEqual(local);
}

const scanners = () =>
  descendants(cluster.worker.pid).filter(({ command }) => /rainrank-executor.mjs scan/.test(command));
const firstScanner = () => vi.waitUntil(() => scanners()[0], { timeout: 300_000, interval: 50 });

describe("two executors give the local engine's bytes", () => {
  test("for the fixtures", async () => {
    await expectSameAsLocal([...FIXTURES, "OUT", "--infer-states", "--daily", "--html"]);
    expect(cluster.worker.log).toMatch(/Asked to launch executor \S+\/1 /);
  });

  describe.each(["2022-us.tar.gz", "1972-us.txt.gz"])("for %s", (name) => {
    test.each(["standard", "monthly-total", "gauge", "interpolated"])("by the %s method", (method) =>
      expectSameAsLocal([LIST, realData(`gsod/${name}`), "OUT", "--infer-states", "--method", method]),
    );
  });

  test("for thirty years of the HCN", () =>
    expectSameAsLocal([realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz"), "OUT"]));

  test("for stations that are placed from their own rows, with no list and a URI", async () => {
    const year = realData("gsod/2022-us.tar.gz");
    const local = await start([year, year, "OUT", "--infer-states"]).done;
    expect(await start([`file://${year}`, `file://${year}`, "OUT", "--infer-states", ...cluster.flags]).done).toEqual(
      local,
    );
  });

  test("for the collisions", () => expectSameAsLocal([...COLLISIONS, "--out", "OUT/days.csv"]));

  test("for a large file that Spark cuts, with bad rows and a second copy, given as a URI", async () => {
    const gzipped = readFileSync(realData("gsod/1972-us.txt.gz"));
    const recordings = folder({
      "1972.txt": Buffer.concat([gunzipSync(gzipped), Buffer.from("oops\n")]),
      "again.dat": gzipped,
    });
    const local = await start([LIST, recordings, "OUT"]).done;
    expect(local.stderr).toContain("line 150670");
    expect(
      await start([
        LIST,
        `file://${recordings}`,
        "OUT",
        ...cluster.flags,
        "--conf",
        "spark.sql.files.maxPartitionBytes=5m",
      ]).done,
    ).toEqual(local);
  });

  test("when an executor is killed in mid-job", async () => {
    const args = [LIST, realData("gsod/2022-us.tar.gz"), "OUT"];
    const { done } = start([...args, ...cluster.flags]);
    const scanner = await firstScanner();
    const executor = descendants(cluster.worker.pid).find(
      ({ pid, command }) =>
        command.includes("ExecutorBackend") && descendants(pid).some((child) => child.pid === scanner.pid),
    );
    process.kill(executor.pid, "SIGKILL");
    expect(await done).toEqual(await start(args).done);
    expect(cluster.worker.log).toContain("exited with code 137");
  });
});

/** A large file that Spark cuts at line ends, and an archive that travels whole. */
const cutAndWhole = () =>
  folder({
    "1972.txt": gunzipSync(readFileSync(realData("gsod/1972-us.txt.gz"))),
    "2022.tar.gz": readFileSync(realData("gsod/2022-us.tar.gz")),
  });

test("Spark 3.5 gives the same bytes, and a relative path in spark.files is found", async () => {
  const args = [LIST, cutAndWhole(), "OUT"];
  const flags = ["--engine", "spark", "--conf", `spark.files=${relative(folder(), file("a note", "note.txt"))}`];
  expect(await start([...args, ...flags], { SPARK_HOME: sparkHome(SPARK_VERSIONS[1]) }).done).toEqual(
    await start(args).done,
  );
});

test("recordings on HDFS give the same bytes", async () => {
  const recordings = cutAndWhole();
  const hdfs = await startHdfs(recordings);
  onTestFinished(hdfs.stop);
  expect(await start([LIST, hdfs.uri, "OUT", ...cluster.flags]).done).toEqual(
    await start([LIST, recordings, "OUT"]).done,
  );
});

test("the default master has the memory for two archives of a year's size at once", async () => {
  const text = gunzipSync(readFileSync(realData("gsod/1972-us.txt.gz")));
  const stored = gzipSync(Buffer.concat(Array(5).fill(text)), { level: 0 });
  expect(stored.length).toBeGreaterThan(100e6);
  await expectSameAsLocal(
    [LIST, folder({ "a.gz": stored, "b.gz": stored }), "OUT"],
    ["--engine", "spark", "--master", "local[2]"],
  );
});

test("executors convert projected positions, and place them off a shore", async () => {
  const input = file("id,x,y\na,987022,205235\nb,964849,205243\nc,988000,140000\n");
  await expectSameAsLocal(
    ["aggregate", input, "--out", "OUT/all.csv", "--regions", "states", "--crs", "EPSG:2263", "--max-distance", "50"],
    cluster.flags,
  );
});

describe("users' text stays data", () => {
  const AWKWARD = ['it\'s a "b"; -- $', "{x} $(c) [d]+100% é"].join("");

  test("in paths, under the default master", async () => {
    const rest = SAMPLE_READINGS.slice(50);
    const root = folder({
      [`${AWKWARD}/${AWKWARD}.txt`]: fixed(SAMPLE_READINGS.slice(0, 60)),
      [`${AWKWARD}/z.zip`]: zipSync({ a: Buffer.from(noaaCsv(rest)) }),
    });
    await expectSameAsLocal([file(list(...SAMPLE_STATIONS)), join(root, AWKWARD), "OUT"], ["--engine", "spark"]);
  });

  test("in column names, and in a large file with quoted line breaks", async () => {
    const rows = Array.from(
      { length: 40_000 },
      (_, i) => `2018-01-0${1 + (i % 9)},${i / 7},"${"x\n".repeat(i % 3)}${"y".repeat(450)}"\n`,
    );
    const input = file(`t,"${AWKWARD.replaceAll('"', '""')}",note\n${rows.join("")}`, `${AWKWARD}.csv`);
    const values = ["sum", "median", "distinct"].flatMap((name) => ["--value", `${name}:${AWKWARD}`]);
    await expectSameAsLocal(
      ["aggregate", input, "--out", "OUT/days.csv", "--time", "t", ...values],
      [...cluster.flags, "--conf", "spark.sql.files.maxPartitionBytes=3m"],
    );
  });
});

describe("failure", () => {
  test.each([
    ["no Spark", async () => [[], { SPARK_HOME: folder() }], "Spark is missing"],
    [
      "Spark 3.4",
      async () => [[], { SPARK_HOME: folder({ "bin/spark-sql": "", "jars/spark-sql_2.12-3.4.1.jar": "" }) }],
      "Spark 3.4.1, and rainrank needs 3.5",
    ],
    ["no Java", async () => [[], { JAVA_HOME: folder() }], "Java is missing"],
    ["no master", async () => [["--master", `spark://127.0.0.1:${await freePort()}`]], "Cannot reach the Spark master"],
    ["no Node on the executors", async () => [[], { RAINRANK_NODE: "/nowhere/node" }], "an executor has no Node"],
  ])("with %s is one message and a log", async (_, setUp, message) => {
    const [flags, env] = await setUp();
    const { status, stderr } = await start([...FIXTURES, "OUT", "--engine", "spark", ...flags], env).done;
    expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`^error: .*${message}.*\n$`))]);
    expect(existsSync(/The log is (.*)/.exec(stderr)[1])).toBe(true);
  });

  test("a corrupt archive gets the local engine's message", () =>
    expectSameAsLocal(
      [FIXTURES[0], file(gzipSync(fixed(SAMPLE_READINGS)).subarray(0, -9), "2006.gz"), "OUT"],
      ["--engine", "spark"],
      1,
    ));

  test("Parquet is refused by name", async () => {
    const run = await start([
      "aggregate",
      file(asParquet([["t"], ["2022-03-14"]])),
      "--out",
      "OUT/days.csv",
      "--time",
      "t",
      ...cluster.flags,
    ]).done;
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Parquet format, which the Spark engine does not read"),
    });
  });

  test("a name that Spark would pass over is refused", async () => {
    const run = await start([FIXTURES[0], folder({ "_2006.txt": fixed(SAMPLE_READINGS) }), "OUT", "--engine", "spark"])
      .done;
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("_2006.txt: Spark does not read") });
  });

  test("Ctrl-C stops the job and leaves nothing", async () => {
    const { child, done } = start([LIST, realData("gsod/2022-us.tar.gz"), "OUT", ...cluster.flags]);
    await firstScanner();
    const [driver] = descendants(child.pid);
    child.kill("SIGINT");
    expect(await done).toEqual({
      status: 130,
      stderr: expect.stringContaining("Interrupted"),
      outputs: {},
      leftBehind: [],
    });
    expect(() => process.kill(driver.pid, 0)).toThrow();
    await vi.waitUntil(
      () => !descendants(cluster.worker.pid).some(({ command }) => command.includes("ExecutorBackend")),
      { timeout: 60_000, interval: 200 },
    );
  });
});
