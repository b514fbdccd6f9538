import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { fixedRow } from "../../scripts/synthetic/gsod-text.js";
import {
  fixed,
  lines,
  list,
  NOAA_HEADER,
  noaaCsv,
  noaaRow,
  reading,
  station,
  tar,
  wholeYear,
} from "../support/data.js";
import { CLI, cli, FIXTURES, folder, outputsOf, rankFiles, rankPaths } from "../support/run.js";

const LIST = list(station("700001", "KS"));
const YEAR = wholeYear("700001", 2006, ({ day }) => `0.${day + 10}G`);
const row = (date, rain) => fixedRow(reading("700001", date, rain));

function expectOneLine(run, status, message) {
  expect(run).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^error: [^\n]+\n$/) });
  expect(run.stderr).toMatch(message);
}

describe("a malformed row", () => {
  test.each([
    [row("2007-02-29", "0.10G"), '"20070229" is not a possible date'],
    [row("2007-13-01", "0.10G"), "not a possible date"],
    [row("2007-01-01", "-0.10G"), "is negative"],
    [row("2007-01-01", "x.10G"), "is not a number"],
    [row("2007-01-01", "0.10Z"), 'the flag "Z"'],
    [row("2007-01-01", "0.16G").slice(0, 122), "cut off"],
    [row("2007-01-01", "0.16G").slice(0, 135), "cut off"],
  ])("%s is skipped, counted and shown", async (bad, problem) => {
    const text = `${fixed(YEAR.slice(0, 9))}${bad}\n${fixed(YEAR.slice(9))}`;
    const run = await rankFiles(LIST, text);
    expect(run.stderr).toMatch(new RegExp(`2006.txt, line 11: .*${problem}`));
    expect(run.summary()).toMatchObject({ rowsRead: 366, rows: { used: 365, malformed: 1 } });
    expectOneLine(await rankFiles(LIST, text, "--strict"), 1, /2006.txt, line 11: .*--strict/);
  });

  test.each([
    [noaaRow(YEAR[0]).slice(0, -18), "cut off"],
    [noaaRow(YEAR[0]).slice(0, -3), "cut off"],
    [noaaRow(YEAR[0]).replace("70000199999", "7.00002E+10"), "a spreadsheet has rounded the station id"],
    [noaaRow(YEAR[0]).repeat(2), "fields where 7 are expected"],
  ])("%s is malformed CSV", async (bad, problem) => {
    expect((await rankFiles(LIST, `${noaaCsv(YEAR)}${bad}`)).stderr).toMatch(new RegExp(`line 367: .*${problem}`));
  });

  test.each([
    [10, 20, 0],
    [11, 209, 0],
    [11, 208, 1],
  ])("%i of them beside %i good rows give status %i", async (bad, good, status) => {
    const run = await rankFiles(LIST, fixed(YEAR.slice(0, good)) + lines(Array(bad).fill("700001 99999  2007")));
    expect(run.status).toBe(status);
    expect(run.stderr).toMatch(status ? "too many to skip" : /Skipped \d more malformed rows/);
  });

  test("in a station list costs no later row", async () => {
    const run = await rankFiles(LIST.replace("\n", '\n"700000","99999","CUT OF\n'), fixed(YEAR));
    expect(run.stderr).toContain("stations.csv, line 2: the row has 3 fields where 10 are expected");
    expect(run.summary().rows.used).toBe(365);
  });
});

describe("dates that do not settle day against month", () => {
  const dated = (...dates) =>
    lines([NOAA_HEADER, ...dates.map((date) => noaaRow(YEAR[0]).replace("2006-01-01", date))]);

  test("are refused, until --date-order settles them", async () => {
    expectOneLine(await rankFiles(LIST, dated("1/1/2006", "1/2/2006")), 1, /line 3: .*"1\/2\/2006".*--date-order/);
    expect((await rankFiles(LIST, dated("1/2/2006"), "--date-order", "dmy")).csv("monthly.csv")[0].month).toBe("2");
  });

  test("are refused when they point both ways", async () => {
    expectOneLine(
      await rankFiles(LIST, dated("13/1/2006", "1/14/2006")),
      1,
      "some dates have the month first and some the day",
    );
  });
});

