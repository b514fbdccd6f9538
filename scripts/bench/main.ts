// npm run bench [CASE...]. See docs/performance.md.

import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readRegions } from "../../src/geo/read-regions.js";
import { packagePath } from "../../src/package-path.js";
import { realData } from "../real-data.js";
import { GHCN_YEARS, writeGhcnList, writeGhcnYears } from "./ghcn.js";
import { cached, installPeers, peer, race, rainrank, WORK } from "./harness.js";
import { raceParquet } from "./parquet.js";
import { raceRain } from "./rain.js";
import { OUT, peers, ranker, released, rowsOf } from "./rankers.js";
import { writeTenfoldHcn } from "./tenfold.js";
import { writeTrips } from "./trips.js";
import {
  syntheticStations,
  writeArchives,
  writeFixedYears,
  writeFortyYears,
  writeList,
  writeWorldList,
  YEARS,
} from "./world.js";

const worldList = async (): Promise<string> => join(await cached("list", writeWorldList), "stations.csv");
const fourYears = (): Promise<string> => cached("four-years", writeFixedYears);
const realYear = (): Promise<string> =>
  cached("2022", (into) => execFileSync("tar", ["-xzf", realData("gsod/2022-us.tar.gz"), "-C", into]));
const yearFiles = (folder: string, ending: string): string[] => YEARS.map((year) => join(folder, `${year}.${ending}`));

async function tripFiles(): Promise<[trips: string, zips: string]> {
  const folder = await cached("trips", async (into) =>
    writeTrips(into, (await readRegions(realData("nyc/zipcode.txt"))).regions),
  );
  return [join(folder, "trips.csv"), join(folder, "zips.geojson")];
}

async function ghcnFiles(): Promise<[list: string, fourYears: string]> {
  const list = join(await cached("ghcn-list", writeGhcnList), "ghcnd-stations.txt");
  return [list, await cached("ghcn-four", (into) => writeGhcnYears(into, GHCN_YEARS.slice(-4)))];
}

