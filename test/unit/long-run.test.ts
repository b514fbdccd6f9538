import { mean, range } from "d3-array";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/random.js";
import { longRuns } from "../../src/ranking/long-run.js";
import { fixed, list, station, wholeYear } from "../support/data.js";
import { rankFiles } from "../support/run.js";

const STATES = { KS: 0, OK: 0, NE: 0.6 };
const LIST = list(...Object.keys(STATES).map((state, i) => station(`70000${i}`, state, { lat: "", lon: "" })));

/** Kansas and Oklahoma have an even climate and Nebraska a wet summer. Each month also has weather of its own. */
function recordings(years, weather = 0.3) {
  const random = seededRandom("weather");
  const stationYear = (swing, i, year) => {
    const months = Array.from(
      { length: 12 },
      (_, month) => 1 - (swing / 2) * Math.cos((month * Math.PI) / 6) + weather * (random() - 0.5),
    );
    return wholeYear(`70000${i}`, year, ({ month }) => `${months[month - 1].toFixed(2)}G`);
  };
  return fixed(...Object.values(STATES).flatMap((swing, i) => years(i).map((year) => stationYear(swing, i, year))));
}

const FOUR = [2006, 2007, 2008, 2009];
const rowOf = (run, code) => run.csv("ranking.csv").find(({ state }) => state === code);

test.each(["standard", "monthly-total", "gauge"])(
  "by the %s method, the long run shrinks weather and keeps climate",
  async (method) => {
    const run = await rankFiles(
      LIST,
      recordings(() => FOUR),
      "--method",
      method,
      "--per",
      "month",
    );
    const [even, seasonal] = [rowOf(run, "KS"), rowOf(run, "NE")];
    expect(Number(even.long_run)).toBeLessThan(0.85 * even.difference);
    expect([seasonal.long_run_low < 18.6, seasonal.long_run_high > 18.6]).toEqual([true, true]);
    expect([even, seasonal]).toMatchObject([
      { years: "4", rank_low: "1", rank_high: "2" },
      { rank_low: "3", rank_high: "3" },
    ]);
    expect(run.stdout).toMatch(/any of 2 states could be first.*: (KS, OK|OK, KS)\.\n$/);
  },
);

test("years that are all alike leave the difference as it is", async () => {
  const { difference, long_run, long_run_low, long_run_high } = rowOf(
    await rankFiles(
      LIST,
      recordings(() => FOUR, 0),
    ),
    "NE",
  );
  expect([long_run, long_run_low, long_run_high]).toEqual([difference, difference, difference]);
});

test("two years are weather, and cannot be sorted by the long run", async () => {
  const run = await rankFiles(
    LIST,
    recordings(() => [2006, 2007]),
    "--sort",
    "long-run",
  );
  expect(rowOf(run, "NE")).toMatchObject({ rank: "3", years: "2", long_run: "", rank_low: "" });
  expect([run.stdout, run.stderr]).toEqual([
    expect.stringContaining("weather of 2006-2007, not the climate"),
    expect.stringContaining("order is by difference"),
  ]);
});

test("--sort long-run orders by it, and lists a state with too few years last", async () => {
  const run = await rankFiles(
    LIST,
    recordings((i) => (i === 0 ? [2006] : FOUR)),
    "--sort",
    "long-run",
  );
  expect(run.csv("ranking.csv")).toMatchObject([
    { state: "OK" },
    { state: "NE" },
    { state: "KS", rank: "", note: expect.stringContaining("3 years") },
  ]);
});

test.each(["standard", "monthly-total", "gauge"])(
  "each year of yearly.csv is what that year gives alone (%s)",
  async (method) => {
    const run = (...flags) =>
      rankFiles(
        LIST,
        recordings(() => FOUR),
        "--method",
        method,
        "--units",
        "mm",
        ...flags,
      );
    const leapYear = (await run("--yearly")).csv("yearly.csv").filter(({ year }) => year === "2008");
    expect(leapYear).toHaveLength(36);
    expect(leapYear).toMatchObject((await run("--years", "2008")).csv("monthly.csv"));
  },
);

test("the interval holds the true difference for nine states in ten", () => {
  const random = seededRandom("coverage");
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const states = range(600).map((i) => {
    const climate = range(12).map(() => 10 + normal());
    const years = range(20).map(() => climate.map((rain) => rain + normal()));
    const means = range(12).map((month) => mean(years, (year) => year[month]));
    return { state: `S${i}`, means, years, truth: Math.max(...climate) - Math.min(...climate) };
  });
  const found = longRuns(states, Array(12).fill(1));
  const held = mean(states, ({ state, truth }) =>
    Number(found.get(state).low <= truth && truth <= found.get(state).high),
  );
  // Chance moves this share by about 0.012.
  expect(held).toBeGreaterThan(0.86);
  expect(held).toBeLessThan(0.94);
});
