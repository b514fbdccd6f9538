import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { range, sum } from "d3-array";
import { expect, test } from "vitest";
import { score } from "../../scripts/check-gauge.js";
import { meanTotals } from "../../scripts/nclimdiv.js";
import { realData } from "../../scripts/real-data.js";
import { rank } from "../../src/index.js";
import { folder, rankPaths, readCsv } from "../support/run.js";

const LIST = realData("ghcn/ghcnd-stations-rebuilt.txt.gz");
const HCN = [realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz")];

test("thirty years of the HCN rank as the reference does, to the last digit", async () => {
  const run = await rankPaths(...HCN, "--method", "standard", "--strict");
  expect(run.csv("ranking.csv")).toMatchObject(readCsv(realData("expected/ranking-hcn-1991-2020.csv")));
  expect(run.stderr).not.toContain("warning");
});

test.each([
  [2006, 2009, 0.18, 0.95],
  [1991, 2020, 0.145, 0.88],
])("the default for %i-%i is close to nClimDiv", async (first, last, mostError, leastSpearman) => {
  const { ranking } = await rank(...HCN, { per: "month", years: range(first, last + 1) });
  const { stateMonths, meanErrorInches, spearman } = score(ranking, meanTotals(first, last));
  expect(stateMonths).toBe(576);
  expect(meanErrorInches).toBeLessThanOrEqual(mostError);
  expect(spearman).toBeGreaterThanOrEqual(leastSpearman);
});

test("the volunteers around Winona change the yearly total by under 3%", async () => {
  const all = realData("ghcn/by_station/winona");
  const others = readdirSync(all).filter((name) => !name.startsWith("US1"));
  const totals = async (path) => {
    const { ranking } = await rank(LIST, path, { per: "month", years: range(2012, 2022) });
    return ["MN", "WI"].map((code) =>
      sum(ranking.find(({ state }) => state === code).months, ({ average }) => average),
    );
  };
  const without = await totals(folder(Object.fromEntries(others.map((name) => [name, readFileSync(join(all, name))]))));
  for (const [i, total] of (await totals(all)).entries()) expect(Math.abs(total / without[i] - 1)).toBeLessThan(0.03);
});

test("Death Valley's 2021 is the same in three forms", async () => {
  const months = async (name) =>
    (await rank(LIST, realData(`ghcn/${name}`), { per: "month", years: [2021], strict: true })).ranking[0].months.map(
      ({ average }) => average,
    );
  const expected = await months("dly/USC00042319.dly.gz");
  expect(expected).toHaveLength(12);
  expect(await months("by_station/USC00042319.csv.gz")).toEqual(expected);
  expect(await months("exports/inches-death-valley-2021.csv")).toEqual(
    expected.map((inches) => expect.closeTo(inches, 1.7)),
  );
});

test.each([
  ["access-excerpt.csv", "as tenths of a millimetre"],
  ["mm-virginia.csv", "as millimetres"],
  ["tenths-seattle-2014.csv", "as tenths of a millimetre"],
  ["monthly-mesa.csv", "monthly or yearly totals"],
])("the export %s is told by its content", async (name, words) => {
  expect((await rankPaths(LIST, realData(`ghcn/exports/${name}`), "--strict")).stderr).toContain(words);
});
