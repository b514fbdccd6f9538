import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { aggregate, correlate, enrich, InputError } from "../../src/index.js";
import { list, SEEDED, station } from "../support/data.js";
import { file, folder, rankFiles } from "../support/run.js";
import { asCsv, asOtherWorkbook, asParquet, asRTable, asWorkbook } from "../support/tables.js";

const COMMENTS = "# A note, with commas, of which there are many\n".repeat(4000);

/** The forms that any table can take. */
const FORMS = {
  "semicolons and decimal commas": (rows) =>
    asCsv(rows, { delimiter: ";", number: (value) => String(value).replace(".", ",") }),
  "pandas' index, floats and NaN": (rows) =>
    asCsv(
      rows.map((row, i) => [i === 0 ? "" : String(i - 1), ...row]),
      { empty: "NaN", number: (value) => (Number.isInteger(value) ? value.toFixed(1) : String(value)) },
    ),
  "R's tabs": (rows) => asRTable(rows, "\t"),
  "R's spaces": (rows) => asRTable(rows, " "),
  "long comments": (rows) => COMMENTS + asCsv(rows),
  "metadata above": (rows) => `source,elevation,zone\nsynthetic,20.5,UTC\n\n${asCsv(rows)}`,
  "units below": ([names, ...rows]) => asCsv([names, names.map((_, i) => `${5 + i}s`), ...rows]),
  "a workbook": (rows) => asWorkbook({ About: [["Synthetic data"], ["made", 2020]], Data: rows }),
  "an .xls workbook": (rows) => asOtherWorkbook("xls", rows),
  Parquet: asParquet,
  "gzipped Parquet": (rows) => gzipSync(asParquet(rows)),
};

const HEADER = ["when", "zip", "amount", "note"];
const events = fc
  .array(
    fc.tuple(
      fc.integer({ min: 0, max: 2000 }),
      fc.constantFrom(10001, 10002, null),
      fc.constantFrom(0.5, 1.25, 1.125, 2, -3, 1250, null),
    ),
    { minLength: 3, maxLength: 30 },
  )
  .map((rows) => [
    HEADER,
    ...[[0, 10001, 0.5], ...rows].map(([hours, ...rest]) => [
      new Date(Date.UTC(2022, 2, 13, hours, 30)),
      ...rest,
      "a b",
    ]),
  ]);
const OPTIONS = {
  time: "when",
  by: "zip",
  resolution: "hour",
  strict: true,
  values: ["count", "sum", "distinct"].map((name) => ({ function: name, column: "amount" })),
};
const groupsOf = async (content) => (await aggregate(file(content), OPTIONS)).groups;

test.each(Object.keys(FORMS))("events give the same groups with %s", (form) =>
  fc.assert(
    fc.asyncProperty(
      events,
      async (rows) => void expect(await groupsOf(FORMS[form](rows))).toEqual(await groupsOf(asCsv(rows))),
    ),
    { ...SEEDED, numRuns: 8 },
  ),
);

const located = fc
  .array(
    fc.tuple(
      fc.integer({ min: 1, max: 86_399 }),
      fc.integer({ min: 3000, max: 4500 }),
      fc.integer({ min: -11_000, max: -8000 }),
      fc.option(fc.integer({ min: -5000, max: 500_000 })),
      fc.constantFrom("Mill", "north, gate", 'the "weir"', "北山", "007", null),
    ),
    { minLength: 8, maxLength: 30 },
  )
  .map((rows) => [
    ["when", "lat", "lon", "rain", "site"],
    ...rows.map(([second, lat, lon, rain, site], i) => [
      new Date(Date.UTC(2022, 1, 20 + i, 0, 0, second)),
      lat / 100,
      lon / 100,
      i < 6 ? i + 0.25 : rain && rain / 1000,
      site,
    ]),
  ]);

