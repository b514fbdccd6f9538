import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LocalEngine } from "../../src/engines/local/engine.js";
import { threadsThatFit } from "../../src/engines/local/threads.js";
import { CLI, FIXTURES, file, folder } from "../support/run.js";

/** Runs the command, which sends itself a signal from within `method`, and then does `next`. */
function signalledIn(method, signal, next, ...args) {
  const preload = `const real = ${method};
    ${method} = function (...args) {
      if (/ranking\\.csv/.test(args.join())) { process.kill(process.pid, "${signal}"); ${next} }
      return real.apply(this, args);
    };`;
  const flags = ["--require", file(preload, "preload.cjs")];
  return spawnSync(process.execPath, [...flags, CLI, ...args], { timeout: 30_000, killSignal: "SIGKILL" });
}

test.each(["SIGINT", "SIGTERM"])("%s ends a computation that never yields", (signal) => {
  const run = signalledIn('require("node:path").join', signal, "for (;;);", ...FIXTURES, folder());
  expect(run.signal).toBe(signal);
});

test("a signal does not cut the writing of results in half", () => {
  const out = folder();
  const run = signalledIn('require("node:fs").renameSync', "SIGTERM", "", ...FIXTURES, out);
  expect(run.signal).toBeNull();
  expect(readFileSync(join(out, "summary.json"), "utf8")).toContain("rowsRead");
});

test.each([
  ["1536000000", 1],
  [String(40 * 1024 ** 3), 3],
  ["unlimited", Number.POSITIVE_INFINITY],
])("an address space of %s bytes has room for %d threads", (limit, threads) => {
  expect(threadsThatFit(() => `Max address space         ${limit}            unlimited            bytes`)).toBe(
    threads,
  );
});

test("a worker that runs out of memory gives a clear error", async () => {
  const engine = new LocalEngine([FIXTURES[1]], { threads: 2 });
  engine.workers[0].emit("error", Object.assign(new Error("heap"), { code: "ERR_WORKER_OUT_OF_MEMORY" }));
  await expect(engine.run({ kind: "recordings", job: { usafs: [] }, whole: new Set() })).rejects.toMatchObject({
    name: "EngineError",
    message: expect.stringContaining("ran out of memory"),
  });
  engine.close();
});
