import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { qValues } from "../../src/correlate/statistics.js";
import { correlate } from "../../src/index.js";
import { seededRandom } from "../../src/random.js";
import { lines } from "../support/data.js";
import { cli, file, folder, readCsv } from "../support/run.js";

const day = (i) => new Date(Date.UTC(2020, 0, 1 + i)).toISOString().slice(0, 10);
const series = (header, values, from = 0) =>
  file(lines([header, ...values.flatMap((value, i) => (value === undefined ? [] : `${day(from + i)},${value}`))]));

test("Pearson and Spearman have their textbook values, with mean ranks for ties", async () => {
  const out = join(folder(), "pairs.csv");
  const run = await cli([
    "correlate",
    series("date,a", [1, 2, 2, 4, 10]),
    series("day,b", [2, 1, 4, 4, 5]),
    "--out",
    out,
  ]);
  // Sums of products about the means: 17.2 / sqrt(52.8 * 10.8), and of the ranks 7.25 / 9.5.
  expect(readCsv(out)).toMatchObject([
    { region: "all", x: "a", y: "b", lag: "0", n: "5", pearson: "0.720277", spearman: "0.763158" },
  ]);
  expect(run.stdout).toMatch(/all +a +b +0 +5 +0.7203 +0.7632/);
});

test("a positive lag has the second series follow the first, and the strongest pair comes first", async () => {
  const rain = Array.from({ length: 100 }, seededRandom("rain"));
  const { pairs } = await correlate(series("date,rain", rain), series("date,floods", rain, 2), { lags: [0, 2, -2] });
  expect(pairs[0]).toMatchObject({
    lag: 2,
    n: 100,
    pearson: expect.closeTo(1),
    qValue: expect.closeTo(0, 20),
  });
});

test("inside an aggregate's span an absent period is zero for counts and sums, and missing for the rest", async () => {
  const events = series(
    "time,region,count,sum_v,mean_v",
    ["KS,1,2,2", undefined, "KS,2,6,3", "TX,1,1,1", "KS,4,4,1", "KS,1,9,9", "KS,3,3,1"],
    1,
  );
  const { pairs } = await correlate(series("date,rain", [5, 1, 0, 2, 0, 4, 1, 3, 9, 9]), events);
  const kansas = Object.fromEntries(pairs.filter(({ region }) => region === "KS").map((pair) => [pair.y, pair]));
  expect(kansas).toMatchObject({ count: { n: 7, pearson: expect.closeTo(1) }, sum_v: { n: 7 }, mean_v: { n: 5 } });
  expect(pairs.at(-1)).toMatchObject({
    region: "TX",
    y: "mean_v",
    n: 1,
    pearson: null,
    note: expect.stringContaining("too short"),
  });
});

test("regions match by name", async () => {
  const table = (regions) =>
    file(
      lines([
        "time,region,v",
        ...regions.flatMap((region) => [3, 1, 4, 1, 5].map((v, i) => `2020-W0${i + 1},${region},${v}`)),
      ]),
    );
  const { pairs, warnings, resolution } = await correlate(table(["KS", "TX"]), table(["TX", "OK"]));
  expect([resolution, pairs.map(({ region }) => region), warnings.length]).toEqual(["week", ["TX"], 2]);
  await expect(correlate(table(["KS"]), table(["10001"]))).rejects.toThrow("The regions do not overlap");
});

test("a constant series gives a note, never NaN", async () => {
  const out = join(folder(), "pairs.csv");
  await cli(["correlate", series("date,a", Array(9).fill(0.1)), series("date,b", [1, 2, 3, 4, 5, 6, 7]), "--out", out]);
  expect(readCsv(out)).toMatchObject([
    { n: "7", pearson: "", spearman: "", p_value: "", q_value: "", note: "a is constant" },
  ]);
});

test.each([
  ["time,b\n2020-01,1\n2020-02,2\n", "by day and .* by month"],
  ["date,b\n1999-01-01,1\n", "do not overlap in time"],
  ["start,end,b\n2020-01-01,2020-01-02,1\n", '"start" and "end" all hold dates. Name the date column with --time-b'],

  ["id,b\n1,2\n", "found no column of dates"],
  ["date,b\n2020-01-01,1\n2020-01-01,2\n", "line 3: this is a second row"],
  ["date,b\n2020-01-01,x\n", "no column of numbers"],
])("%j is refused", async (content, message) => {
  await expect(correlate(series("date,a", [1, 2, 3]), file(content))).rejects.toThrow(new RegExp(message));
});

