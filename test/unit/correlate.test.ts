import { join } from "node:path";
import { expect, test } from "vitest";
import { qValues, shiftPValue, standardise } from "../../src/correlate/statistics.js";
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
    pValue: 0.01,
    qValue: expect.closeTo(0.03),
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

test("on independent, autocorrelated series about 5% of p-values fall under 0.05", () => {
  const random = seededRandom("independent");
  const drift = () => {
    let value = 0;
    return standardise(new Float64Array(365).map(() => (value = 0.9 * value + random() - 0.5)));
  };
  const share =
    Array.from({ length: 1000 }, () => shiftPValue(drift(), drift(), random)).filter((p) => p < 0.05).length / 1000;
  expect(share).toBeGreaterThan(0.03);
  expect(share).toBeLessThan(0.075);
});

test("Benjamini-Hochberg never lets a smaller p have a larger q", () => {
  expect(qValues([0.04, 0.01, 0.5, 0.03])).toEqual([0.16 / 3, 0.04, 0.5, 0.16 / 3].map((q) => expect.closeTo(q, 10)));
});
