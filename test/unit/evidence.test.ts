import { join } from "node:path";
import { expect, test } from "vitest";
import { inferStates } from "../../src/index.js";
import { fixed, lines, list, reading, station } from "../support/data.js";
import { cli, file, folder, rankFiles, rankPaths, readCsv } from "../support/run.js";

const OHIO = station("771001-55001", "OH", { lat: 40.1, lon: -82.9 });

/** A station's January and July, with its name and position on the rows. */
const rows = (id, lat, lon, name, rains = ["0.10,G", "0.50,G"]) =>
  rains.map((rain, i) => `${id},2021-0${1 + 6 * i}-15,${lat},${lon},"${name}",${rain}`);
const csv = (...stations) => lines(["STATION,DATE,LATITUDE,LONGITUDE,NAME,PRCP,PRCP_ATTRIBUTES", ...stations.flat()]);
const ALDER = rows("77100155001", 40.1, -82.9, "ALDER, OH US");
const MESA = rows("77100855008", 39.5, -117, "MESA, NV US");
const statesOf = (run) => run.csv("ranking.csv").map(({ state }) => state);

test("stations without a gauge are warned of, and --require-gauge leaves them out", async () => {
  const stations = list(
    OHIO,
    station("771009-55009", "RI", { lat: 41.75, lon: -71.5 }),
    station("771010", "", { lat: 41.8, lon: -71.42 }),
    station("771012", "", { lat: 26, lon: -90 }),
  );
  const dry = ["0.00,I", "0.00,I"];
  const recordings = csv(
    ALDER,
    rows("77100955009", "", "", "", ["0.10,G", "0.70,G"]),
    rows("77101099999", "", "", "", dry),
    rows("77101299999", "", "", "", dry),
  );
  const run = await rankFiles(stations, recordings, "--infer-states", "--quiet");
  expect(statesOf(run)).toEqual(["RI", "OH", "GULF"]);
  for (const text of [run.stderr, run.text("audit.txt")]) expect(text).toMatch(/RI from rank 2 to 1\. --require-gauge/);
  expect(run.csv("audit.csv")[0]).toMatchObject({ readings: "2", measured: "0" });
  const strict = await rankFiles(stations, recordings, "--infer-states", "--require-gauge", "--quiet");
  expect([statesOf(strict), strict.stderr]).toEqual([["OH", "RI", "GULF"], ""]);
  expect(strict.csv("ranking.csv")[2].note).toBe(run.csv("ranking.csv")[2].note);
  expect(strict.summary().rows).toMatchObject({ used: 4, rejected: 4 });
});

test("a station that the list lacks is placed from its own rows, even those in another file", async () => {
  const recordings = {
    a: fixed(reading("771008-55008", "2020-03-01", "0.20G")),
    b: csv(ALDER, MESA, rows("01001099999", 70.9, -8.7, "JAN MAYEN, NO")),
  };
  const run = await rankFiles(list(OHIO), recordings, "--infer-states");
  expect(run.csv("audit.csv")).toMatchObject([{ id: "771008-55008", state: "NV", readings: "3", measured: "3" }]);
  expect(run.summary().rows).toMatchObject({ used: 5, foreign: 2, duplicate: 0 });
  expect((await rankFiles(list(OHIO), recordings)).stderr).toContain("--infer-states places");
});

test("recordings can stand in for the list", async () => {
  const [recordings, out] = [file(csv(ALDER, MESA)), folder()];
  expect(statesOf(await rankPaths(recordings, recordings))).toEqual(["NV", "OH"]);
  expect(statesOf(await rankPaths(recordings, file(fixed(reading("771008-55008", "2020-03-01", "0.20G")))))).toEqual([
    "NV",
  ]);
  await cli(["stations", recordings, out]);
  expect(readCsv(join(out, "audit.csv")).map(({ state }) => state)).toEqual(["OH", "NV"]);
  const exported = file('STATION,NAME,DATE,PRCP\nUSC00042319,"DEATH VALLEY, CA US",2021-01-02,0.01\n');
  expect((await rankPaths(exported, exported, "--infer-states")).csv("audit.csv")).toMatchObject([
    { state: "CA", method: "name" },
  ]);
  const plain = file(fixed(reading("771008", "2020-03-01", "0.20G")));
  expect((await rankPaths(plain, plain)).stderr).toContain("without names or positions");
});

test("a reused number does not overrule a station's own rows", async () => {
  const stations = list(OHIO, station("771002", "FL", { lat: 28.5, lon: -81.4 }));
  const recordings = csv(ALDER, rows("77100200777", 42.9, -107.5, "SAGE, WY US"));
  expect(statesOf(await rankFiles(stations, recordings, "--infer-states"))).toEqual(["OH", "WY"]);
  const run = await rankFiles(stations, recordings);
  expect([statesOf(run), run.stderr]).toEqual([["OH"], expect.stringContaining("771002-00777 is not in FL")]);
});

test.each([
  ["WHARF  NJ", 40.082, -74.87, { state: "NJ", method: "name", doubt: expect.stringContaining("PA") }],
  ["WHARF", 40.082, -74.87, { state: "PA", method: "polygon", doubt: expect.stringContaining("NJ") }],
  ["LIGHT, NEW YORK", 41.05, -73.3, { state: "NY", method: "name" }],
  ["FIELD, NJ", 40.1, -82.9, { state: "OH", doubt: "Its name says NJ." }],
  ["BUOY 45901", 40.9, -82.1, { state: "OH", doubt: expect.stringContaining("inland") }],
])("%s at %d,%d is decided and doubted as it should be", async (name, lat, lon, expected) => {
  expect((await inferStates([{ usaf: "1", wban: "1", name, lat, lon }])).decisions).toMatchObject([expected]);
});

test("the name on the rows decides where the list's does not", async () => {
  const stations = list(station("997687", "", { lat: 40.082, lon: -74.87 }));
  expect(
    statesOf(await rankFiles(stations, csv(rows("99768799999", 40.08, -74.88, "BURLINGTON, NJ US")), "--infer-states")),
  ).toEqual(["NJ"]);
});

test("--territories counts the stations that are there, and without it a line says so", async () => {
  const abroad = [
    ["771003", "RQ", 18.3, -66.3],
    ["771004", "GQ", 50, 10],
    ["771005", "AQ", -70, -8],
  ];
  const stations = list(OHIO, ...abroad.map(([id, country, lat, lon]) => station(id, "", { country, lat, lon })));
  const recordings = csv(ALDER, ...abroad.map(([id]) => rows(`${id}99999`, "", "", "")));
  expect((await rankFiles(stations, recordings)).stderr).toMatch(/Left out 2 readings .* --territories/);
  expect(statesOf(await rankFiles(stations, recordings, "--territories"))).toEqual(["OH", "PR"]);
});
