// Every command reads through one reader, so each habit of a file is tried on all of them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { csvLines, guarded, unguarded } from "../../src/csv.js";
import { aggregate, correlate, enrich, inferStates } from "../../src/index.js";
import { SEEDED } from "../support/data.js";
import { cli, file, folder, rankFiles, rankPaths, readCsv } from "../support/run.js";

const NAMES = ["id", "date", "lat", "lon", "v", "state"];
const ROWS = Array.from({ length: 12 }, (_, i) => [
  `USC0014${9900 + i}`,
  `2022-03-${10 + i}`,
  i < 6 ? 38.5 : 31,
  i < 6 ? -98.5 : -99,
  (i * i) % 7,
  i < 6 ? "KS" : "TX",
]);
const [TOP, BOTTOM] = [ROWS.slice(0, 6), ROWS.slice(6)];
const lines = (rows, delimiter = ",") => rows.map((row) => `${row.join(delimiter)}\n`).join("");
const reversed = (rows) => rows.map((row) => row.toReversed());
const named = (rows, from) => rows.map((row, i) => [`"${from + i}"`, ...row]);
const quoted = (names) => names.map((name) => `"${name}"`);
const UNITS = ["text", "UTC", "deg", "deg", "mm", "text"];

/** Fixed-width text with a rule of dashes under its header. */
const ruled = ([names, ...rows], width = 12, pad = "padEnd") =>
  lines(
    [names, names.map(() => "-".repeat(width)), ...rows].map((row) => row.map((cell) => String(cell)[pad](width))),
    " ",
  );

const HABITS = {
  "fixed width under a rule of dashes": ruled([NAMES, ...ROWS]),
  "a rule of dashes, a title and a count of rows": `Gauges, 2022\n\n${ruled([NAMES, ...ROWS], 14, "padStart")}\n(12 rows affected)\n`,
  "a second rule of dashes, with other widths": ruled([NAMES, ...TOP]) + ruled(reversed([NAMES, ...BOTTOM]), 15),
  "a rule of dashes, then CSV": ruled([NAMES, ...TOP]) + lines([NAMES, ...BOTTOM]),
  "a plain table": lines([NAMES, ...ROWS]),
  "a title, comments and empty lines": `Gauges\n\n${lines([NAMES, ...TOP])}\n# checked\n${lines(BOTTOM)}`,
  "a second header in another order": lines([NAMES, ...TOP, ...reversed([NAMES, ...BOTTOM])]),
  "a second header with another delimiter": lines([NAMES, ...TOP]) + lines([NAMES, ...BOTTOM], "\t"),
  "units under both headers": lines([NAMES, UNITS, ...TOP, NAMES, UNITS, ...BOTTOM]),
  "row names, and a second header in another order": lines([
    quoted(NAMES),
    ...named(TOP, 1),
    quoted(NAMES.toReversed()),
    ...named(reversed(BOTTOM), 7),
  ]),
};

describe.each(Object.entries(HABITS))("%s", (_, text) => {
  const path = file(text);

  test("is aggregated", async () => {
    const values = [{ function: "sum", column: "v" }];
    const result = await aggregate(path, { time: "date", by: "state", resolution: "year", values });
    expect(result.groups.map(({ region, count, values }) => [region, count, ...values])).toEqual([
      ["KS", 6, 13],
      ["TX", 6, 10],
    ]);
    expect(result.warnings).toEqual([]);
  });

  test("is enriched", async () => {
    const out = join(folder(), "out.csv");
    await enrich(path, { out, lat: "lat", lon: "lon" });
    expect(readCsv(out).map(({ id, lat, region }) => [id, Number(lat), region])).toEqual(
      ROWS.map(([id, , lat, , , state]) => [id, lat, state]),
    );
  });

  test("is correlated", async () => {
    const { pairs } = await correlate(path, file(HABITS["a plain table"]), { x: ["v"], y: ["v"] });
    expect(pairs).toMatchObject([{ n: 12, pearson: expect.closeTo(1) }]);
  });

  test("serves as a station list and as overrides", async () => {
    const swapped = text.replace(/KS|TX/g, (state) => (state === "KS" ? "OK" : "NM"));
    const { decisions, warnings } = await inferStates(path, { overrides: file(swapped) });
    expect(decisions.map(({ state, lat }) => [state, lat])).toEqual(
      ROWS.map(([, , lat], i) => [i < 6 ? "OK" : "NM", lat]),
    );
    expect(warnings).toEqual([]);
  });
});