describe("an archive", () => {
  const text = Buffer.from(fixed(YEAR));
  const flipped = (bytes, at) =>
    Buffer.from(bytes).fill(
      bytes.at(at) ^ 1,
      (at + bytes.length) % bytes.length,
      ((at + bytes.length) % bytes.length) + 1,
    );

  test.each(
    Object.entries({
      "a cut gzip": () => gzipSync(text).subarray(0, -20),
      "a gzip with a wrong checksum": () => flipped(gzipSync(text), -6),
      "a large gzip of something else, with a wrong checksum": () =>
        flipped(gzipSync("no rain\n".repeat(50_000), { level: 0 }), -6),
      "a tar cut in a member": async () => (await tar({ a: text })).subarray(0, 20_000),
      "a tar cut between members": async () => (await tar({ a: text })).subarray(0, -1024),
      "a cut tar.gz": async () => gzipSync(await tar({ a: text, b: text }), { level: 0 }).subarray(0, 90_000),
      "a tar.gz with a wrong checksum": async () =>
        flipped(gzipSync(await tar({ a: text, b: text }), { level: 0 }), -6),
      "a cut gzip in a tar": () => tar({ "a.gz": gzipSync(text).subarray(0, -20) }),
      "a cut zip": () => zipSync({ a: text }).subarray(0, -30),
      "a zip with a wrong checksum": () => flipped(zipSync({ a: text }, { level: 0 }), 1000),
    }),
  )("that is %s always fails", async (_, make) => {
    expectOneLine(
      await rankFiles(LIST, { good: text, "year.dat": await make() }, "--threads", "2"),
      1,
      /year.dat.*truncated or corrupt/,
    );
  });

  test("that is nested too deep is refused", async () => {
    expectOneLine(
      await rankFiles(
        LIST,
        Array(9)
          .fill(0)
          .reduce((bytes) => gzipSync(bytes), text),
      ),
      1,
      "nested over 8 deep",
    );
  });

  test("that expands too far is refused", async () => {
    expectOneLine(
      await rankFiles(LIST, gzipSync(Buffer.concat(Array(200).fill(gzipSync(Buffer.alloc(1 << 20)))))),
      1,
      "expands over 500-fold",
    );
  });
});

describe("a wrong call or input gets one line", () => {
  test("a line over the limit", async () => {
    expectOneLine(
      await rankFiles(LIST, fixed(YEAR) + "x".repeat(2 << 20)),
      1,
      "line 367: this line is over the limit of 1 MB",
    );
  });

  test.each([
    ["swapped arguments", () => [FIXTURES[1], FIXTURES[0]], "The order is LOCATIONS, then RECORDINGS"],
    ["a list as recordings", () => [FIXTURES[0], FIXTURES[0]], "it is a station list"],
    ["a missing path", () => [FIXTURES[0], "nowhere"], "nowhere: cannot read it: no such file"],
    ["an empty folder", () => [folder(), FIXTURES[1]], "holds no files"],
    [
      "a list without states",
      () => [folder({ a: "USAF,WBAN,CTRY\n1,2,US\n" }), FIXTURES[1]],
      "line 1: the station list has no STATE column",
    ],
    ["a year without data", () => [...FIXTURES, "--years", "1999"], "No US reading is from 1999"],
    [
      "boundaries that are no GeoJSON",
      () => [...FIXTURES, "--boundaries", join(folder({ b: "{oops" }), "b")],
      "not valid JSON",
    ],
  ])("%s", async (_, args, message) => {
    const run = await rankPaths(...args());
    expectOneLine(run, 1, message);
    expect(existsSync(run.out)).toBe(false);
  });

  test.each([
    [["--units", "cm"], "in, mm"],
    [["--years", "2009-2006"], "a range such as"],
    [["--threads", "0"], "from 1 to"],
    [["--max-distance", "-1"], "0 or more"],
    [["--infer-state"], "Did you mean --infer-states?"],
    [["--master", "local"], "Add --engine spark"],
    [["extra"], "too many arguments"],
  ])("%j", async (flags, message) => expectOneLine(await rankPaths(...FIXTURES, ...flags), 2, message));
});

