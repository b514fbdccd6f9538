import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { correlate } from "../../src/index.js";
import { COLLISIONS } from "../support/collisions.js";
import { cli, folder, rankPaths, readCsv } from "../support/run.js";

test("collisions by day and ZIP equal what a Spark job gave", async () => {
  const out = join(folder(), "out.csv");
  await cli([...COLLISIONS, "--out", out]);
  const ours = readCsv(out).map(({ time, region, count, ...counts }) =>
    [time, region === "unknown" ? 0 : region, ...Object.values(counts)].join(),
  );
  expect(ours).toHaveLength(2707);
  expect(ours.sort()).toEqual(
    readFileSync(realData("expected/collisions-by-day-and-zip.csv"), "utf8").trim().split(/\r?\n/).sort(),
  );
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
