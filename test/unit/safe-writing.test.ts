// Results go where a link leads, keep their mode, and are never mixed with another run's or taken for data.
import { execFile, execFileSync } from "node:child_process";
import fs, { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { takeInventory } from "../../src/engines/spark/inventory.js";
import { enrich } from "../../src/index.js";
import { commit } from "../../src/output/commit.js";
import { earlierResults } from "../../src/output/earlier-results.js";
import { withLock } from "../../src/output/lock.js";
import { resultKind } from "../../src/output/result-kind.js";
import { temporaryPath } from "../../src/temporary.js";
import { fixed, list, station, tar, wholeYear } from "../support/data.js";
import { CLI, cli, file, folder, outputsOf, readCsv } from "../support/run.js";

const ADDED = "region,region_method,region_distance_km";
const points = (...ids) => `id,day,lat,lon\n${ids.map((id) => `${id},2022-01-01,38.5,-98.5\n`).join("")}`;
const placed = (...ids) =>
  points(...ids)
    .replace("lon", `lon,${ADDED}`)
    .replaceAll("98.5", "98.5,KS,polygon,");
const place = (input, out) => cli(["enrich", input, "--out", out, "--lat", "lat", "--lon", "lon"]);
const count = (input, out) => cli(["aggregate", input, "--out", out, "--time", "day"]);
const ids = (path) => readCsv(path).map(({ id }) => id);
const LIST = file(list(station("700001", "KS"), station("700002", "")));
const year = (rain) => file(fixed(wholeYear("700001", 2006, () => rain)));
const [DRY, WET] = [year("0.10G"), year("0.20G")];
const modeOf = (path) => fs.statSync(path).mode & 0o777;
const NO_PROCESS = 4194999;

describe("what a killed run left", () => {
  const LEFTOVERS = [`.rainrank-${NO_PROCESS}.tmp/new-0`, `${temporaryPath("", "tmp")}/new`, ".partial/b.csv"];
  const files = Object.fromEntries(["a.csv", ...LEFTOVERS].map((name) => [`data/${name}`, Buffer.from(points("a"))]));

  test.each([
    ["a folder", () => folder(files)],
    ["a zip", () => file(zipSync(files))],
    ["a tar", async () => file(await tar(files))],
  ])("is not read in %s", async (_, make) => {
    const [input, out] = [await make(), join(folder(), "out.csv")];
    await place(input, out);
    expect(ids(out)).toEqual(["a"]);
    await count(input, out);
    expect(readCsv(out)[0].count).toBe("1");
  });

  test("is not given to Spark", async () => {
    expect((await takeInventory([folder(files)], [], 1e6, {})).files).toHaveLength(1);
  });

  test("is cleared away and blocks nobody, but another machine's files are left alone", async () => {
    const out = folder();
    for (const ending of ["lock", "tmp"])
      writeFileSync(temporaryPath(out, ending).replace(`rank-${process.pid}-`, `rank-${NO_PROCESS}-`), "");
    const elsewhere = [`.rainrank-${NO_PROCESS}-0-0.lock`, `.rainrank-${NO_PROCESS}-0-0.tmp`];
    for (const name of elsewhere) writeFileSync(join(out, name), "");
    fs.utimesSync(join(out, elsewhere[0]), 1e9, 1e9);
    await withLock(out, { onWait: () => expect.unreachable() }, async () => {});
    expect(readdirSync(out)).toEqual(elsewhere);
  });
});

describe("two runs into one folder", () => {
  test("that are library calls each write their own file", async () => {
    const out = folder();
    const call = (id) => enrich(file(points(id)), { out: join(out, id), lat: "lat", lon: "lon" });
    await Promise.all([call("a"), call("b")]);
    expect(outputsOf(out)).toEqual({ a: placed("a"), b: placed("b") });
  });

  test("leave the whole of one ranking, and take neither's files for edited", async () => {
    const [out, dry, wet] = [folder(), folder(), folder()];
    const calls = (first, second) => [
      [LIST, DRY, first, "--daily"],
      [LIST, WET, second, "--infer-states"],
    ];
    await Promise.all([...calls(dry, wet), ...calls(out, out), ...calls(out, out)].map((args) => cli(args)));
    expect([outputsOf(dry), outputsOf(wet)]).toContainEqual(outputsOf(out));
  });

  test("take turns across processes", async () => {
    const out = folder();
    let run = null;
    await withLock(out, {}, async () => {
      run = promisify(execFile)(process.execPath, [CLI, LIST, DRY, out]);
      const staged = () => readdirSync(out, { recursive: true }).filter((name) => name.endsWith("new"));
      await vi.waitFor(() => expect(staged()).toHaveLength(4), { timeout: 30_000 });
      writeFileSync(join(out, "ranking.csv"), "written meanwhile");
    });
    expect((await run).stderr).toContain("kept as ranking.kept-1.csv");
  });

  test("can be interrupted while waiting", async () => {
    const [out, stop] = [folder(), new AbortController()];
    const second = () => withLock(out, { signal: stop.signal, onWait: () => stop.abort() }, async () => {});
    await expect(withLock(out, {}, second)).rejects.toThrow("aborted");
    expect(readdirSync(out)).toEqual([]);
  });
});

describe("a replaced file", () => {
  test.each([0o600, 0o664, 0o444])("keeps the mode %d, and is private until then", async (mode) => {
    const out = folder({ a: "old", b: "old" });
    for (const name of ["a", "b"]) fs.chmodSync(join(out, name), mode);
    const decide = (staged) => {
      expect(modeOf(join(staged("a"), ".."))).toBe(0o700);
      return { keep: ["a"] };
    };
    await commit(out, { write: { a: "new", b: "new" }, decide }, undefined);
    expect([modeOf(join(out, "a")), modeOf(join(out, "b"))]).toEqual([mode, mode]);
  });

  test.each([
    ["a file in another folder", "real/old.csv", "real/old.csv"],
    ["a file that is not there yet", "real/new.csv", "real/new.csv"],
    ["a folder that is not there yet", "later/new.csv", "later/new.csv"],
    ["another link", "shortcut/next", "real/far.csv"],
    ["the parent of a linked folder", "shortcut/../new.csv", "real/new.csv"],
  ])("may be a link to %s", async (_, link, target) => {
    const root = folder({ "real/old.csv": "old", "real/deep/x": "" });
    symlinkSync("real/deep", join(root, "shortcut"));
    symlinkSync("../far.csv", join(root, "real/deep/next"));
    symlinkSync(link, join(root, "out.csv"));
    await place(file(points("a")), join(root, "out.csv"));
    expect([fs.readlinkSync(join(root, "out.csv")), ids(join(root, target))]).toEqual([link, ["a"]]);
  });

  test("in OUTPUT may be a link, and an edit behind the link is kept", async () => {
    const [out, site] = [folder(), folder({ "table.csv": "mine" })];
    symlinkSync(join(site, "table.csv"), join(out, "ranking.csv"));
    symlinkSync(relative(out, join(site, "days.csv")), join(out, "daily.csv"));
    expect((await cli([LIST, DRY, out, "--daily"])).stderr).toMatch(/kept as \/.*\/table.kept-1.csv/);
    expect((await cli([LIST, WET, out, "--quiet"])).stderr).toBe("");
    expect(outputsOf(site)).toEqual({
      "table.csv": expect.stringContaining("0.200000"),
      "table.kept-1.csv": "mine",
      "days.csv": expect.stringContaining("0.100000"),
    });
    expect(readdirSync(out)).toEqual(["monthly.csv", "ranking.csv", "ranking.txt", "summary.json"]);
  });

  test.each([
    ["ranking.csv", "form a loop"],
    ["missing/../ranking.csv", "form a loop"],
    ["monthly.csv", "the same file"],
    ["pipe", "a pipe or a device"],
    [DRY, "this input would be overwritten"],
  ])("is refused as a link to %s", async (link, message) => {
    const out = folder();
    execFileSync("mkfifo", [join(out, "pipe")]);
    symlinkSync(link, join(out, "ranking.csv"));
    expect(await cli([LIST, DRY, out])).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(readdirSync(out)).toEqual(["pipe", "ranking.csv"]);
  });
});

describe("an earlier result", () => {
  const SUMS = "time,region,count,sum_v\n";
  const DAILY = "time,region,rainfall\n";

  test.each([
    ["x.csv", `id,${ADDED}\n`, "enrich"],
    ["x.csv", `id,${ADDED},county,rain,rain_3d\n`, "enrich"],
    ["x.csv", `"two\nlines",${"wide,".repeat(5000)}${ADDED}\r\n`, "enrich"],
    ["x.csv", `широта;${ADDED.replaceAll(",", ";")}`, "enrich"],
    ["x.tsv", `id,${ADDED},rain\n`.replaceAll(",", "\t"), "enrich"],
    ["x.csv", `note\n"id,${ADDED}"\n`, undefined],
    ["x.csv", "id,region,region_method\n", undefined],
    ["x.csv", 'time,region,count,"mean_a,b"\n', "aggregate"],
    ["x.csv", '\ufeff"time";"region";"count";"sum_v"\r\n', "aggregate"],
    ["x.csv", "time,region,count,colour\n", undefined],
    ["x.csv", "region,x,y,lag,n,pearson,spearman\n", "correlate"],
    ["ranking.kept-2.csv", "rank;state;highest_month;highest;later\n", "rank"],
    ["daily.csv", "time,region,rainfall,later\n", "rank"],
    ["rain.csv", DAILY, undefined],
  ])("is recognised: example %#", (name, text, kind) => expect(resultKind(file(text, name))).toBe(kind));

  test.each([
    [{ a: points("a"), b: placed("a"), c: SUMS, "out/daily.csv": DAILY }, ["b", "c", "out/daily.csv"]],
    [{ a: gzipSync(points("a")), b: placed("a") }, ["b"]],
    [{ a: "38.5,-98.5\n", b: `0,1,${ADDED}\n` }, ["b"]],
    [{ a: placed("a"), b: placed("b"), c: SUMS }, ["c"]],
    [{ a: placed("a"), "notes.txt": "The lat and lon of each id are in degrees.\n" }, []],
    [{ a: placed("a"), b: `id,day,lat,lon,${ADDED},${ADDED}\n` }, ["b"]],
    [{ "daily.csv": DAILY, "README.md": "Rain", c: SUMS }, ["c"]],
    [{ a: SUMS, b: SUMS }, []],
  ])("is passed over only beside what it may be made from: example %#", (files, results) => {
    const data = folder(files);
    expect(earlierResults([data]).map((path) => relative(data, path))).toEqual(results);
    expect(earlierResults([data, ...results.map((name) => `${data}/./${name}`)])).toEqual([]);
  });

  test("of enrich is not read while it is written, by a rerun, or by aggregate", async () => {
    const data = folder({ "b.csv": points("b") });
    const out = join(data, "results/placed.csv");
    await place(data, out);
    writeFileSync(join(data, "a.csv"), "lat,lon,id,more\n38.5,-98.5,a,1\n");
    expect((await place(data, out)).stderr).not.toContain("warning");
    expect([ids(out), readdirSync(join(data, "results"))]).toEqual([["a", "b"], ["placed.csv"]]);
    fs.rmSync(join(data, "a.csv"));
    expect((await place(data, join(folder(), "x"))).stderr).toMatch(/placed.csv: skipped.*Wrote 1 row /s);
    expect((await count(data, join(folder(), "x"))).stderr).toMatch(/placed.csv: skipped.*Read 1 row:/s);
  });

  test.each([
    ["enrich", place, { jan: placed("jan"), feb: placed("feb") }],
    ["enrich", place, { jan: placed("jan") }],
    ["enrich", place, { jan: SUMS, feb: points("feb") }],
    ["aggregate", count, { jan: placed("jan"), feb: points("feb") }],
  ])("that is data, or another command's, is not replaced by %s", async (_, run, files) => {
    const data = folder(files);
    expect([(await run(data, join(data, "jan"))).status, outputsOf(data)]).toEqual([2, files]);
  });

  test("of enrich is kept if it has rows that the inputs lack", async () => {
    const data = folder({ "jan.csv": placed("feb", "jan"), "feb.csv": points("feb") });
    expect((await place(data, join(data, "jan.csv"))).stderr).toMatch(/kept as .*jan.kept-1.csv/);
    expect(readFileSync(join(data, "jan.kept-1.csv"), "utf8")).toBe(placed("feb", "jan"));
  });
});
