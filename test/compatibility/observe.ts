// Uses a build of rainrank as a script or a program would, and returns what they would see.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { packagePath } from "../../src/package-path.js";

const SAMPLE = "locations recordings out";
const PLACED = "--time when --lat lat --lon lon --regions states";
const VALUES = ["count", "sum", "mean", "min", "max", "median", "distinct"].map((name) => `--value ${name}:fare`);

/** Each runs in a folder with the fixtures, trips.csv and the files of `stored/`, and writes to out/. */
export const COMMANDS = {
  standard: SAMPLE,
  inferred: `rank ${SAMPLE} --infer-states --daily --html --threads 2`,
  "monthly-total": `${SAMPLE} --method monthly-total --units mm --years 2006-2007`,
  gauge: `${SAMPLE} --method gauge --per month --infer-states --max-distance 10`,
  "other rules": `${SAMPLE} --missing zero --no-extrapolate --sort seasonality --date-order mdy --quiet`,
  "a stored audit as overrides": `${SAMPLE} --overrides edited-audit.csv`,
  stations: "stations locations out --strict",
  aggregate: `aggregate trips.csv --out out/days.csv ${PLACED} ${VALUES.join(" ")}`,
  "aggregate of every column": "aggregate trips.csv --out out/weeks.csv --time 0 --resolution week",
  "stored series": "correlate stored-daily.csv stored-aggregate.csv --out out/pairs.csv --y count --lags 0,1 --seed 7",
};

/** Each takes the library, and a function from a name to its path in that folder. */
export const CALLS = {
  exports: async (library) => Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value])),
  rank: ({ rank }, at) =>
    rank(at("locations"), at("recordings"), { inferStates: true, years: [2009], compareMethods: true, daily: true }),
  "rank by gauge": ({ rank }, at) => rank(at("locations"), at("recordings"), { method: "gauge", years: [2008] }),
  "inferStates of a list": ({ inferStates }, at) => inferStates(at("locations"), { maxDistanceKm: 25 }),
  "inferStates of an array": ({ inferStates }) =>
    inferStates([
      { usaf: "700001", wban: "99999", name: "INLAND", lat: 43.067, lon: -98.533 },
      { usaf: "700002", wban: "99999", name: "WRONG TAG", state: "OH", lat: 31, lon: -99, elevationM: 500 },
    ]),
  locate: ({ locate }) => Promise.all([locate({ lat: 26, lon: -90 }), locate({ lat: 40, lon: -83 })]),
  aggregate: ({ aggregate }, at) =>
    aggregate([at("trips.csv")], {
      ...{ time: "when", lat: 1, lon: 2, regions: "states", resolution: "month" },
      values: [{ function: "mean", column: "fare" }],
    }),
  correlate: ({ correlate }, at) => correlate(at("stored-daily.csv"), at("stored-aggregate.csv"), { y: ["sum_fare"] }),
  errors: ({ rank, RainrankError }, at) =>
    Promise.all(
      [rank(at("absent"), at("recordings")), rank(at("locations"), at("recordings"), { method: "best" })].map((call) =>
        call.catch((error) => ({ name: error.name, isOurs: error instanceof RainrankError })),
      ),
    ),
};

/** Synthetic trips in Kansas, Texas and the Gulf of Mexico, on most of the first 84 days of 2006. */
function trips() {
  const rows = Array.from({ length: 400 }, (_, i) => {
    const when = new Date(Date.UTC(2006, 0, 1, ((i * i) % 2011) + 1)).toISOString().slice(0, 19);
    return [when, ["38.5,-98.5", "31.25,-99.5", "38.6,-98.1", "26,-90"][i % 4], ((i * 37) % 91) / 4].join();
  });
  return `when,lat,lon,fare\n${rows.join("\n")}\n`;
}

export function prepareInputs(folder) {
  cpSync(packagePath("fixtures"), folder, { recursive: true });
  cpSync(packagePath("test/compatibility/stored"), folder, { recursive: true });
  writeFileSync(join(folder, "trips.csv"), trips());
  mkdirSync(join(folder, "out"));
  return folder;
}

/** Wording and timing are not promised. */
const FREE_TO_CHANGE = ["reason", "warnings", "runtimeSeconds"];
const MOST_ITEMS = 60;

/** Plain JSON without what is free to change. A long list is reduced to its length and evenly spaced items. */
function promised(value) {
  const reduce = (key, item) => {
    if (FREE_TO_CHANGE.includes(key)) return typeof item;
    if (!Array.isArray(item) || item.length <= MOST_ITEMS) return item;
    return { length: item.length, sample: item.filter((_, i) => i % Math.ceil(item.length / MOST_ITEMS) === 0) };
  };
  return JSON.parse(JSON.stringify(value, reduce));
}

function readOutput(path) {
  const text = readFileSync(path, "utf8");
  if (/json$/.test(path)) return JSON.parse(text);
  // Columns are keyed by position too, because new ones may only be appended.
  if (path.endsWith(".csv")) return { header: { ...parse(text)[0] }, rows: parse(text, { columns: true }) };
  if (path.endsWith("ranking.txt")) return text.match(/^ *(?:Rank|\d+|-) {2}.*/gm);
  return text.length > 0;
}

function run(root, args, cwd) {
  return execFileSync(process.execPath, [join(root, "dist/cli.cjs"), ...args], { cwd, stdio: "pipe" }).toString();
}

export function observeCommand(root, name, folder) {
  run(root, COMMANDS[name].split(" "), folder);
  const out = join(folder, "out");
  return promised(Object.fromEntries(readdirSync(out).map((file) => [file, readOutput(join(out, file))])));
}

export async function observeCall(root, name, folder) {
  const library = await import(pathToFileURL(join(root, "dist/index.js")).href);
  return promised(await CALLS[name](library, (file) => join(folder, file)));
}

export function observeFlags(root, command) {
  const flags = run(root, ["help", command]).matchAll(/^ {2}(--[\w-]+)( <)?/gm);
  return Object.fromEntries([...flags].map(([, flag, value]) => [flag, value ? "takes a value" : "a switch"]));
}
