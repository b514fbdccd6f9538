import { join } from "node:path";
import { range } from "d3-array";
import { expect, test } from "vitest";
import { score } from "../../scripts/check-gauge.js";
import { countyTotals, meanTotals } from "../../scripts/nclimdiv.js";
import { realData } from "../../scripts/real-data.js";
import { correlate, rank } from "../../src/index.js";
import { file, rankPaths } from "../support/run.js";

const HCN = ["ghcn/hcn-stations.txt", "ghcn/hcn-rain-1991-2020.tar.gz"].map(realData);
const options = { method: "interpolated", per: "month", years: range(1991, 2021) };

test("the states of 1991-2020 are near nClimDiv's, with Utah first, and Alaska has no estimate", async () => {
  const { ranking } = await rank(...HCN, options);
  const { meanErrorInches, spearman } = score(ranking, meanTotals(1991, 2020));
  expect(meanErrorInches).toBeLessThan(0.1);
  expect(spearman).toBeGreaterThan(0.95);
  expect([ranking[0].name, ranking.find(({ state }) => state === "AK").rank]).toEqual(["Utah", null]);
});

test("so are nearly all counties of the 48 states", async () => {
  const { ranking } = await rank(...HCN, { ...options, regions: "counties" });
  const { stateMonths, meanErrorInches } = score(ranking, countyTotals());
  expect(stateMonths / 12).toBeGreaterThan(3100);
  expect(meanErrorInches).toBeLessThan(0.19);
});

test("the days of a point in Queens go with the flooding complaints of the same day", async () => {
  const queens = file("name,lat,lon\nQueens,40.72,-73.82\n");
  const { out } = await rankPaths(...HCN, "--regions", queens, "--daily", "--years", "2010-2020");
  const { pairs } = await correlate(join(out, "daily.csv"), realData("nyc/flooding-daily.csv"), { lags: [-1, 0] });
  const at = (lag) => pairs.find((pair) => pair.lag === lag).pearson;
  expect(at(0)).toBeGreaterThan(0.55);
  expect(at(-1)).toBeLessThan(0.1);
});
