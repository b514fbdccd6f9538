import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { score } from "../../scripts/check-gauge.js";
import { hideEachTag } from "../../scripts/check-inference.js";
import { totalsOf2022 } from "../../scripts/nclimdiv.js";
import { realData } from "../../scripts/real-data.js";
import { isNamedBuoy } from "../../src/geo/place.js";
import { inferStates, rank } from "../../src/index.js";
import { cli, folder, rankPaths, readCsv } from "../support/run.js";

const LIST = realData("stations/isd-history.csv");
const YEAR_2022 = realData("gsod/2022-us.tar.gz");

test.each([
  ["2022", "2022-us.tar.gz", 957_138],
  ["1972", "1972-us.txt.gz", 150_247],
])("%s ranks as the reference does, to the last digit", async (year, name, rows) => {
  const run = await rankPaths(LIST, realData(`gsod/${name}`), "--strict");
  const expected = readCsv(realData(`expected/ranking-${year}.csv`));
  expect(run.csv("ranking.csv")).toMatchObject(expected);
  expect([run.summary().rowsRead, Object.values(run.summary().rows).reduce((a, b) => a + b)]).toEqual([rows, rows]);
});

test("all 712 untagged stations are audited, and the hard cases hold", async () => {
  const out = folder();
  await cli(["stations", LIST, out]);
  const audit = readCsv(join(out, "audit.csv"));
  expect(audit).toHaveLength(712);
  const cases = readCsv(realData("expected/station-cases.csv"));
  expect(cases).toHaveLength(20);
  for (const { usaf, wban, name, accepted } of cases) {
    expect(accepted.split("|"), name).toContain(
      audit.find((row) => row.usaf === usaf && row.wban === wban).state || "none",
    );
  }
});

test("at least 99.3% of hidden tags come back, buoys apart", async () => {
  const trials = (await hideEachTag(LIST)).filter(({ station }) => !isNamedBuoy(station.name));
  expect(trials.length).toBeGreaterThan(6000);
  expect(
    trials.filter(({ station, placement }) => station.state === placement.state).length / trials.length,
  ).toBeGreaterThanOrEqual(0.993);
});

test.each(["isd-history-2017.txt", "ish-history-2012.csv"])("the older list %s is read in degrees", async (name) => {
  const list = realData(`stations/${name}`);
  const { decisions, contradictions, warnings } = await inferStates(list, { strict: true });
  expect(warnings).toEqual([]);
  expect(decisions.filter(({ method }) => method === "polygon").length).toBeGreaterThan(10);
  expect(contradictions.length).toBeLessThan(700);
  expect((await rank(list, realData("gsod/op"))).rows.used).toBe((await rank(LIST, realData("gsod/op"))).rows.used);
});

test("the gauge method meets its targets against nClimDiv", async () => {
  const { ranking } = await rank(LIST, YEAR_2022, { method: "gauge", per: "month" });
  const { stateMonths, meanErrorInches, totalRatio, spearman } = score(ranking, totalsOf2022());
  expect(stateMonths).toBe(600);
  expect(meanErrorInches).toBeLessThanOrEqual(0.31);
  expect(Math.abs(totalRatio - 1)).toBeLessThanOrEqual(0.05);
  expect(spearman).toBeGreaterThanOrEqual(0.87);
});

test("Midland's years without rain are dropped", async () => {
  const { droppedGauges } = await rank(LIST, realData("gsod/op"), { method: "gauge" });
  expect(droppedGauges.filter(({ usaf, reason }) => usaf === "722324" && reason.includes("no rain"))).toHaveLength(3);
});

test("the 2022 report is under 2 MB", async () => {
  const { out } = await rankPaths(LIST, YEAR_2022, "--infer-states", "--html");
  expect(readFileSync(join(out, "report.html")).length).toBeLessThan(2_000_000);
});