test("one table gives the same results from all three commands in every format", async () => {
  const text = (rows) => asCsv(rows, { date: (date) => date.toISOString().slice(0, 19).replace("T", " ") });
  async function resultsOf(content, rows) {
    const [input, out] = [file(content), join(folder(), "out.csv")];
    const values = [{ function: "sum", column: "rain" }];
    const { groups } = await aggregate(input, { time: "when", by: "site", values, strict: true });
    await enrich(input, { out, lat: "lat", lon: "lon", strict: true });
    const series = file(text(rows.map(([when, lat]) => [when, lat])));
    const { pairs } = await correlate(input, series, { x: ["rain"], y: ["lat"] });
    // Times are copied with a T from Parquet, and with a space from a sheet.
    return { groups, copy: readFileSync(out, "utf8").replace(/(?<=\d)T/g, " "), pairs };
  }
  const property = fc.asyncProperty(located, fc.constantFrom("xls", "xlsb", "xlsm", "ods"), async (rows, other) => {
    const expected = await resultsOf(text(rows), rows);
    expect(expected.groups).toHaveLength(rows.length - 1);
    expect(expected.pairs[0].n).toBeGreaterThan(5);
    for (const content of [asWorkbook({ Data: rows }), asParquet(rows), asOtherWorkbook(other, rows)])
      expect(await resultsOf(content, rows)).toEqual(expected);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 12 });
}, 60_000);

const iso = (date) => date.toISOString();
const SPELLINGS = {
  "with a month name": (date) => date.toUTCString().replace(/^\w+, (\d+) (\w+) (\d+)/, "$3 $2 $1"),
  "of e-mail": (date) => date.toUTCString(),
  "of C": (date) => date.toUTCString().replace(/^(\w+), (\d+) (\w+) (\d+) (.*)/, "$1 $3 $2 $5 $4"),
  "of SAS": (date) => date.toUTCString().replace(/^\w+, (\d+) (\w+) (\d+) (\S+).*/, "$1$2$3:$4"),
  "with an offset": (date) => iso(date).replace("T", " ").replace(".000Z", "+00"),
  ...Object.fromEntries(
    [10, 12, 14, 17].map((digits) => [`of ${digits} digits`, (date) => iso(date).replace(/\D/g, "").slice(0, digits)]),
  ),
  "of day numbers": (date) => String(date / 86_400_000 + 25_569),
  ...Object.fromEntries(
    [1e-3, 1, 1e3, 1e6].map((scale) => [`of epochs times ${scale}`, (date) => String(Math.round(date * scale))]),
  ),
};

test.each(Object.keys(SPELLINGS))("events give the same groups in the spelling %s", (spelling) =>
  fc.assert(
    fc.asyncProperty(
      events,
      async (rows) =>
        void expect(await groupsOf(asCsv(rows, { date: SPELLINGS[spelling] }))).toEqual(await groupsOf(asCsv(rows))),
    ),
    { ...SEEDED, numRuns: 8 },
  ),
);

const day = (month, date) => new Date(Date.UTC(2021, month - 1, date));
const LIST = [
  ["USAF", "WBAN", "CTRY", "STATE", "LAT", "LON"],
  [71001, 5001, "US", "OH", 40.1, -82.9],
  [71002, 5002, "US", null, 38.5, -98.5],
];
const GSOD = [
  ["STATION", "DATE", "PRCP", "PRCP_ATTRIBUTES"],
  [7100105001, day(1, 15), 0.1, "G"],
  [7100105001, day(7, 15), 0.5, "G"],
  [7100205002, day(1, 15), 0.5, null],
  [7100205002, day(7, 15), 2, "G"],
];
const GHCN_LIST = [
  ["id", "latitude", "longitude", "state"],
  ["USC00330001", 40.1, -82.9, "OH"],
  ["USC00140001", 38.5, -98.5, null],
];
const GHCN = [
  ["ID", "DATE", "ELEMENT", "DATA_VALUE", "Q_FLAG"],
  ...[
    ["USC00330001", 1, 254],
    ["USC00330001", 7, 508],
    ["USC00140001", 1, 0],
    ["USC00140001", 7, 381],
  ].map(([id, month, value]) => [id, day(month, 15), "PRCP", value, null]),
];

