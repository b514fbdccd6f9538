import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { aggregate } from "../../src/index.js";
import { CsvRecord } from "../../src/input/text/csv-record.js";
import { DateReader } from "../../src/input/time/dates.js";
import { isoHoursAt } from "../../src/input/time/iso-bytes.js";
import { hoursAt, periodLabel, periodOf } from "../../src/input/time/periods.js";
import { lines, SEEDED } from "../support/data.js";
import { CLI, cli, file, folder } from "../support/run.js";

async function run(content, ...flags) {
  const out = join(folder(), "out.csv");
  const result = await cli(["aggregate", file(content), "--out", out, ...flags]);
  return { ...result, rows: result.status === 0 ? readFileSync(out, "utf8").trimEnd().split("\n") : [] };
}

describe("time", () => {
  test.each([
    ["2018-04-03T14:05:00", "2018-04-03T14"],
    ["2018-04-03 14:05:00.250", "2018-04-03T14"],
    ["2018-04-03T23:30:00-04:00", "2018-04-03T23"],
    ["2018-04-03T14:05Z", "2018-04-03T14"],
    ["2018-04-03T14", "2018-04-03T14"],
    ["04/03/2018 2:05:00 PM", "2018-04-03T14"],
    ["4/3/18 12:10 am", "2018-04-03T00"],
    ["4/3/2018 12:10 PM", "2018-04-03T12"],
    ["13/04/2018 09:00", "2018-04-13T09"],
    ["3-Apr-2018 14:05", "2018-04-03T14"],
    ['"April 3, 2018 2pm"', "2018-04-03T14"],
    ["2018-03-11 02:30:00", "2018-03-11T02"],
    ["1522764300", "2018-04-03T14"],
    ["1522764300500", "2018-04-03T14"],
    ["201804031405", "2018-04-03T14"],
  ])("%s is the hour %s", async (written, label) => {
    expect(
      (await run(`t,n\n${written},1\n`, "--time", "t", "--resolution", "hour", "--value", "count:n")).rows[1],
    ).toBe(`${label},all,1,1`);
  });

  test.each([
    ["2018-04-03", "day", "2018-04-03"],
    ["20180403", "week", "2018-W14"],
    ["2018-04-03", "month", "2018-04"],
    ["2018-04-03", "year", "2018"],
    ["2018-12-31", "week", "2019-W01"],
    ["2021-01-03", "week", "2020-W53"],
    ["1969-12-28", "week", "1969-W52"],
  ])("%s is the %s %s", async (written, resolution, label) => {
    expect((await run(`t\n${written}\n`, "--time", "0", "--resolution", resolution)).rows[1]).toBe(`${label},all,1,1`);
  });

  test("the byte reader of ISO times agrees with the reader of text", () => {
    const edits = fc.array(fc.tuple(fc.nat(22), fc.constantFrom(..."0123456789:-T. x")), { maxLength: 3 });
    let read = 0;
    const property = fc.property(edits, fc.constantFrom(19, 23), (changes, length) => {
      const bytes = Buffer.from("2020-02-28 13:05:59.250");
      for (const [at, character] of changes) bytes.write(character, at);
      const hours = isoHoursAt(bytes, 0, length);
      if (Number.isNaN(hours)) return;
      read++;
      expect(hours).toBe(new DateReader("mdy").read(bytes.toString("latin1", 0, length), 1)?.hours);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
    expect(read).toBeGreaterThan(300);
  });

  test("the byte reader of dates without hyphens agrees too", () => {
    const edits = fc.array(fc.tuple(fc.nat(7), fc.constantFrom(..."0123456789-.x")), { maxLength: 4 });
    let read = 0;
    const property = fc.property(edits, fc.constantFrom("20120211", "19011020"), (changes, date) => {
      const bytes = Buffer.from(date);
      for (const [at, character] of changes) bytes.write(character, at);
      const hours = isoHoursAt(bytes, 0, 8);
      if (Number.isNaN(hours)) return;
      read++;
      expect(new DateReader("dmy").read(String(bytes), 1)).toMatchObject({ hours, form: "day" });
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
    expect(read).toBeGreaterThan(200);
  });

  test("periods agree with the calendar, and labels read back", () => {
    const property = fc.property(
      fc.noBias(fc.integer({ min: -60_000, max: 60_000 })),
      fc.constantFrom("hour", "day", "week", "month", "year"),
      (day, resolution) => {
        const date = new Date(day * 86_400_000);
        expect(hoursAt(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate())).toBe(day * 24);
        const period = periodOf(day * 24 + 7, resolution);
        const { form, hours } = new DateReader("mdy").read(periodLabel(period, resolution), 1);
        expect([form, periodOf(hours, form)]).toEqual([resolution, period]);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  test("a date column and a time column combine, whatever the machine's zone", () => {
    const out = join(folder(), "out.csv");
    const args = [
      CLI,
      "aggregate",
      file("d,t\n03/11/2018,2:30\n03/31/2018,11:59 PM\n"),
      "--out",
      out,
      "--time",
      "d",
      "--time-of-day",
      "t",
      "--resolution",
      "hour",
    ];
    spawnSync(process.execPath, args, { env: { TZ: "America/New_York" } });
    expect(readFileSync(out, "utf8")).toBe(
      "time,region,count,count_d,count_t\n2018-03-11T02,all,1,1,1\n2018-03-31T23,all,1,1,1\n",
    );
  });

  test("an unsettled date is read as in the US, with a warning, unless it has dots", async () => {
    expect(await run("t\n04/03/2018\n", "--time", "t")).toMatchObject({
      rows: [expect.anything(), "2018-04-03,all,1,1"],
      stderr: expect.stringContaining("read month first"),
    });
    expect(await run("t\n04.03.2018\n", "--time", "t")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--date-order"),
    });
  });
});

describe("values", () => {
  const FUNCTIONS = ["count", "sum", "mean", "min", "max", "median", "distinct"];
  const everyFunction = FUNCTIONS.flatMap((name) => ["--value", `${name}:v`]);

  test("a bad value drops the value, not the row, and every row is accounted for", async () => {
    const rows = [
      "t,v",
      "2018-01-01,4",
      "2018-01-01,-1.5",
      "2018-01-01,4",
      '2018-01-01,"1,000"',
      "2018-01-01,oops",
      "2018-01-01",
      "t,v",
      "",
      "2018-01-02,",
      ",7",
      "soon,7",
      "2018-01-01,1,2",
    ];
    const result = await run(lines(rows), "--time", "t", ...everyFunction);
    expect(result.rows).toEqual([
      `time,region,count,${FUNCTIONS.map((name) => `${name}_v`)}`,
      "2018-01-01,all,6,5,1006.500000,251.625000,-1.500000,1000.000000,4.000000,4",
      "2018-01-02,all,1,0,,,,,,0",
    ]);
    expect(result.stderr).toMatch(
      /line 12: "soon" is not a date[\s\S]*line 6: "oops" is not a number, so the column "v" leaves out 1 value[\s\S]*Read 10 rows: 7 used, 1 without a time, 2 malformed/,
    );
  });

  test("semicolons come with decimal commas, and a title is passed over", async () => {
    expect(
      (await run("Export\n\nt;v\r\n2018-01-01;1,250\r\n2018-01-01;1.000,5\r\n", "--time", "T", "--value", "sum:v"))
        .rows[1],
    ).toBe("2018-01-01,all,2,1001.750000");
  });

  test.each([
    ["a title with a comma over decimal commas", "Rain, daily\nt;v\n2018-01-01;1,5\n2018-01-01;0,5\n"],
    [
      "semicolons in the text and short rows",
      "t,v,note,more\n2018-01-01,1.5,a;b\n2018-01-01,0.25,c;d\n2018-01-01,0.25,e;f\n",
    ],
  ])("the delimiter is found despite %s", async (_, content) => {
    expect((await run(content, "--time", "0", "--value", "sum:1", "--strict")).rows[1]).toMatch(/,2.000000$/);
  });

  const DATA = '2018-01-01,0,Unspecified\n2018-01-01,2,"two\nlines"\n2018-01-01,0.0,NONE\n';
  test.each([
    ["one header file", { h: "t,hurt,why\n,0,Unspecified\n" }, "h", DATA],
    ["a header that the data repeats", { h: "t,hurt,why\n,0,Unspecified\n" }, "h", `T,HURT,WHY\n${DATA}`],
    ["a pair of files", { "x.header": "t,hurt,why\n", "x.defaults": "NONE,0,Unspecified\n" }, "x.header", DATA],
    ["a pair by its stem", { "x.header": "t,hurt,why\n", "x.defaults": "NONE,0,Unspecified\n" }, "x", DATA],
  ])("defaults from %s are not valid", async (_, files, name, data) => {
    expect((await run(data, "--time", "0", "--header", join(folder(files), name))).rows).toEqual([
      "time,region,count,count_t,count_hurt,count_why",
      "2018-01-01,all,3,3,1,2",
    ]);
  });

  test("an empty cell is never valid, whatever its default", async () => {
    const header = file("t,hurt,why\n,0,Unspecified\n");
    expect((await run("2018-01-01,,\n", "--time", "t", "--header", header)).rows[1]).toBe("2018-01-01,all,1,1,0,0");
  });

  test("a stray quote costs one row", async () => {
    const result = await run(
      't,v\n2018-01-01,"oops\n2018-01-01,a\n2018-01-01,"b"\n2018-01-01,"again\n2018-01-01,5" pipe\n',
      "--time",
      "t",
    );
    expect(result.rows[1]).toBe("2018-01-01,all,3,3,3");
    expect(result.stderr).toMatch(/line 2: a quote opens[\s\S]*line 5: a quote opens/);
  });

  test("the byte reader agrees with csv-parse", () => {
    const field = fc.string({ unit: fc.constantFrom("a", "1", " ", ",", '"', "\n", "é"), maxLength: 6 });
    const property = fc.property(
      fc.array(fc.array(field, { minLength: 2, maxLength: 80 }), { minLength: 1 }),
      (rows) => {
        const [bytes, record, read] = [Buffer.from(stringify(rows)), new CsvRecord(","), []];
        for (let at = 0; at >= 0 && at < bytes.length; read.push(record.texts())) at = record.read(bytes, at);
        expect(read).toEqual(
          parse(bytes, { relax_column_count: true }).map((fields) => fields.map((text) => text.trim())),
        );
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 200 });
  });

  test("the order of rows and the cuts between parts change no digit", async () => {
    const row = fc.tuple(
      fc.constantFrom("2018-01-01", "2018-01-02 03:00:00"),
      fc.constantFrom(1e16, -1e16, 0.1, 0.7, 1e-7, 3),
      fc.constantFrom("a", "a", '"b\n2018-01-03,5,c"'),
    );
    const values = FUNCTIONS.map((name) => ({ function: name, column: "v" }));
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 1, maxLength: 40, size: "max" }),
      fc.integer({ min: 20, max: 300 }),
      async (rows, partBytes) => {
        const groupsOf = async (some, options) =>
          (await aggregate(file(lines(["t,v,w", ...some])), { time: "t", values, ...options })).groups;
        expect(await groupsOf(rows.toReversed(), { partBytes, threads: 2 })).toEqual(await groupsOf(rows, {}));
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 20 });
  });
});

describe("regions", () => {
  const square = (x, y, side) => [
    [x, y],
    [x + side, y],
    [x + side, y + side],
    [x, y + side],
    [x, y],
  ];
  const feature = (zone, coordinates) => ({
    type: "Feature",
    properties: { zone, kind: "x" },
    geometry: { type: "MultiPolygon", coordinates },
  });
  const geojson = JSON.stringify({
    type: "FeatureCollection",
    features: [
      feature("b", [[square(0, 0, 4), square(1, 1, 1)], [square(10, 0, 1)]]),
      feature("a", [[square(1, 1, 5)]]),
    ],
  });
  const points = lines(["t,x,y", ...["3,3", "10.5,0.5", "1.5,1.5", "9,9", ","].map((point) => `2018-01-01,${point}`)]);
  const flags = ["--time", "t", "--lon", "x", "--lat", "y", "--value", "count:t"];

  test("holes and multipolygons hold, and the first region wins an overlap", async () => {
    const result = await run(points, ...flags, "--regions", file(geojson), "--region-property", "zone");
    expect(result.rows.slice(1)).toEqual(["2018-01-01,a,1,1", "2018-01-01,b,2,2", "2018-01-01,unknown,2,2"]);
    expect(result.stderr).toContain("3 in a region, 1 in none, 1 without a position");
  });

  test("the polygon text format is read", async () => {
    const text = lines(["10001", "2", "4", "0 0", "4 0", "4 4", "0 4", "3", "10 0", "12 0", "10 2"]);
    expect((await run(points, ...flags, "--regions", file(text))).rows[1]).toBe("2018-01-01,10001,3,3");
  });

  test("a coordinate that is no number gets a warning, and a blank one none", async () => {
    const { stderr } = await run("t,x,y\n2018-01-01,(73.9),40.7\n2018-01-01,NA,\n", ...flags, "--regions", "states");
    expect(stderr).toContain('Put 1 row in the region "unknown"');
  });

  test("swapped coordinates get a warning", async () => {
    expect((await run("t,x,y\n2018-01-01,40.7,-73.9\n", ...flags, "--regions", "states")).stderr).toContain(
      "look swapped",
    );
  });

  test.each([
    [() => ["--time", "when"], 1, 'no column "when" (its columns are t, x, y)'],
    [() => ["--time", "t", "--header", file("x,t,z\n")], 1, 'has "t" in another place'],
    [() => ["--time", "t", "--value", "avg:x"], 2, "one of count, sum"],
    [() => ["--time-of-day", "t"], 2, "Name its column with --time"],
    [() => ["--time", "t", "--resolution", "hour"], 1, "has no hour"],
    [() => [...flags, "--regions", file(geojson)], 1, "Choose one with --region-property"],
    [() => [...flags, "--regions", file("1\n1\n5\n0 0\n")], 1, "line 4: the file ends"],
    [
      () => [...flags, "--regions", file(JSON.stringify(feature("a", [[square(9e5, 2e5, 9)]]).geometry))],
      1,
      "Give degrees",
    ],
  ])("a wrong call or file is explained (%#)", async (args, status, message) => {
    expect(await run(points, ...args())).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });

  test("the input is never the output", async () => {
    const input = file(points);
    expect((await cli(["aggregate", input, "--out", input, "--time", "t"])).status).toBe(2);
    expect(readFileSync(input, "utf8")).toBe(points);
  });
});
