import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { score } from "../../scripts/check-gauge.js";
import { totalsOf2022 } from "../../scripts/nclimdiv.js";
import { realData } from "../../scripts/real-data.js";
import { inferStates, rank } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { file } from "../support/run.js";

const LIST = realData("stations/isd-history.csv");
const YEAR = realData("gsod/2022-us.tar.gz");

test("in 2022 the inferred stations are warned of, few are in doubt, and Burlington is in New Jersey", async () => {
  const { gaugeless, audit } = await rank(LIST, YEAR, { inferStates: true });
  expect(gaugeless).toContain("RI from rank 33 to 22");
  expect(audit.stations.find(({ usaf }) => usaf === "997687")).toMatchObject({ state: "NJ", method: "name" });
  expect(audit.stations.filter(({ doubt }) => doubt).length).toBeLessThan(audit.stations.length / 10);
});

test.each([false, true])("--require-gauge halves the error of 2022 (inference: %s)", async (inferStates) => {
  const { meanErrorInches, spearman } = score(
    (await rank(LIST, YEAR, { inferStates, requireGauge: true, per: "month" })).ranking,
    totalsOf2022(),
  );
  expect([meanErrorInches < 0.43, spearman > 0.8]).toEqual([true, true]);
});

test.each([realData("stations/isd-history-2017.txt"), YEAR])(
  "with %s as the list, at most ten stations stay unplaced",
  async (list) => {
    const { stations } = await rank(list, YEAR, { inferStates: true });
    expect(stations.untagged + stations.unknown).toBeLessThanOrEqual(10);
    expect(stations.matched).toBeGreaterThan(2728);
  },
);

test("with the list of 2012, reused numbers do not mislead, and --territories brings back PR and VI", async () => {
  const { audit, ranking } = await rank(realData("stations/ish-history-2012.csv"), YEAR, {
    inferStates: true,
    territories: true,
  });
  const stateOf = (name) => audit.stations.find((station) => station.name.startsWith(name))?.state;
  expect([stateOf("DIXON"), stateOf("NANTUCKET")]).toEqual(["WY", "MA"]);
  expect(ranking.map(({ state }) => state)).toEqual(expect.arrayContaining(["PR", "VI"]));
});

test("the HCN ranks the same by the states' polygons as by its tags", async () => {
  const hcn = [realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz")];
  const options = { method: "standard", years: [2006, 2007] };
  const byPolygon = await rank(...hcn, {
    ...options,
    regions: packagePath("data/us-states.geojson"),
    regionProperty: "state",
  });
  expect(byPolygon.ranking).toEqual((await rank(...hcn, options)).ranking);
});

test("at least 99.85% of hidden GHCN tags come back", async () => {
  const rows = gunzipSync(readFileSync(realData("ghcn/ghcnd-stations-rebuilt.txt.gz")))
    .toString()
    .split("\n")
    .filter((row) => row.startsWith("US"));
  const hidden = new Map(rows.filter((_, i) => i % 5 === 0).map((row) => [row.slice(0, 11), row.slice(38, 40)]));
  const { decisions } = await inferStates(
    file(rows.map((row, i) => (i % 5 ? row : `${row.slice(0, 38)}  ${row.slice(40)}`)).join("\n")),
  );
  expect(decisions).toHaveLength(hidden.size);
  expect(decisions.filter(({ id, state }) => hidden.get(id) === state).length / hidden.size).toBeGreaterThanOrEqual(
    0.9985,
  );
});