test("the date column can be named, and its spelling may differ", async () => {
  const other = file(lines(["made,when,b", ...[13, 14, 15, 16, 17].map((d) => `2001-01-01,${d}/01/2020,${d * d}`)]));
  expect((await correlate(series("date,a", [1, 2, 3, 4, 5], 12), other, { timeB: "when" })).pairs).toMatchObject([
    { n: 5, spearman: expect.closeTo(1) },
  ]);
});

test("Benjamini-Hochberg never lets a smaller p have a larger q", () => {
  expect(qValues([0.04, 0.01, 0.5, 0.03])).toEqual([0.16 / 3, 0.04, 0.5, 0.16 / 3].map((q) => expect.closeTo(q, 10)));
});

const RAIN = Array.from({ length: 90 }, seededRandom("rain")).map((value) => Math.round(20 * value ** 3));
const NOISE = Array.from({ length: 90 }, seededRandom("noise")).map((value) => Math.round(3 * value));
const run = async (a, b, ...flags) => {
  const out = join(folder(), "pairs.csv");
  return { out, ...(await cli(["correlate", a, b, "--out", out, ...flags])) };
};

test("the evidence orders what is printed, and identical columns are shown once but stay in the file", async () => {
  const busy = RAIN.map((rain, i) => `${day(i)},busy,${rain + 5 * NOISE[i]},${rain + 5 * NOISE[i]}`);
  const tiny = RAIN.slice(0, 5).map((rain, i) => `${day(i)},tiny,${rain + NOISE[i] / 9},${rain + NOISE[i] / 9}`);
  const { stdout, out } = await run(
    series("date,rain", RAIN),
    file(lines(["date,region,v,copy", ...busy, ...tiny])),
    "--pool",
  );
  expect(
    readCsv(out)
      .map(({ region, y }) => `${region} ${y}`)
      .slice(0, 2),
  ).toEqual(["tiny v", "tiny copy"]);
  expect(stdout.match(/^(?:busy|tiny).*/gm).map((line) => line.split(/ +/, 3).join())).toEqual([
    "busy,rain,v",
    "tiny,rain,v",
  ]);
  expect(stdout).toMatch(
    /^pooled +rain +v +0 +95 .*Found 2 links.*rain and v across all regions rise and fall together/ms,
  );
});

test("a long gap in a busy series is warned of, but quiet weekends are not", async () => {
  const counts = (isAbsent) =>
    series(
      "time,region,count",
      RAIN.map((rain, i) => (isAbsent(i) ? undefined : `all,${30 + rain}`)),
    );
  const [rain, gappy] = [series("date,rain", RAIN), counts((i) => i >= 20 && i < 40)];
  expect((await correlate(rain, gappy)).warnings).toEqual([
    expect.stringMatching(/20 days in a row, from 2020-01-21.*--absent missing/),
  ]);
  expect(await correlate(rain, gappy, { absent: "missing" })).toMatchObject({
    pairs: [{ n: 70, pearson: expect.closeTo(1) }],
    warnings: [],
  });
  expect(
    (
      await correlate(
        rain,
        counts((i) => i % 7 > 4),
      )
    ).warnings,
  ).toEqual([]);
});

test.each([
  ["month", (i) => `2020-0${i + 1}-01`],
  ["month", (i) => new Date(Date.UTC(2020, i + 1, 0)).toISOString()],
  ["week", (i) => day(7 * i)],
  ["year", (i) => `${2020 + i}-01-01`],
])("dates a %s apart have that resolution", async (resolution, dateOf) => {
  const table = file(lines(["date,v", ...RAIN.slice(0, 6).map((rain, i) => `${dateOf(i)},${rain}`)]));
  expect((await correlate(table, table)).resolution).toBe(resolution);
});

test("a neighbouring lag that fits much better is hinted at", async () => {
  const [late, floods] = [
    series("date,rain", RAIN, 1),
    series(
      "date,floods",
      RAIN.map((rain, i) => rain + NOISE[i]),
    ),
  ];
  expect((await run(late, floods, "--lags", "0,1")).stderr).toMatch(/At lag -1.*Pearson 0\.9\d\. Try --lags=-1,0,1\./);
  expect((await run(late, floods, "--lags=-1,0,1")).stderr).not.toContain("warning");
});

test("the page replaces its own last copy, and keeps anyone else's", async () => {
  const [rain, into] = [series("date,rain", RAIN), folder({ "pairs.html": "mine" })];
  const again = () => cli(["correlate", rain, rain, "--out", join(into, "pairs.csv"), "--html"]);
  await again();
  expect((await again()).stderr).not.toContain("warning");
  expect([readdirSync(into), readFileSync(join(into, "pairs.kept-1.html"), "utf8")]).toEqual([
    ["pairs.csv", "pairs.html", "pairs.kept-1.html"],
    "mine",
  ]);
});
