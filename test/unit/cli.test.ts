import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import manifest from "../../package.json";
import { Terminal } from "../../src/cli/terminal.js";
import { cpuQuota } from "../../src/engines/local/threads.js";
import { InputError, OptionError, rank } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { cli, FIXTURES, folder, rankPaths } from "../support/run.js";

afterEach(() => vi.restoreAllMocks());

test.each(["rank", "stations", "fetch", "aggregate", "correlate"])(
  "%s --help has defaults and an example",
  async (command) => {
    expect(await cli([command, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/\(default:[\s\S]*Example:\n {2}rainrank /),
    });
  },
);

test.each(["rank", "stations", "fetch", "enrich", "aggregate", "correlate"])(
  "%s --help groups its options, common ones first, within 80 columns",
  async (command) => {
    const lines = (await cli([command, "--help"])).stdout.split("\n");
    expect(lines[lines.findIndex((line) => line.startsWith("  --")) - 1]).toBe("Common options:");
    expect(lines.filter((line) => line.length > 80 || line === "Options:" || line.includes("--seed"))).toEqual([]);
  },
);

test("the first help shows the commands and the ranking's options", async () => {
  expect((await cli(["--help"])).stdout).toMatch(/correlate[\s\S]*--infer-states/);
  expect(await cli([])).toMatchObject({ status: 2, stderr: expect.stringContaining("Usage:") });
  expect((await cli(["--version"])).stdout).toBe(`${manifest.version}\n`);
});

test("a mistyped command gets a suggestion", async () => {
  expect(await cli(["agregate", "a.csv", "--out", "b.csv"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean aggregate?"),
  });
  expect(await cli(["station", "a", "b"])).toMatchObject({ stderr: expect.stringContaining("Did you mean stations?") });
});

test("the table goes to standard output, and --quiet drops the summary", async () => {
  const run = await rankPaths(...FIXTURES, "--quiet");
  expect(run).toMatchObject({ stdout: run.text("ranking.txt"), stderr: "" });
});

test("colour needs a terminal, and NO_COLOR turns it off", async () => {
  expect((await cli(["a"], { tty: true })).stderr).toContain("\x1b[31m");
  expect((await cli(["a"], { tty: true, env: { NO_COLOR: "1" } })).stderr).not.toContain("\x1b");
});

test.each([
  [true, 2000, "50%  1.00 GB of 2.00 GB, 2 s left"],
  [true, 500, undefined],
  [false, 2000, undefined],
])("with isTTY %s, after %i ms, the progress bar reads %s", (isTTY, elapsed, expected) => {
  const now = vi.spyOn(performance, "now").mockReturnValue(0);
  const stream = { isTTY, write: vi.fn() };
  const terminal = new Terminal({ stdout: stream, stderr: stream, env: {} });
  terminal.onProgress({ doneBytes: 0, totalBytes: 2e9 });
  now.mockReturnValue(elapsed);
  terminal.onProgress({ doneBytes: 1e9, totalBytes: 2e9 });
  expect(stream.write.mock.calls).toEqual(expected ? [[expect.stringContaining(expected)]] : []);
});

test.each([
  [{ "/sys/fs/cgroup/cpu.max": "150000 100000\n" }, 1.5],
  [
    {
      "/proc/self/cgroup": "0::/a/b\n",
      "/sys/fs/cgroup/a/cpu.max": "200000 100000",
      "/sys/fs/cgroup/a/b/cpu.max": "max 100000",
    },
    2,
  ],
  [{ "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, 0.5],
  [{ "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n", "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
])("a container with %j has %f processors", (files, expected) => {
  expect(cpuQuota((path) => files[path] ?? "")).toBe(expected);
});

test("run.sh works from another folder", () => {
  const cwd = folder();
  expect(spawnSync(packagePath("run.sh"), [...FIXTURES, "my out"], { cwd }).status).toBe(0);
  expect(existsSync(join(cwd, "my out/ranking.csv"))).toBe(true);
});

test("the library throws typed errors, reports progress and can be aborted", async () => {
  await expect(rank(FIXTURES[0], "nowhere")).rejects.toBeInstanceOf(InputError);
  await expect(rank(...FIXTURES, { units: "cm" })).rejects.toBeInstanceOf(OptionError);
  const onProgress = vi.fn();
  await rank(...FIXTURES, { onProgress });
  const [{ doneBytes, totalBytes }] = onProgress.mock.lastCall;
  expect([doneBytes > 1e6, doneBytes]).toEqual([true, totalBytes]);
  const stop = new AbortController();
  await expect(
    rank(...FIXTURES, { threads: 2, signal: stop.signal, onProgress: () => stop.abort() }),
  ).rejects.toMatchObject({ name: "AbortError" });
});

test("a URI without Spark gets a message that names the flag", async () => {
  expect((await cli([FIXTURES[0], "hdfs://127.0.0.1:1/gsod", folder()])).stderr).toContain("--engine spark");
});
