// Station lists that give ids and positions, but need give no states.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { DATASETS, recognise } from "../../src/datasets/registry.js";
import { inferStates } from "../../src/index.js";
import { readStationLists } from "../../src/stations/read-list.js";
import { tar } from "../support/data.js";
import { file, folder, rankFiles, rankPaths } from "../support/run.js";

const FLAGS = ["--method", "standard", "--input-units", "mm"];
const rain = (...ids) =>
  `station,date,prcp\n${ids.map((id) => `${id},2021-02-13,1.5\n${id},2021-03-13,2.5\n`).join("")}`;
const states = (run) =>
  run
    .csv("ranking.csv")
    .map(({ state, stations }) => `${state} ${stations}`)
    .sort();

const [OHIO, OREGON] = ["USC00339901", "USC00359902"];
const INVENTORY = ["PRCP", "WT**"]
  .flatMap((element) => [`${OHIO}  40.2512  -82.9034 ${element}`, `${OREGON}  44.4021 -122.6113 ${element}`])
  .sort()
  .map((line) => `${line} 1961 2024\n`)
  .join("");

describe("lists of GHCN's stations", () => {
  test.each([
    ["the inventory", INVENTORY],
    ["the inventory as CSV", INVENTORY.replace(/ +/g, ",")],
    [
      "names that end in the state",
      `station,name,latitude,longitude\n${OHIO},"ALDER, OH US",,\n${OREGON},GAP OR US,,\n`,
    ],
    ["positions alone", `id,lat,lon\nGHCND:${OHIO},40.25,-82.9\nGHCND:${OREGON},44.4,-122.6\n`],
  ])("%s", async (_, list) => {
    const run = await rankFiles(list, rain(OHIO, OREGON), ...FLAGS);
    expect(states(run)).toEqual(["OH 1", "OR 1"]);
    expect(run.summary().dataset).toBe("ghcn");
    expect(run.stderr).toContain("from its name or its position");
    expect(run.stderr).not.toContain("warning");
  });

  test("beside a list with states, the inventory and other tables are not read", async () => {
    const lists = {
      "a.txt": INVENTORY,
      "b.csv": `id,lat,lon,state\n${OHIO},40.25,-82.9,IN\n`,
      "c.csv": "id,lat,lon\nx,1,2\n",
    };
    const run = await rankFiles(lists, rain(OHIO, OREGON), ...FLAGS);
    expect(states(run)).toEqual(["IN 1"]);
    expect(run.stderr).not.toContain("several datasets");
  });

  test("beside NOAA's recordings, a table of other places is not their list", async () => {
    const recordings = `STATION,DATE,LATITUDE,LONGITUDE,PRCP\n${OHIO},2021-02-13,40.25,-82.9,1.5\n`;
    const path = folder({ "rain.csv": recordings, "towns.csv": "name,lat,lon\nSalem,44.9,-123\n" });
    expect((await rankPaths(path, path, ...FLAGS)).summary().dataset).toBe("ghcn");
  });
});

describe("lists of GSOD's stations", () => {
  const recordings = "STATION,DATE,PRCP,PRCP_ATTRIBUTES\n72428014821,2021-02-13,0.10,G\n";

  test("one column of ids needs no country and no state", async () => {
    const run = await rankFiles("STATION,LATITUDE,LONGITUDE\n72428014821,39.99,-82.88\n", recordings);
    expect([run.summary().dataset, ...states(run)]).toEqual(["gsod", "OH 1"]);
  });

  test("NOAA's own list must still have them", async () => {
    const run = await rankFiles(
      "USAF,WBAN,STATION NAME,CTRY,LAT,LON\n724280,14821,COLUMBUS,US,39.99,-82.88\n",
      recordings,
    );
    expect(run.stderr).toContain("the station list has no STATE column");
  });
});

