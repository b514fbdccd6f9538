import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { aggregate, correlate } from "../../src/index.js";
import { COLLISIONS } from "../support/collisions.js";
import { cli, folder, rankPaths, readCsv } from "../support/run.js";

test("collisions by day and ZIP equal what a Spark job gave", async () => {
  const out = join(folder(), "out.csv");
  await cli([...COLLISIONS, "--out", out]);
  const rows = readCsv(out);
  const keyed = (lines) => new Map(lines.map(([time, zip, ...counts]) => [`${time} ${zip}`, counts.map(Number)]));
  const ours = keyed(
    rows.map(({ time, region, count, ...counts }) => [
      time,
      region === "unknown" ? 0 : region,
      ...Object.values(counts),
    ]),
  );
  const theirs = keyed(
    readFileSync(realData("expected/collisions-by-day-and-zip.csv"), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(",")),
  );
  expect([ours.size, theirs.size]).toEqual([2707, 2707]);
  // That job takes the empty cells of a column whose default is Unspecified for values.
  const extra = [...theirs].flatMap(([key, counts]) =>
    counts.flatMap((count, i) => new Array(count - ours.get(key)[i]).fill(Object.keys(rows[0])[i + 3])),
  );
  expect([extra.length, new Set(extra).size]).toEqual([224, 1]);
});

test("real exports are read: a preamble table, UTC times, and counties of one name", async () => {
  const weather = realData("events/open-meteo-berlin.csv");
  const { resolution, pairs } = await correlate(weather, weather, {
    x: ["temperature_2m (°C)"],
    y: ["relative_humidity_2m (%)"],
  });
  expect([resolution, pairs[0].n > 20, pairs[0].pearson < 0]).toEqual(["hour", true, true]);
  const regions = realData("events/census-lake-counties.json");
  const quakes = await aggregate(realData("events/usgs-earthquakes-400.csv"), {
    time: "time",
    lat: "latitude",
    lon: "longitude",
    regions,
    timezone: "America/Los_Angeles",
  });
  expect([quakes.rowsRead, quakes.rows.malformed, quakes.notes[0]]).toEqual([
    400,
    0,
    expect.stringContaining('"GEO_ID"'),
  ]);
});

test("rain in Central Park goes with flooding complaints", async () => {
  const { pairs } = await correlate(realData("nyc/central-park-daily.csv"), realData("nyc/flooding-daily.csv"), {
    x: ["PRCP"],
    y: ["unique_key"],
  });
  expect(pairs).toMatchObject([{ n: 4025, pearson: expect.closeTo(0.6688, 4), spearman: expect.closeTo(0.4499, 4) }]);
  expect(pairs[0].qValue).toBeLessThan(0.01);
});

test("the whole chain: recordings to daily rain, complaints to state-days, then their correlation", async () => {
  const { out } = await rankPaths(realData("stations/isd-history.csv"), realData("gsod/2022-us.tar.gz"), "--daily");
  const [floods, pairs] = [join(out, "floods.csv"), join(out, "pairs.csv")];
  await cli([
    "aggregate",
    realData("nyc/flooding-events.csv"),
    "--out",
    floods,
    "--time",
    "created_date",
    "--lat",
    "latitude",
    "--lon",
    "longitude",
    "--regions",
    "states",
  ]);
  await cli(["correlate", join(out, "daily.csv"), floods, "--out", pairs, "--y", "count", "--lags", "0,1"]);
  const [strongest] = readCsv(pairs);
  expect(strongest).toMatchObject({ region: "NY", x: "rainfall", y: "count", lag: "0" });
  expect(Number(strongest.pearson)).toBeGreaterThan(0.3);
  expect(Number(strongest.p_value)).toBeLessThan(0.05);
});
