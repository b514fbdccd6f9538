import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { range } from "d3-array";
import { expect, test } from "vitest";
import { LEAST_BYTES, ScanCache } from "../../src/engines/local/cache/folder.js";
import { rank } from "../../src/index.js";
import { seededRandom } from "../../src/random.js";
import { pack, unpackInto } from "../../src/recordings/packed.js";
import { DailyStore } from "../../src/recordings/store.js";
import { lines } from "../support/data.js";
import { byYear, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, FIXTURES, file, folder, outputsOf } from "../support/run.js";
import { asParquet } from "../support/tables.js";

const IDS = ["USC00140001", "USC00250002", "CA001018605"];
const LIST = file(lines([ghcnRow(IDS[0], "KS"), ghcnRow(IDS[1], "NE", 41.5), ghcnRow(IDS[2], "BC", 49.5, -123)]));
/** Rows of another element, which make a file large and cost little to read. */
const BULK = `${IDS[0]},20200101,TMAX,100,,,7,\n`.repeat(Math.ceil(LEAST_BYTES / 35));

/** A synthetic year with hours, a total over several days, a disputed day and a malformed row. */
function yearText(year) {
  const days = IDS.flatMap((id, i) => ghcnYear(id, year, ({ month, day }) => (day % 3 ? 0 : 10 * month + i)));
  const [first] = days;
  const odd = [
    { ...first, tenths: 77 },
    { ...days[20], element: "MDPR", tenths: 50 },
    { ...days[20], element: "DAPR", tenths: 2 },
  ];
  const values = [...days.slice(0, 19), ...days.slice(21), ...odd].map((value) => ({ ...value, time: "1800" }));
  return `${byYear(values)}${IDS[0]},${year}0230,PRCP,1,,,7,\n${BULK}`;
}
const stored = (text) => gzipSync(text, { level: 0 });

const entriesIn = (cache) => readdirSync(join(cache, "scans")).map((name) => join(cache, "scans", name));

/** What a run gives, and apart from that what it says of the cache. */
async function run(recordings, cache, ...flags) {
  const out = join(folder(), "out");
  const { status, stdout, stderr } = await cli([LIST, recordings, out, "--threads", "1", ...flags], {
    env: { RAINRANK_CACHE: cache },
  });
  const said = stderr.split("\n").filter((line) => line.includes("cache in"));
  const messages = stderr.replace(/.*cache in.*\n/g, "").replace(/ in [\d.]+ s|Wrote .*/g, "");
  return { result: { status, stdout, messages, files: outputsOf(out) }, said: said.join("\n") };
}
const uncached = async (recordings, ...flags) => (await run(recordings, undefined, "--no-cache", ...flags)).result;

test("one entry serves every method, set of regions and range of years, and changes nothing", async () => {
  const [cache, recordings] = [folder(), folder({ "2020.csv.gz": stored(yearText(2020)) })];
  const first = await run(recordings, cache);
  expect([first.said, first.result]).toEqual([
    expect.stringContaining(`of 1 file in the cache in ${cache}`),
    await uncached(recordings),
  ]);
  expect(first.result.messages).toMatch(/line \d+: .*not a possible date.*\n.*Duplicate rows disagree/);

  writeFileSync(join(recordings, "2021.csv"), yearText(2021));
  expect((await run(recordings, cache)).said).toMatch(/Took 1 unchanged file.*\nKept what was read of 1 file/);
  const town = file("name,lat,lon\nTown,49,-122\nFarm,38.6,-98.5\n");
  for (const flags of [
    ["--method", "standard", "--years", "2021"],
    ["--regions", "stations"],
    ["--regions", town, "--daily"],
  ]) {
    const again = await run(recordings, cache, ...flags);
    expect([again.said, again.result]).toEqual([
      expect.stringMatching(/^Took 2 unchanged files[^\n]*$/),
      await uncached(recordings, ...flags),
    ]);
  }
  const otherPath = relative(".", recordings);
  expect(await run(otherPath, cache)).toEqual({
    said: expect.stringMatching(/^Took 2/),
    result: await uncached(otherPath),
  });
  expect([entriesIn(cache).length, readdirSync(recordings).length]).toEqual([2, 2]);
  expect([join(cache, "scans"), ...entriesIn(cache)].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);
});

test("a changed input of the same size and date is read again", async () => {
  const [cache, path] = [folder(), file(yearText(2020), "2020.csv")];
  utimesSync(path, 1e9, 1e9);
  const before = await run(path, cache);
  writeFileSync(path, yearText(2020).replaceAll(",PRCP,120,", ",PRCP,199,"));
  utimesSync(path, 1e9, 1e9);
  const after = await run(path, cache);
  expect(after.result).toEqual(await uncached(path));
  expect(after.result.stdout).not.toBe(before.result.stdout);
});

test("a damaged entry is passed over and replaced", async () => {
  const [cache, path] = [folder(), file(yearText(2020), "2020.csv")];
  const { result } = await run(path, cache);
  const [entry] = entriesIn(cache);
  const whole = readFileSync(entry);
  const firstRecord = 8 + whole.readUInt32LE(0);
  const damages = [
    () => truncateSync(entry, 0),
    () => truncateSync(entry, whole.length - 1),
    () => truncateSync(entry, firstRecord),
    () => writeFileSync(entry, whole.subarray(firstRecord)),
    () =>
      writeFileSync(
        entry,
        whole.map((byte, at) => (at === firstRecord - 40 ? byte ^ 2 : byte)),
      ),
  ];
  for (const damage of damages) {
    damage();
    expect(await run(path, cache)).toEqual({ result, said: expect.stringMatching(/^Kept/) });
  }
  expect((await run(path, cache)).said).toMatch(/^Took/);
});