test.each(Object.keys(FORMS))("lists, recordings, overrides and series are read with %s", async (form) => {
  for (const [stations, recordings, id, differences] of [
    [LIST, GSOD, "071002-05002", ["0.400000", "1.500000"]],
    [GHCN_LIST, GHCN, "USC00140001", ["1.000000", "1.500000"]],
  ]) {
    const overrides = file(
      FORMS[form]([
        ["id", "state", "checked"],
        [id, "OK", 1],
      ]),
    );
    const run = await rankFiles(
      FORMS[form](stations),
      FORMS[form](recordings),
      "--overrides",
      overrides,
      "--strict",
      "--method",
      "standard",
      "--quiet",
    );
    expect(run.stderr).toBe("");
    expect(run.csv("ranking.csv")).toMatchObject([
      { state: "OH", difference: differences[0] },
      { state: "OK", difference: differences[1] },
    ]);
  }
  const series = [["date", "rain"], ...[0.5, 1.25, null, 0, 3, 2, 1].map((rain, i) => [day(3, i + 1), rain])];
  expect((await correlate(file(FORMS[form](series)), file(asCsv(series)))).pairs).toMatchObject([
    { x: "rain", n: 6, pearson: expect.closeTo(1) },
  ]);
});

test("a bad row is named by its line in the file, comments included", async () => {
  expect((await aggregate(file(`${COMMENTS}t,v\n2022-03-14,1\nsoon,2\n`), { time: "t" })).warnings[0]).toContain(
    "line 4003",
  );
});

const TABLE = [HEADER, ...Array.from({ length: 20 }, (_, i) => [day(3, i + 1), 10001, i / 4, `note ${i}`])];

test("a second sheet with the table is warned of, and other formats are named", async () => {
  const daily = { time: "when" };
  expect((await aggregate(file(asWorkbook({ A: TABLE, B: TABLE })), daily)).warnings).toEqual([
    expect.stringContaining('although "B"'),
  ]);
  await expect(aggregate(file(zipSync({ "META-INF/manifest.xml": Buffer.from("x") })), daily)).rejects.toThrow(
    "OpenDocument format",
  );
  await expect(aggregate(file(Buffer.from("\x89HDF\r\n\x1a\n\0\0", "latin1")), daily)).rejects.toThrow(
    "NetCDF-4 format",
  );
  expect((await rankFiles(Buffer.from("ARROW1\0\0"), list(station("700001", "KS")))).stderr).toContain(
    "Feather format",
  );
});

test("damaged workbooks and Parquet files are read or clearly refused", async () => {
  const parquet = asParquet(TABLE);
  const cut = (bytes) => fc.nat(bytes.length - 30).map((length) => bytes.subarray(0, length + 20));
  const damaged = fc.oneof(
    cut(parquet),
    cut(asWorkbook({ A: TABLE })),
    cut(asOtherWorkbook("xls", TABLE)),
    fc
      .tuple(fc.noBias(fc.nat(parquet.length - 1)), fc.noBias(fc.nat(255)))
      .map(([at, byte]) => Buffer.from(parquet).fill(byte, at, at + 1)),
    fc
      .tuple(fc.noBias(fc.nat(300)), fc.constantFrom("<", "9999999", '"', "ZZZZ", ""))
      .map(([at, put]) => asWorkbook({ A: TABLE }, (text) => text.slice(0, at) + put + text.slice(at + 1))),
  );
  let refused = 0;
  const property = fc.asyncProperty(damaged, async (bytes) => {
    const outcome = await aggregate(file(bytes), { time: "when" }).catch((error) => error);
    if (outcome instanceof Error) refused++;
    expect(outcome.groups ?? outcome).toBeInstanceOf(outcome instanceof Error ? InputError : Array);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 100 });
  expect(refused).toBeGreaterThan(50);
}, 60_000);