describe("a list of one's own", () => {
  const IDS = ["Old Barn", "007", "=West", "-3 creek"];
  const LIST = `site,lat,lon\n${IDS.map((id, i) => `${id},${40 + i / 10},-82.9\n`).join("")}`;

  test.each([
    ["plain names", "site,lat,lon\n17,40.25,-82.9\n"],
    ["names alone, and degrees with minutes", "Name;Latitude (deg);Longitude (deg)\n17;40\u00b015'N;82\u00b054'W\n"],
    ["a state without a position", "id,lat,lon,state\n17.0,,,Ohio\n"],
    [
      "Meteostat's JSON",
      JSON.stringify([{ id: "17", name: { en: "Barn" }, location: { latitude: 40.25, longitude: -82.9 } }]),
    ],
    ["the names of --columns", "station,North,East\n17,40.25,-82.9\n", "--columns", "lat=North,lon=East"],
  ])("%s", async (_, list, ...flags) => {
    const recordings = flags.length > 0 ? "station,date,prcp,North,East\n17,2021-02-13,1.5,,\n" : rain("17");
    expect(states(await rankFiles(list, recordings, ...FLAGS, ...flags))).toEqual(["OH 1"]);
  });

  test("a state counts in the US, and not abroad", async () => {
    const list = "id,lat,lon,state\nborder,40.25,-84.79,IN\nperth,-31.95,115.86,WA\nbrisbane,-27.4,153,QLD\n";
    const run = await rankFiles(list, rain("border", "perth", "brisbane"), ...FLAGS);
    expect(states(run)).toEqual(["IN 1"]);
    expect(run.summary().rows.foreign).toBe(4);
  });

  test("may mix NOAA's ids with others", async () => {
    const run = await rankFiles(
      `id,lat,lon,state\n${OHIO},40.25,-82.9,OH\nBarn,40.3,-82.9,OH\n`,
      { "noaa.csv": rain(OHIO), "own.csv": rain("Barn") },
      ...FLAGS,
    );
    expect(states(run)).toEqual(["OH 2"]);
  });

  test("a header without rows is no list", async () => {
    expect((await rankFiles("station,lat,lon\n", rain(OHIO), ...FLAGS)).stderr).toContain("found no station list");
  });

  test("an id with two positions gets a warning", async () => {
    const { warnings } = await inferStates(file("id,lat,lon\nBarn,41,-82.9\nBarn,40,-82.9\n"));
    expect(warnings).toEqual([expect.stringContaining("Barn is at 40 -82.9")]);
  });

  test.each([
    "id,lat,lon,elevation (ft)\nBarn,40,-83,1000\n",
    "StationNumber,Latitude,Longitude,Elevation,StationStatus\nOH-DL-1, 40, -83, 1000, Reporting\n",
  ])("feet become metres in %j", async (text) => {
    const [{ list }] = await readStationLists(file(text), Object.values(DATASETS));
    expect(list.us[0].elevationM).toBeCloseTo(304.8);
  });

  test("its edited audit serves as overrides, whatever the ids", async () => {
    const first = await rankFiles(LIST, rain(...IDS), ...FLAGS, "--infer-states");
    const edited = file(first.text("audit.csv").replaceAll(",OH,", ",IN,"));
    const second = await rankFiles(LIST, rain(...IDS), ...FLAGS, "--overrides", edited);
    expect(states(second)).toEqual(["IN 4"]);
    expect(second.stderr).not.toContain("warning");
  });

  test("may lie in the folder of the recordings", async () => {
    const path = folder({ "sites.csv": LIST, "rain.csv": rain(...IDS) });
    const run = await rankPaths(path, join(path, "."), ...FLAGS);
    expect(states(run)).toEqual(["OH 4"]);
    expect(run.stderr).not.toContain("warning");
  });
});

describe("what is said of gauges of one's own", () => {
  const rows = (...gauges) =>
    file(`Site,date,rain_mm,North,East\n${gauges.map(([id, at]) => `${id},2021-02-13,1.5,${at}\n`).join("")}`);
  const [BARN, PERTH, SHED] = [
    ["Barn", "40.25,-82.9"],
    ["Perth", "-31.95,115.86"],
    ["Shed", ","],
  ];
  const columns = "lat=North,lon=East";
  const run = (path, ...flags) => rankPaths(path, path, "--method", "standard", "--columns", columns, ...flags);

  test("those abroad and those without a position are named", async () => {
    const { stderr } = await run(rows(BARN, PERTH, SHED));
    expect(stderr).toContain("1 station outside the US (Perth)");
    expect(stderr).toContain("1 station without a usable position (Shed)");
    expect(stderr).not.toMatch(/list lacks|--infer-states/);
  });

  test("if all are abroad, the error shows how to rank them", async () => {
    expect((await run(rows(PERTH))).stderr).toMatch(/^error: .*outside the US: Perth. --regions stations/);
  });

  test("nothing speaks of NOAA or of tags", async () => {
    const list = file("id,lat,lon,state\nBarn,40.25,-82.9,IN\nPond,40.3,-82.9,OH\nShed,40.3,-82.901,\n");
    const flags = ["--infer-states", "--html", "--overrides", file("id,state\nPond,KY\n")];
    const result = await rankPaths(list, file(rain("Barn", "Pond", "Shed")), ...FLAGS, ...flags);
    const texts = ["ranking.txt", "audit.txt", "report.html"].map(result.text);
    for (const text of [result.stderr, ...texts, ...result.csv("audit.csv").map(({ reason }) => reason)])
      expect(text.match(/.{0,20}(?:NOAA|USAF|GSOD|\b(?:un)?tag(?:s|ged)?\b).{0,20}/gi)).toBeNull();
  });

  test("inferStates places them by their own rows", async () => {
    const { decisions, warnings } = await inferStates(rows(BARN, PERTH), { columns });
    expect(decisions.map(({ id, state }) => [id, state])).toEqual([["Barn", "OH"]]);
    expect(warnings).toEqual([expect.stringContaining("(Perth)")]);
  });
});

describe("looking for a list among recordings", () => {
  const rows = `${OHIO},20210213,PRCP,15,,,7,\n`.repeat(100_000);
  const look = (path, seen = []) =>
    readStationLists(path, Object.values(DATASETS), {
      recognise(document) {
        seen.push(document.name.slice(path.length));
        return recognise(document, {});
      },
    });

  test("leaves the rest of a gzipped year to the scan", async () => {
    const cut = file(gzipSync(rows, { level: 0 }).subarray(0, -100));
    expect(await look(cut)).toMatchObject([{ dataset: DATASETS.ghcn, list: undefined }]);
    expect((await rankPaths(cut, cut)).stderr).toContain("truncated or corrupt");
  });

  test("goes through a tar file again only if a member can be a plain list", async () => {
    const seen = [];
    await look(file(gzipSync(await tar({ year: rows, version: "Version 3.32\n" }))), seen);
    expect(seen).toEqual([":year", ":version"]);
    const [{ list }] = await look(file(gzipSync(await tar({ year: rows, inventory: INVENTORY }))));
    expect(list.us.map(({ id }) => id)).toEqual([OHIO, OREGON]);
  });
});
