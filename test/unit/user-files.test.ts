// No run may write over an input, lose a file in OUTPUT, or read a file twice.
import fs, { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { checkWritable } from "../../src/output/checks.js";
import { fixed, list, station, wholeYear } from "../support/data.js";
import { cli, file, folder, outputsOf, rankPaths, readCsv } from "../support/run.js";

const LIST = file(list(station("700001", "KS"), station("700002", "")));
const year = (number, rain = "0.10G") => fixed(wholeYear("700001", number, () => rain));
const RECORDINGS = file(year(2006));
const MONTHS = { "jan.csv": "when,n\n2022-01-05,1\n", "feb.csv": "when,n\n2022-02-05,2\n" };
const aggregate = (...args) => cli(["aggregate", ...args, "--time", "when"]);

function replace(name, replacement) {
  vi.spyOn(fs, name).mockImplementation(replacement);
  syncBuiltinESMExports();
}

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

describe("an input is never written over", () => {
  test("when --out lies in an input folder, or is linked from one", async () => {
    const [data, links] = [folder(MONTHS), folder({ "mar.csv": "when,n\n2022-03-05,3\n" })];
    symlinkSync(join(data, "jan.csv"), join(links, "link.csv"));
    for (const input of [data, links]) {
      const run = await aggregate(input, "--out", join(data, "jan.csv"));
      expect([run.status, run.stderr]).toEqual([2, expect.stringContaining("both an input and --out")]);
    }
    expect(outputsOf(data)).toEqual(MONTHS);
  });

  test("when --out is the other half of --header", async () => {
    const header = folder({ "h.header": "when,n\n", "h.defaults": "NONE,0\n" });
    const run = await aggregate(
      folder(MONTHS),
      "--header",
      join(header, "h.header"),
      "--out",
      join(header, "h.defaults"),
    );
    expect([run.status, outputsOf(header)["h.defaults"]]).toEqual([2, "NONE,0\n"]);
  });

  test("when a recording in OUTPUT has the name of a result", async () => {
    const files = { "2006.txt": year(2006), "monthly.csv": year(2007) };
    const data = folder(files);
    const run = await cli([LIST, data, data]);
    expect([run.status, run.stderr]).toEqual([
      1,
      expect.stringContaining("monthly.csv: this input would be overwritten"),
    ]);
    expect(outputsOf(data)).toEqual(files);
  });

  test("and such a recording is read when the run does not need its name", async () => {
    const data = folder({ "2006.txt": year(2006), "daily.csv": year(2007) });
    for (const _ of ["first run", "rerun"]) {
      const { stderr } = await cli([LIST, data, data]);
      expect(stderr).toContain("730 used");
      expect(stderr).not.toContain("warning");
    }
  });
});

describe("in OUTPUT", () => {
  test.each([[["--infer-states"]], [[]]])("each edited audit is kept by a run with %j", async (flags) => {
    const out = folder();
    for (const copy of [1, 2]) {
      await cli([LIST, RECORDINGS, out, "--infer-states"]);
      appendFileSync(join(out, "audit.csv"), `edit ${copy}\n`);
      expect((await cli([LIST, RECORDINGS, out, ...flags])).stderr).toContain(`kept as audit.kept-${copy}.csv`);
    }
    for (const copy of [1, 2]) expect(outputsOf(out)[`audit.kept-${copy}.csv`]).toContain(`edit ${copy}`);
  });

  test("someone else's files, and an edited summary, are moved aside", async () => {
    const out = folder({ "summary.json": "{}", "report.html": "mine" });
    expect((await cli([LIST, RECORDINGS, out, "--html"])).status).toBe(0);
    const edited = outputsOf(out)["summary.json"].replace("standard", "my note");
    writeFileSync(join(out, "summary.json"), edited);
    await cli([LIST, RECORDINGS, out, "--html"]);
    expect(outputsOf(out)).toMatchObject({
      "summary.kept-1.json": "{}",
      "report.kept-1.html": "mine",
      "summary.kept-2.json": edited,
    });
  });

  test("reruns of any kind are quiet and leave nothing behind, in a copy of the folder too", async () => {
    const { out: first } = await rankPaths(LIST, RECORDINGS, "--infer-states", "--html", "--daily");
    const out = folder();
    cpSync(first, out, { recursive: true });
    const other = file(list(station("700001", "KS"), station("700003", "")));
    for (const args of [
      ["stations", other, out],
      ["stations", LIST, out],
      [other, file(year(2007, "0.20G")), out, "--infer-states", "--method", "gauge"],
      [LIST, RECORDINGS, out],
    ]) {
      expect((await cli([...args, "--quiet"])).stderr).toBe("");
    }
    expect(readdirSync(out).sort()).toEqual(["monthly.csv", "ranking.csv", "ranking.txt", "summary.json"]);
  });

  test("whichever rename fails, everything is put back", async () => {
    const { out } = await rankPaths(LIST, RECORDINGS, "--infer-states");
    appendFileSync(join(out, "audit.csv"), "edit\n");
    const [before, rename] = [outputsOf(out), fs.renameSync];
    let failing = 0;
    for (; ; failing++) {
      let calls = 0;
      replace("renameSync", (from, to) => {
        if (calls++ === failing) throw Object.assign(new Error("busy"), { code: "EBUSY", syscall: "rename" });
        rename(from, to);
      });
      const run = await cli([LIST, file(year(2007, "0.20G")), out, "--daily"]);
      if (run.status === 0) break;
      expect(run.stderr).toMatch(/cannot replace this file.*Earlier results are untouched/);
      expect(outputsOf(out)).toEqual(before);
    }
    expect(failing).toBeGreaterThan(10);
  });

  test("a missing drive is an error", () => {
    let calls = 0;
    replace("existsSync", () => {
      if (calls++ > 100) throw new Error("an endless loop");
      return false;
    });
    replace("statSync", () => {
      throw Object.assign(new Error("missing"), { code: "ENOENT" });
    });
    expect(() => checkWritable("/results/out")).toThrow("no such file or folder");
  });
});

describe("aggregate", () => {
  const total = (path) => readCsv(path).reduce((sum, { count }) => sum + Number(count), 0);

  test("reads a file once that two inputs reach", async () => {
    const [data, out] = [folder(MONTHS), join(folder(), "out.csv")];
    const run = await aggregate(data, join(data, "jan.csv"), "--out", out);
    expect([total(out), run.stderr]).toEqual([2, expect.stringContaining("It was read once")]);
  });

  test("passes over earlier results among the data, but reads one that is named", async () => {
    const data = folder({ "a.csv": "time,n\n2022-01-05,1\n2022-01-05,2\n" });
    const run = (out, input = data) =>
      cli(["aggregate", input, "--out", join(data, out), "--time", "time", "--value", "count:time", "--quiet"]);
    expect([(await run("one.csv")).stderr, (await run("one.csv")).stderr]).toEqual(["", ""]);
    expect((await run("two.csv")).stderr).toContain("one.csv: skipped, because it is an earlier result");
    expect(readFileSync(join(data, "two.csv"))).toEqual(readFileSync(join(data, "one.csv")));
    await run("three.csv", join(data, "one.csv"));
    expect(total(join(data, "three.csv"))).toBe(1);
  });
});