describe("OUTPUT", () => {
  test("loses our stale files on a rerun, and nobody else's", async () => {
    const { out } = await rankPaths(...FIXTURES, "--infer-states", "--html", "--method", "gauge");
    writeFileSync(join(out, "daily.csv"), "my own diary\n");
    mkdirSync(join(out, ".rainrank-4194303.tmp"));
    await cli([...FIXTURES, out]);
    expect(readdirSync(out).sort()).toEqual(["daily.csv", "monthly.csv", "ranking.csv", "ranking.txt", "summary.json"]);
  });

  test("is untouched by a failed, an interrupted or an out-of-space run", async () => {
    const { out } = await rankFiles(LIST, fixed(YEAR), "--infer-states");
    const before = outputsOf(out);
    expect((await cli([FIXTURES[0], folder({ a: "junk" }), out])).status).toBe(1);

    const interrupt = new AbortController();
    setImmediate(() => interrupt.abort());
    expectOneLine(await cli([...FIXTURES, out], { signal: interrupt.signal }), 130, "Interrupted");

    // A limit on file size fails a write partway, as a full disk does.
    const full = spawnSync(
      "bash",
      ["-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "bash", process.execPath, CLI, ...FIXTURES, out],
      { encoding: "utf8" },
    );
    expectOneLine(full, 1, "cannot write here");
    expect(outputsOf(out)).toEqual(before);
  });

  test("cannot be a file", async () => {
    expectOneLine(await cli([...FIXTURES, join(folder({ out: "x" }), "out")]), 1, "out is a file, not a folder");
  });

  test("is written though the pipe is closed", async () => {
    const out = folder();
    const child = spawn(process.execPath, [CLI, ...FIXTURES, out]);
    child.stdout.destroy();
    child.stderr.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
    expect(readdirSync(out)).toContain("ranking.csv");
  });

  test("is reached with far more files than may be open", () => {
    const files = Object.fromEntries(
      YEAR.map((day, i) => [
        `${i % 7}/${i}`,
        i % 2 ? fixed(day) : i % 4 ? gzipSync(fixed(day)) : zipSync({ a: Buffer.from(fixed(day)) }),
      ]),
    );
    const run = spawnSync("bash", [
      "-c",
      'ulimit -n 64; exec "$@"',
      "bash",
      process.execPath,
      CLI,
      folder({ a: LIST }),
      folder(files),
      folder(),
      "--threads",
      "2",
    ]);
    expect(String(run.stderr)).toContain("365 used");
  });

  test("holds names as text, and the terminal gets no control character", async () => {
    const names = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "BELL\x07\x1b[2J"];
    const stations = list(station("700001", "KS"), ...names.map((name, i) => station(`80000${i}`, "", { name })));
    const run = await rankFiles(
      stations,
      { a: `${fixed(YEAR)}${row("2007-01-01", "\x1b[2JG")}\n`, "b\x1b[2J": "junk" },
      "--infer-states",
    );
    expect(run.csv("audit.csv").map(({ name }) => name)).toEqual([
      "'=1+1",
      "'+A1",
      "'-2+3",
      "'@SUM(A1)",
      "BELL\ufffd\ufffd[2J",
    ]);
    expect(run.csv("audit.csv")[0].lon).toBe("-98.5");
    expect(run.stderr).toContain("b\ufffd[2J: skipped");
    expect(run.stderr).not.toContain("\x1b");
  });
});