test("two runs at once, each on several threads and parts, leave one sound entry", async () => {
  const [cache, path] = [folder(), file(yearText(2020), "2020.csv")];
  const ranked = async (options) => ({ ...(await rank(LIST, path, options)), runtimeSeconds: 0, notes: [] });
  const options = { cache, threads: 2, partBytes: 20_000 };
  const expected = await ranked({});
  expect(await Promise.all([ranked(options), ranked(options)])).toEqual([expected, expected]);
  expect(entriesIn(cache)).toHaveLength(1);
  expect(await run(path, cache)).toEqual({ result: await uncached(path), said: expect.stringMatching(/^Took/) });
});

test("an option that bears on the scan has an entry of its own", async () => {
  const rows = ghcnYear(IDS[0], 2020, ({ month }) => month).map(
    (d) => `${d.id},${d.day}/${d.month}/2020,${d.tenths}.5,${"x".repeat(12_000)}`,
  );
  const [cache, path] = [folder(), file(lines(["STATION,DATE,PRCP,REMARK", ...rows]))];
  const seen = new Set();
  for (const flags of [[], ["--input-units", "in"], ["--na", "1.5"], []]) {
    const { result } = await run(path, cache, ...flags);
    expect(result).toEqual(await uncached(path, ...flags));
    seen.add(result.stdout);
  }
  expect(seen.size).toBe(3);
});

test("a Parquet file is kept from a smaller size on, and changes nothing", async () => {
  const random = seededRandom("remarks");
  const days = ghcnYear(IDS[0], 2020, ({ month }) => month);
  const rows = days.map((d) => [d.id, `2020-${d.month}-${d.day}`, d.tenths + 0.5, range(300).map(random).join(" ")]);
  const [cache, path] = [folder(), file(asParquet([["STATION", "DATE", "PRCP", "REMARK"], ...rows]), "rain.parquet")];
  expect(statSync(path).size).toBeLessThan(LEAST_BYTES);
  const result = await uncached(path);
  expect(result.stdout).toContain("KS");
  for (const said of [/^Kept/, /^Took/])
    expect(await run(path, cache)).toEqual({ result, said: expect.stringMatching(said) });
});

test("a cache that cannot be written, or that others can write to, is passed over", async () => {
  const path = file(yearText(2020), "2020.csv");
  const shared = folder();
  mkdirSync(join(shared, "scans"));
  chmodSync(join(shared, "scans"), 0o777);
  for (const cache of [file("no folder"), shared])
    expect(await run(path, cache)).toEqual({
      result: await uncached(path),
      said: expect.stringContaining("passed over"),
    });
  expect(entriesIn(shared)).toEqual([]);
});

test("small inputs, --no-cache and a plain library call leave nothing, and enrich uses the same entry", async () => {
  const [cache, path] = [join(folder(), "cache"), file(yearText(2020), "2020.csv")];
  const env = { RAINRANK_CACHE: cache };
  await cli([...FIXTURES, join(folder(), "out")], { env });
  await run(path, cache, "--no-cache");
  expect([existsSync(cache), (await rank(LIST, path)).notes]).toEqual([false, []]);
  await run(path, cache);
  const enriched = async (...flags) => {
    const out = join(folder(), "wet.csv");
    const rows = file("lat,lon,date\n38.6,-98.5,2020-06-03\n");
    const { stderr } = await cli(["enrich", rows, "--rain", path, "--locations", LIST, "--out", out, ...flags], {
      env,
    });
    return [readFileSync(out, "utf8"), stderr.includes("Took 1 unchanged file")];
  };
  const [text, wasUsed] = await enriched("--no-cache");
  expect([await enriched(), wasUsed]).toEqual([[text, true], false]);
});

test("the oldest entries and a killed run's drafts go, and other files stay", async () => {
  const names = ["a", "b", "c"].map((digit) => `${digit.repeat(64)}.scan`);
  const cache = folder(
    Object.fromEntries([...names, "mine.txt", ".rainrank-99999999.tmp"].map((name) => [`scans/${name}`, "12345"])),
  );
  for (const [age, name] of names.entries()) utimesSync(join(cache, "scans", name), 1e9 - age, 1e9 - age);
  new ScanCache(cache, 12).prune();
  expect(readdirSync(join(cache, "scans")).sort()).toEqual([names[0], names[1], "mine.txt"]);
});

test("any days and hours come back from their packed form", () => {
  const random = seededRandom("packed");
  const slots = (most, dryShare) => range(366).map(() => (random() < dryShare ? 0 : Math.floor(random() * most)));
  const items = range(1500).map((i) => ({
    station: `S${i}`,
    year: 2020,
    rows: 1,
    days: Int32Array.from(slots(2 ** 31, (i % 11) / 10)),
    hours: Uint8Array.from([7, ...slots(25, (i % 11) / 10).slice(1)]),
  }));
  const store = new DailyStore({ groups: [], keepsAll: true, keepsHours: true }, (id) => id);
  unpackInto(store, pack(items));
  const plain = ({ station, days, hours }) => `${station} ${days} ${hours}`;
  expect(store.takeAll().map(plain)).toEqual(items.map(plain));
});
