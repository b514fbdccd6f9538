import { mean, range, sum } from "d3-array";
import { expect, test } from "vitest";
import { scoreRuns } from "../../scripts/check-long-run.js";
import { realData } from "../../scripts/real-data.js";
import { rank } from "../../src/index.js";

test("four statewide years foretell the whole record", () => {
  const { correlation, size, ranksHeld, width } = scoreRuns(4);
  expect(correlation).toBeGreaterThanOrEqual(0.78);
  expect(size).toBeCloseTo(1, 1);
  expect(ranksHeld).toBeGreaterThanOrEqual(0.85);
  expect(width).toBeLessThanOrEqual(22);
});

test("four years of stations foretell their thirty", async () => {
  const run = async (years) =>
    (await rank(realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz"), { years, per: "month" }))
      .ranking;
  const whole = new Map((await run(undefined)).map((row) => [row.state, row]));
  // States share their weather, so one run alone says little about how often an interval holds.
  const short = [];
  for (const first of range(1991, 2019, 4))
    short.push(...(await run(range(first, first + 4))).filter(({ longRun }) => longRun !== null));
  expect(short.length).toBeGreaterThan(330);
  const size = sum(short, ({ longRun }) => longRun) / sum(short, ({ state }) => whole.get(state).difference);
  expect(Math.abs(size - 1)).toBeLessThan(0.15);
  expect(
    mean(
      short,
      ({ state, rankLow, rankHigh }) => rankLow <= whole.get(state).rank && whole.get(state).rank <= rankHigh,
    ),
  ).toBeGreaterThan(0.75);
});