test("a second header that lacks a needed column stops the run, with its line", async () => {
  const path = file(lines([NAMES, ...TOP, NAMES.slice(0, 3), ["USC00149999", "2022-03-30", 31]]));
  const out = join(folder(), "out.csv");
  const values = [{ function: "sum", column: "v" }];
  await expect(aggregate(path, { time: "date", values })).rejects.toThrow(/line 8: a new header .* no column "v"/);
  await expect(enrich(path, { out, lat: "lat", lon: "lon" })).rejects.toThrow(
    /line 8: a new header .* no column "lon"/,
  );
  await expect(correlate(path, path, { x: ["v"] })).rejects.toThrow(/line 8: a new header .* no column "v"/);
});

test("a region's outline may be longer than the limit for a line", async () => {
  const edge = Array.from({ length: 120_000 }, (_, i) => `${(-99 + i / 120_000).toFixed(6)} 38`);
  const regions = file(`name,wkt\nLong,"POLYGON((${edge},-98 39,-99 39,-99 38))"\n`);
  const { rows } = await enrich(file("lat,lon\n38.5,-98.5\n"), {
    out: join(folder(), "o.csv"),
    lat: 0,
    lon: 1,
    regions,
  });
  expect(rows.inRegion).toBe(1);
});

describe("the apostrophe that guards a cell", () => {
  const box = (name, west) => ({
    type: "Feature",
    properties: { name },
    geometry: {
      type: "Polygon",
      coordinates: [[0, 1, 1, 0, 0].map((x, i) => [west + x, i === 2 || i === 3 ? 39 : 38])],
    },
  });
  const regions = file(
    JSON.stringify({ type: "FeatureCollection", features: [box("=West", -99), box("-05:00", -98)] }),
  );

  test.each(["=1+1", "+x", "-06:00", "@a", "'=x", "'plain", "-1.5"])("comes off %s again", (text) => {
    expect(guarded(text)).not.toMatch(/^[=+@]|^-06/);
    expect(unguarded(guarded(text))).toBe(text);
  });

  test("is written by enrich, and is no part of the name when aggregate reads that", async () => {
    const out = join(folder(), "placed.csv");
    const points = file("date,lat,lon\n2022-01-01,38.5,-98.5\n2022-01-01,38.5,-97.5,\n");
    await cli(["enrich", points, "--out", out, "--lat", "lat", "--lon", "lon", "--regions", regions]);
    expect(readCsv(out).map(({ region }) => region)).toEqual(["'=West", "'-05:00"]);
    const { groups } = await aggregate(out, { time: "date", by: "region" });
    expect(groups.map(({ region }) => region)).toEqual(["-05:00", "=West"]);
  });

  test("does not keep an audit from serving as overrides", async () => {
    const list = file("id,lat,lon,state\nUSC00149901,38.5,-98.5,KS\nUSC00149902,38.5,-97.5,KS\n");
    const rain = file("USC00149901,20220101,PRCP,10,,,7,\nUSC00149902,20220101,PRCP,20,,,7,\n");
    const flags = ["--regions", regions, "--method", "standard"];
    const first = await rankPaths(list, rain, ...flags);
    expect(first.text("audit.csv")).toContain("'=West");
    const second = await rankPaths(list, rain, ...flags, "--overrides", join(first.out, "audit.csv"));
    expect(second.text("ranking.csv")).toBe(readFileSync(join(first.out, "ranking.csv"), "utf8"));
  });
});

describe("GHCN's quality flag under another name", () => {
  const list = "id,lat,lon,state\nUSC00149901,38.5,-98.5,KS\n";
  const run = (flag) =>
    rankFiles(
      list,
      `id,date,element,value,m,${flag},s,time\nUSC00149901,20220101,PRCP,10,,,7,\nUSC00149901,20220102,PRCP,5000,,X,7,\n`,
      ...["--method", "standard", "--units", "mm"],
    );

  test.each(["q", "fl_q", "Quality"])("is found as %s", async (flag) => {
    expect(Number((await run(flag)).csv("monthly.csv")[0].average)).toBe(1);
  });

  test("gets a warning where it is not found", async () => {
    expect((await run("second")).stderr).toMatch(/warning: .*no column of quality flags/);
  });
});

test("the writer of CSV agrees with csv-stringify", () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 ,;|\t"\r\n\u00e9'), maxLength: 4 });
  const cell = fc.oneof(text, fc.double(), fc.constantFrom(null, undefined));
  const rows = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 3 });
  const property = fc.property(rows, fc.constantFrom(...",;|\t"), (cells, delimiter) => {
    expect(csvLines(cells, delimiter)).toBe(stringify(cells, { delimiter, quoted_match: /\r|^ | $/ }));
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});