const CASES: Record<string, () => Promise<void>> = {
  async ghcn() {
    const [list, four] = await ghcnFiles();
    const inflate = [
      process.execPath,
      packagePath("scripts/bench/peers/inflate.mjs"),
      ...GHCN_YEARS.slice(-4).map((year) => join(four, `${year}.csv.gz`)),
    ];
    race("Four gzipped years of GHCN-Daily", [
      { name: "rainrank, first run", command: rainrank(list, four, OUT), runs: 3 },
      {
        name: "again, by the standard method",
        command: rainrank(list, four, OUT, "--method", "standard"),
        runs: 3,
        isAgain: true,
      },
      { name: "with --no-cache", command: rainrank(list, four, OUT, "--no-cache"), runs: 3 },
      await released({ name: "", command: rainrank(list, four, OUT), runs: 3 }),
      { name: "inflating alone", command: inflate, runs: 3 },
      ...peers(list, four, "*.csv.gz", ["Polars", "DuckDB"], "ghcn"),
    ]);
  },
  parquet: async () => raceParquet(...(await ghcnFiles())),
  async thirty() {
    const [list, four] = await ghcnFiles();
    const earlier = await cached("ghcn-earlier", (into) => writeGhcnYears(into, GHCN_YEARS.slice(0, -4)));
    const thirty = await cached("ghcn-thirty", (into) => {
      for (const folder of [earlier, four]) symlinkSync(folder, join(into, basename(folder)));
    });
    race("Thirty gzipped years of GHCN-Daily", [
      { name: "first run", command: rainrank(list, thirty, OUT), runs: 1 },
      { name: "again", command: rainrank(list, thirty, OUT), runs: 1, isAgain: true },
    ]);
  },
  async counties() {
    const hcn = ["ghcn/hcn-stations.txt", "ghcn/hcn-rain-1991-2020.tar.gz"].map(realData);
    const tenfold = await cached("hcn-tenfold", (into) => writeTenfoldHcn(into, hcn[0]!, hcn[1]!));
    const atlas = packagePath("node_modules/us-atlas/counties-10m.json");
    race("Every county, from the HCN's thirty years", [
      { name: "interpolated", command: rainrank(...hcn, OUT, "--regions", "counties"), runs: 3 },
      { name: "gauge, on us-atlas", command: rainrank(...hcn, OUT, "--regions", atlas, "--method", "gauge"), runs: 3 },
      {
        name: "interpolated, ten times the gauges",
        command: rainrank(join(tenfold, "stations.txt"), join(tenfold, "rain"), OUT, "--regions", "counties"),
        runs: 1,
      },
    ]);
  },
  async dense() {
    const folder = await cached("all-us", (into) => {
      const text = gunzipSync(readFileSync(realData("gsod/1972-us.txt.gz"))).toString("latin1");
      for (let year = 1940; year < 2017; year++) {
        const own = text
          .replace(/^.{14}19720229.*\n/gm, (row) => (year % 4 === 0 ? row : ""))
          .replace(/^(.{14})1972/gm, `$1${year}`);
        writeFileSync(join(into, `${year}.txt`), own, "latin1");
      }
    });
    race("The US stations of 1972, under 77 years", [
      { name: "wc -l", command: ["wc", "-l", ...readdirSync(folder).map((name) => join(folder, name))] },
      { name: "rainrank", command: rainrank(realData("stations/isd-history.csv"), folder, OUT) },
    ]);
  },
  async text() {
    const [list, four] = [await worldList(), await fourYears()];
    const one = await cached("one-file", (folder) => {
      for (const file of yearFiles(four, "txt")) appendFileSync(join(folder, "all.txt"), readFileSync(file));
    });
    race("Four years of fixed-width text", [
      ranker("rainrank, with --no-cache", list, four, "--no-cache"),
      ranker("first run", list, four),
      { ...ranker("again", list, four), isAgain: true },
      ranker("as one file, with --no-cache", list, one, "--no-cache"),
      await released(ranker("", list, four)),
      { name: "wc -l", command: ["wc", "-l", ...yearFiles(four, "txt")] },
      ...peers(list, four, "*.txt", ["DuckDB", "Polars", "Spark"]),
    ]);
  },
  async csv() {
    const list = realData("stations/isd-history.csv");
    const folder = await realYear();
    race("The real 2022, one CSV for each US station", [
      ranker("rainrank", list, folder),
      await released(ranker("", list, folder)),
      ...peers(list, folder, "*.csv", ["DuckDB", "Polars"]),
    ]);
  },
  async archives() {
    const four = await fourYears();
    const folder = await cached("archives", (into) => writeArchives(into, four));
    const gzip = ["sh", "-c", 'gzip -dc "$@" >/dev/null', "sh", ...yearFiles(folder, "tar.gz")];
    race("Four yearly .tar.gz archives", [
      { ...ranker("rainrank", await worldList(), folder), runs: 3 },
      { name: "gzip -dc", command: gzip, runs: 3 },
    ]);
  },
  async fixtures() {
    const sample = ranker("rainrank", packagePath("fixtures/locations"), packagePath("fixtures/recordings"));
    const script = { name: "run.sh", command: [packagePath("run.sh"), ...sample.command.slice(2)] };
    race("The fixtures", [sample, script, { name: "node -e 0", command: [process.execPath, "-e", "0"] }]);
  },
  async start() {
    const table = [packagePath("fixtures/samples.csv"), "--lat", "lat", "--lon", "lon", "--regions", "states", "--out"];
    const station = join(await realYear(), "72254753942.csv");
    const pair = [station, station, "--x", "TEMP", "--y", "DEWP", "--out", join(WORK, "start-correlate.csv")];
    const commands = {
      enrich: ["enrich", ...table, join(WORK, "start-enrich.csv")],
      aggregate: ["aggregate", "--time", "taken", ...table, join(WORK, "start-aggregate.csv")],
      correlate: ["correlate", ...pair],
      stations: ["stations", packagePath("fixtures/locations"), OUT],
      rank: [station, station, OUT],
      "rank --infer-states": [
        packagePath("fixtures/locations"),
        packagePath("fixtures/recordings"),
        OUT,
        "--infer-states",
      ],
    };
    for (const [name, args] of Object.entries(commands)) {
      const own = { name: "rainrank", command: rainrank(...args), runs: 101 };
      race(`Starting ${name} on a small input`, [own, await released(own)]);
    }
  },
  async forty() {
    const [list, four] = [await worldList(), await fourYears()];
    const forty = await cached("forty-years", (folder) => writeFortyYears(folder, four));
    race("Ten times the rows", [ranker("4 years", list, four), { ...ranker("40 years", list, forty), runs: 3 }]);
    rmSync(forty, { recursive: true });
  },
  async geo() {
    const sizes = [10_000, 100_000, 1_000_000];
    const folder = await cached("stations", (into) => {
      for (const size of sizes)
        writeList(
          join(into, `${size}.csv`),
          syntheticStations(size, () => true),
        );
    });
    race(
      "The geo stage",
      sizes.map((size) => ({
        name: `${size} stations`,
        command: rainrank("stations", join(folder, `${size}.csv`), OUT),
        runs: 3,
      })),
    );
  },
  async trips() {
    const [trips, zips] = await tripFiles();
    const out = join(WORK, "trips-by-day.csv");
    const flags = ["--time", "pickup_time", "--lat", "lat", "--lon", "lon", "--regions", zips, "--value", "mean:fare"];
    const check = (output: string): void => {
      const ours = rowsOf(readFileSync(out, "utf8"))
        .slice(1)
        .filter(([, region]) => region !== "unknown");
      const theirs = rowsOf(output);
      deepStrictEqual(
        theirs.map((row) => row.slice(0, 3)),
        ours.map((row) => row.slice(0, 3)),
        "GeoPandas counts otherwise",
      );
      ok(
        theirs.every((row, i) => Math.abs(Number(row[3]) - Number(ours[i]![3])) < 1e-6),
        "GeoPandas has other means",
      );
    };
    const aggregate = { name: "rainrank", command: rainrank("aggregate", trips, "--out", out, ...flags), runs: 3 };
    race("Ten million trips by day and ZIP", [
      aggregate,
      await released(aggregate),
      { name: "GeoPandas", command: peer("trips_geopandas", trips, zips), runs: 1, check },
      { name: "Polars, reading alone", command: peer("trips_polars", trips), runs: 3 },
    ]);
  },
  async enrich() {
    const [trips, zips] = await tripFiles();
    const [ours, theirs] = [join(WORK, "placed.csv"), join(WORK, "joined.csv")];
    const check = (output: string): void =>
      deepStrictEqual(
        output,
        execFileSync("grep", ["-c", ",polygon,", ours], { encoding: "utf8" }),
        "GeoPandas places other trips",
      );
    const command = rainrank("enrich", trips, "--out", ours, "--lat", "lat", "--lon", "lon", "--regions", zips);
    const enrich = { name: "rainrank", command, runs: 3 };
    race("Ten million trips, each with its ZIP", [
      enrich,
      await released(enrich),
      { name: "GeoPandas", command: peer("enrich_geopandas", trips, zips, theirs), runs: 1, check },
    ]);
    for (const file of [ours, theirs]) rmSync(file);
  },
  rain: raceRain,
  async spark() {
    const list = await worldList();
    const inputs = [
      ["fixtures", packagePath("fixtures/locations"), packagePath("fixtures/recordings")],
      ["four years", list, await fourYears()],
    ] as const;
    for (const [name, locations, recordings] of inputs) {
      race(`The two engines on the ${name}`, [
        ranker("local", locations, recordings),
        { ...ranker("Spark", locations, recordings, "--engine", "spark"), runs: 1 },
      ]);
    }
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES);
ok(
  chosen.every((name) => name in CASES),
  `The cases are: ${Object.keys(CASES).join(", ")}`,
);
installPeers();
console.log(
  `${availableParallelism()} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
for (const name of chosen) await CASES[name]!();
