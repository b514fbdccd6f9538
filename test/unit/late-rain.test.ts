import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { correlate } from "../../src/index.js";
import { seededRandom } from "../../src/random.js";
import { lines } from "../support/data.js";
import { cli, FIXTURES, file, rankPaths } from "../support/run.js";

const random = seededRandom("late rain");
const RAIN = Array.from({ length: 700 }, () => random() ** 4);
const FLOODS = RAIN.map((rain) => rain + 0.3 * random());
const ADVICE = /7 in the morning.*UTC.*rank --method interpolated --daily, or enrich --rain/;

function table(header, values, hours = 24) {
  const time = (i) => new Date(Date.UTC(2020, 0, 1, hours * i)).toISOString().slice(0, hours < 24 ? 16 : 10);
  return file(lines([`date,${header}`, ...values.map((value, i) => `${time(i)},${value}`)]));
}
/** As a gauge books it, with this share of each day on the next date. */
const booked = (share) => RAIN.map((rain, i) => (1 - share) * rain + share * (RAIN[i - 1] ?? 0));
async function advice(...args) {
  const { notes, warnings } = await correlate(...args);
  return [...notes, ...warnings].filter((text) => ADVICE.test(text));
}
const floods = () => table("floods", FLOODS);

test.each([
  ["rainfall", 0.7, [0]],
  ["PRCP", 0.4, [0]],
  ["mean_precip_mm", 1, [-1, 0, 1]],
  ["DailyRain (in)", 0.7, [3]],
])("%s, with a share of %d booked late, is explained in either file", async (name, share, lags) => {
  const rain = table(name, booked(share));
  expect(await advice(rain, floods(), { lags })).toEqual([expect.stringContaining("at lag -1)")]);
  expect(await advice(floods(), rain, { lags })).toEqual([expect.stringContaining(`${name} seems to follow floods`)]);
});

test("the command prints it", async () => {
  expect((await cli(["correlate", table("rain", booked(0.7)), floods(), "--out", `${file("")}.csv`])).stderr).toMatch(
    ADVICE,
  );
});

test.each([
  ["another column", "trains", booked(0.7)],
  ["a sum over days", "rain_3d", booked(0.7)],
  ["the calendar days of enrich", "rain,rain_gauges", booked(0.7).map((rain) => `${rain},5`)],
  ["rain on its own day", "rain", RAIN],
  ["a small share", "rain", booked(0.2)],
  ["rain that comes first", "rain", RAIN.slice(1)],
  ["both neighbouring days alike", "rain", booked(0.5).map((rain, i) => rain + 0.5 * (RAIN[i + 1] ?? 0))],
  ["no link", "rain", RAIN.toReversed()],
])("nothing is said of mornings for %s", async (_, header, values) => {
  const rain = table(header, values);
  expect([await advice(rain, floods()), await advice(floods(), rain)]).toEqual([[], []]);
});

test("beside the rain of enrich, only the input's own is in doubt", async () => {
  const both = table(
    "rain,rain_added,rain_gauges",
    booked(0.7).map((rain) => `${rain},${rain},5`),
  );
  expect(await advice(both, floods(), { x: ["rain"] })).toHaveLength(1);
  expect(await advice(both, floods(), { x: ["rain_added"] })).toEqual([]);
});

test.each([
  ["standard", true],
  ["interpolated", false],
])("the daily.csv of the %s method is in doubt: %s", async (method, isInDoubt) => {
  const daily = join((await rankPaths(...FIXTURES, "--method", method)).out, "daily.csv");
  copyFileSync(table("rainfall", booked(0.7)), daily);
  expect(await advice(daily, floods())).toHaveLength(isInDoubt ? 1 : 0);
});

test.each([1, 7 * 24])("nor for periods of %i hours", async (hours) => {
  expect(await advice(table("rain", booked(1), hours), table("floods", FLOODS, hours))).toEqual([]);
});
