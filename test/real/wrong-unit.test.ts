import { beforeAll, expect, test } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { withEngine } from "../../src/jobs/engine.js";
import { readInputs } from "../../src/jobs/rank/inputs.js";
import { implausibleRain } from "../../src/jobs/rank/unit-check.js";
import { amountOf, isMeasured, packDay, Quality } from "../../src/recordings/day.js";
import { MOST_IN_A_DAY, UNIT_SIZES } from "../../src/recordings/units.js";

async function gaugesOf(list, recordings) {
  const [path, options] = [realData(recordings), { regions: "stations" }];
  const { recorded } = await withEngine([path], options, (engine) => readInputs(realData(list), path, engine, options));
  return recorded.map((record) => ({ record, site: record.station }));
}

const readAs = (unit) => [{ assumed: { unit }, rows: 1, counts: {} }];
const QUARTERS = [0, 91, 182, 274, 366];

let hcn = [];
beforeAll(async () => {
  hcn = await gaugesOf("ghcn/hcn-stations.txt", "ghcn/hcn-rain-1991-2020.tar.gz");
}, 120_000);

test("real gauges get no warning, even as a table", async () => {
  const others = [
    await gaugesOf("stations/isd-history.csv", "gsod/2022-us.tar.gz"),
    await gaugesOf("ghcn/ghcnd-stations-rebuilt.txt.gz", "ghcn/by_station"),
  ];
  for (const gauges of [hcn, ...others]) expect(implausibleRain(gauges, readAs("mm"))).toEqual([]);
});

test.each([
  ["mm", "mm", [0, 0, 0, 0]],
  ["mm", "in", [0.99, 0.99, 0.9, 0.99]],
  ["in", "mm", [0.99, 0.99, 0.9, 0.99]],
  ["tenths-mm", "mm", [0.95, 0.88, 0.78, 0.87]],
  ["mm", "tenths-mm", [0.95, 0.85, 0.74, 0.91]],
])("station-years in %s, read as %s", (meant, read, leastShares) => {
  const years = hcn
    .flatMap(({ record, site }) => record.years.map(({ year, days }) => ({ year, days, site })))
    .filter(({ days }) => days.filter(isMeasured).length >= 330);
  const gauge = (site, year, days) => ({ site, record: { id: "A", years: [{ year, days }] } });
  const sound = years.slice(0, 2).map(({ site, year, days }) => gauge(site, year, days));
  const hits = [0, 0, 0, 0];
  years.forEach(({ year, days: own, site }, i) => {
    const days = own.map((day) => {
      const amount = Math.round((amountOf(day) * UNIT_SIZES[read]) / UNIT_SIZES[meant]);
      return isMeasured(day) && amount <= MOST_IN_A_DAY ? packDay(amount, Quality.wholeDay) : 0;
    });
    const quarter = days
      .slice()
      .fill(0, 0, QUARTERS[i % 4])
      .fill(0, QUARTERS[(i % 4) + 1]);
    const whole = gauge(site, year, days);
    const runs = [[whole], [gauge(undefined, year, days)], [gauge(site, year, quarter)], [whole, ...sound]];
    for (const [k, run] of runs.entries()) hits[k] += implausibleRain(run, readAs(read)).length;
  });
  const shares = hits.map((count) => count / years.length);
  console.log(`${meant} as ${read}, of ${years.length}: alone, without a position, a quarter, among others`, shares);
  for (const [k, share] of shares.entries())
    if (meant === read) expect(share).toBeLessThan(0.001);
    else expect(share).toBeGreaterThan(leastShares[k]);
});
