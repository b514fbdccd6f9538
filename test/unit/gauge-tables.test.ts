import { join } from "node:path";
import { range } from "d3-array";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import { unitIn } from "../../src/datasets/table/units.js";
import { rank } from "../../src/index.js";
import { lines, two } from "../support/data.js";
import { byYear, dly, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, file, folder, rankFiles, rankPaths, readCsv } from "../support/run.js";

const [ID, OTHER] = ["USC00140001", "USC00310002"];
const LIST = lines([ghcnRow(ID, "KS"), ghcnRow(OTHER, "NE", 41.5)]);

/** Synthetic: February and June of 2021, with rain on every third day. Every amount is whole in every unit. */
const DAYS = ghcnYear(ID, 2021, ({ month, day }) =>
  month !== 2 && month !== 6 ? undefined : day % 3 ? 0 : 127 * (1 + (day % 2) + month / 2),
).map((day) => ({
  ...day,
  iso: `2021-${two(day.month)}-${two(day.day)}`,
  mm: day.tenths / 10,
  inches: day.tenths / 254,
}));
const total = (month) => DAYS.filter((day) => day.month === month).reduce((sum, { tenths }) => sum + tenths / 254, 0);
const MONTHS = [total(2) / 28, total(6) / 30].map((mean) => mean.toFixed(6));

const table = (header, row, days = DAYS) => lines([header, ...days.map(row)]);
const averages = (run) => (run.status === 0 ? run.csv("monthly.csv").map(({ average }) => average) : run.stderr);
const alone = (content, ...flags) => {
  const path = typeof content === "string" ? file(content, "rain.csv") : folder(content);
  return rankPaths(path, path, ...flags);
};

/** 1 February, which is dry. */
const isFirst = ({ month, day }) => month === 2 && day === 1;
const WITHOUT_FIRST = [(total(2) / 27).toFixed(6), MONTHS[1]];

test.each([
  [
    "a date in three columns",
    table("STATION,YEAR,MONTH,DAY,PRCP", (d) => `${ID},2021,${d.month},${d.day},${d.inches.toFixed(2)}`),
  ],
  [
    "NCEI's data service",
    JSON.stringify(DAYS.map((d) => ({ DATE: d.iso, STATION: ID, PRCP: String(d.tenths).padStart(5) }))),
  ],
  [
    "Climate Data Online's service",
    JSON.stringify({
      results: DAYS.map((d) => ({
        date: `${d.iso}T00:00:00`,
        datatype: "PRCP",
        station: `GHCND:${ID}`,
        attributes: ",,7,0700",
        value: d.tenths,
      })),
    }),
  ],
  [
    "Past Weather",
    `"PLAIN, KS US (${ID})"\n${table("Date,TMAX (Degrees Fahrenheit),PRCP (Inches)", (d) => `${d.iso},60,${d.inches}`)}`,
  ],
  ["the long form in millimetres", table("ID,DATE,ELEMENT,VALUE", (d) => `${ID},${d.iso},PRCP,${d.mm}`)],
  ["by_year in millimetres", lines(DAYS.map((d) => `${ID},${d.iso.replaceAll("-", "")},PRCP,${d.mm},,,7,`))],
  [
    "by_year and an export in one file",
    byYear(DAYS.slice(0, 28)) + table("STATION,DATE,PRCP", (d) => `${ID},${d.iso},${d.mm}`, DAYS.slice(28)),
  ],
  [
    "a row for each month",
    table(
      ["id,year,month,element", ...range(1, 32).map((day) => `VALUE${day},QFLAG${day}`)].join(),
      (month) =>
        [
          ID,
          2021,
          month,
          "PRCP",
          ...range(1, 32).map((day) => `${DAYS.find((d) => d.month === month && d.day === day)?.tenths ?? "NA"},`),
        ].join(),
      [2, 6],
    ),
  ],
])("%s is read without flags", async (_, content) => {
  expect(averages(await rankFiles(LIST, content, "--strict"))).toEqual(MONTHS);
});

test("of Parquet partitions, only the folders of rain count", async () => {
  const part = (scale) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          { name: "ID", data: DAYS.map(() => ID) },
          { name: "DATE", data: DAYS.map((d) => d.iso.replaceAll("-", "")) },
          { name: "DATA_VALUE", data: DAYS.map((d) => BigInt(d.tenths * scale)) },
          { name: "Q_FLAG", data: DAYS.map((d) => (isFirst(d) ? "X" : null)) },
        ],
      }),
    );
  const run = await rankFiles(LIST, {
    "YEAR=2021/ELEMENT=PRCP/a.parquet": part(1),
    "YEAR=2021/ELEMENT=TMAX/a.parquet": part(2),
  });
  expect([averages(run), run.stderr.includes("warning")]).toEqual([WITHOUT_FIRST, false]);
});

test.each([
  ["qflag", "G"],
  ["prcp_flag", "G"],
  ["Q_FLAG_PRCP", "G"],
  ["PRCP_ATTRIBUTES", '",G,7"'],
  ["Measurement Flag,Quality Flag", ",G"],
])("a value with a flag under %s is left out", async (names, flag) => {
  const row = (d) => `${ID},${d.iso},${isFirst(d) ? `4000,${flag}` : `${d.tenths},${names.includes(",") ? "," : ""}`}`;
  const run = await rankFiles(LIST, table(`station,date,prcp,${names}`, row));
  expect([averages(run), run.summary().rows.flagged]).toEqual([WITHOUT_FIRST, 1]);
});

test("a flag on another element does not touch the rain", async () => {
  const content = table(
    "station,date,tmax,tmax_flag,prcp,prcp_flag",
    (d) => `${ID},${d.iso},5,G,${d.mm},${d.mm ? "" : "T"}`,
  );
  expect(averages(await rankFiles(LIST, content))).toEqual(MONTHS);
});

test.each([["9999"], ["-9999"], ["-99.9"], ["M"], ["None"], ["888", "--na", "888"], ["?", "--na", "?"]])(
  "%s is a missing day",
  async (code, ...flags) => {
    const run = await rankFiles(
      LIST,
      table("STATION,DATE,PRCP", (d) => `${ID},${d.iso},${isFirst(d) ? code : d.tenths}`),
      "--strict",
      ...flags,
    );
    expect([averages(run), run.summary().rows.missing]).toEqual([WITHOUT_FIRST, 1]);
    if (code === "9999") expect(run.stderr).toContain("Read 9999 as missing, in 1 cell.");
  },
);

test("a code that is not known gets a warning", async () => {
  const run = await rankFiles(
    LIST,
    table("STATION,DATE,PRCP", (d) => `${ID},${d.iso},${isFirst(d) ? 888.8 : d.mm}`),
  );
  expect(run.stderr).toMatch(/warning: .*888\.8 in 1 row.*--na 888\.8/);
});

const written = (write, id = ID) => table("STATION,DATE,PRCP", (d) => `${id},${d.iso},${write(d)}`);

test("--input-units overrules the decimals, with a warning, unless another file needs it", async () => {
  const run = await rankFiles(
    LIST,
    written((d) => (d.mm + (d.mm ? 0.01 : 0)).toFixed(2)),
    "--input-units",
    "mm",
  );
  expect(Number(averages(run)[0])).toBeCloseTo(Number(MONTHS[0]), 3);
  expect(run.stderr).toMatch(
    /warning: .*read as millimetres, as --input-units says, but its decimals speak for inches/,
  );
  const files = { "a.csv": written((d) => d.mm), "b.csv": written((d) => d.tenths, OTHER) };
  expect(averages(await rankFiles(LIST, files, "--input-units", "tenths-mm"))).toEqual([...MONTHS, ...MONTHS]);
});

test.each([byYear, dly])("NOAA's own formats keep their unit, and the run says so (%#)", async (write) => {
  const run = await rankFiles(LIST, write(DAYS), "--input-units", "mm", "--na", "127");
  expect(averages(run)).toEqual(MONTHS);
  expect(run.stderr).toMatch(/--input-units mm changed nothing.*\n.*--na changed nothing/);
});

const INCHES = (d) => (d.inches ? d.inches / 10 + 0.01 : 0).toFixed(2);

test.each([
  ["two exports", written(INCHES) + written((d) => d.mm, OTHER)],
  [
    "two exports of one station",
    written(INCHES) +
      written((d) => d.mm)
        .replaceAll("-02-", "-03-")
        .replaceAll("-06-", "-07-"),
  ],
  ["two stations under one header", written((d) => d.mm) + written((d) => d.tenths, OTHER).replace(/.*\n/, "")],
  [
    "a column of units",
    table("station,date,rain,unit", (d) => `${ID},${d.iso},${d.mm},${d.month === 2 ? "mm" : "in"}`),
  ],
])("two units in %s are refused", async (_, content) => {
  expect(averages(await rankFiles(LIST, content))).toMatch(/more than one unit: some in \w+, and some in/);
});

test.each([
  ["PRCP (Inches)", "in"],
  ["precip_in", "in"],
  ["Rain in mm", "mm"],
  ["rainMM", "mm"],
  ["PRCP (tenths of mm)", "tenths-mm"],
  ["rain (0.1 mm)", "tenths-mm"],
  ["rain (hundredths of an inch)", undefined],
  ["Rain in gauge", undefined],
  ["Rain", undefined],
])("the name %s states the unit %s", (name, unit) => expect(unitIn(name)).toBe(unit));

test("two-digit years that collide are refused", async () => {
  const rows = (year, scale) => DAYS.map((d) => `${ID},${d.month}/${d.day}/${year},${d.tenths * scale}`);
  const run = await rankFiles(LIST, lines(["STATION,DATE,PRCP", ...rows("25", 1), ...rows("75", 1), ...rows("25", 2)]));
  expect(run.stderr).toMatch(/two digits, and some rows of 1925 would be taken for 2025/);
});

test("a gauge that moved is placed by its latest rows, in any order", async () => {
  for (const days of [DAYS, DAYS.toReversed()]) {
    const content = table(
      "site,lat,lon,date,rain_mm",
      (d) => `Barn,${d.month === 2 ? 39.5 : 40.5},-98,${d.iso},${d.mm}`,
      days,
    );
    expect((await alone(content)).csv("ranking.csv")).toMatchObject([{ state: "NE" }]);
  }
});

const OWN = table("Where,Read on,Catch,North,East", (d) => `Barn,${d.iso},${d.mm},38.5,-98.5`);
const ROLES = "station=Where,date=Read on,rain=Catch,lat=North,lon=East";

test.each([
  [
    "CoCoRaHS",
    table(
      "ObservationDate,ObservationTime,StationNumber,Latitude,Longitude,TotalPrecipAmt",
      (d) => `${d.iso}, 07:00 AM, KS-ZZ-1, 38.5, -98.5, ${d.inches || "T"}`,
    ),
  ],
  ["Meteostat", table("time,prcp,wspd,lat,lon", (d) => `${d.iso} 00:00:00,${d.mm},3,38.5,-98.5`)],
  ["an id of eleven characters", OWN.replaceAll("Barn", "RAINGAUGE01"), "--columns", ROLES, "--input-units", "mm"],
  ["named columns", OWN, "--columns", ROLES, "--input-units", "mm"],
  ["no header", OWN.replace(/.*\n/, ""), "--columns", "station=0,date=1,rain=2,lat=3,lon=4", "--input-units", "mm"],
  [
    "a date in named parts",
    table("J;M;T;Regen;Land", (d) => `2021;${d.month};${d.day};${String(d.mm).replace(".", ",")};Kansas`),
    "--columns",
    "date=J,M,T,rain=Regen,state=Land",
    "--input-units",
    "mm",
  ],
  ["a row of units", table("date,rain,state\nUTC,mm,", (d) => `${d.iso},${d.mm},KS`)],
  [
    "a column for each gauge",
    table("date,A,B,state", (d) => `${d.iso},${d.mm / 2},${d.mm * 1.5},KS`),
    "--columns",
    "rain=A,B",
    "--input-units",
    "mm",
    "--method",
    "standard",
  ],
])("own gauges: %s", async (_, content, ...flags) => {
  const run = await alone(content, "--strict", ...flags);
  expect(averages(run)).toEqual(MONTHS);
  expect([run.summary().dataset, run.csv("ranking.csv")[0].state]).toEqual(["table", "KS"]);
});

test("the library takes the columns as an object", async () => {
  const columns = { station: "Where", date: "Read on", rain: "Catch", lat: "North", lon: 4 };
  const { ranking } = await rank(file(OWN), { columns, inputUnits: "mm", na: [-1] });
  expect(ranking[0].highest.toFixed(6)).toBe(MONTHS[1]);
});

test.each([
  [
    "xmACIS",
    "date,rain_in,state",
    (d) => (d.month === 6 && d.day === 2 ? "S" : d.month === 6 && d.day === 3 ? `${d.inches}A` : d.inches),
  ],
  [
    "a column of days",
    "date,rain_in,span,state",
    (d) => (d.month === 6 && d.day === 2 ? "," : `${d.inches},${d.month === 6 && d.day === 3 ? 2 : ""}`),
    "--columns",
    "days=span",
  ],
])("a total over several days is spread over them: %s", async (_, header, cell, ...flags) => {
  const run = await alone(
    table(header, (d) => `${d.iso},${cell(d)},KS`),
    ...flags,
  );
  expect([averages(run), run.summary().rows.multiDay]).toEqual([MONTHS, 1]);
});

test("files without a station column are gauges of their own, even with the same name", async () => {
  const one = (scale) => table("date,rain_mm,lat,lon", (d) => `${d.iso},${d.mm * scale},38.5,-98.5`);
  const run = await alone({ "north/rain.csv": one(1), "south/rain.csv": one(2) }, "--infer-states");
  expect(run.csv("audit.csv").map(({ id }) => id)).toEqual(["north/rain", "south/rain"]);
});

test.each([
  [
    "unknown columns",
    OWN,
    [],
    /columns are Where, Read on, Catch, North, East.*--columns 'station=Where,date=Read on,rain=Catch'/,
  ],
  ["a mistyped column", OWN, ["--columns", ROLES.replace("Where", "Were")], /no column "Were"/],
  ["a mistyped role", OWN, ["--columns", "site=Where"], /no role "site". The roles are station, date/],
  ["no unit", OWN, ["--columns", ROLES], /does not state the unit.*look like millimetres.*--input-units/],
  [
    "two gauges as one",
    OWN + OWN.replaceAll(/Barn(,[^,]+,)/g, "Shed$11"),
    ["--columns", ROLES.slice(14), "--input-units", "mm"],
    /same day disagree.*station=COLUMN/,
  ],
  [
    "months",
    table("date,rain_mm,state", (month) => `2021-${two(month)}-01,${month},KS`, range(1, 13)),
    [],
    /monthly totals/,
  ],
])("%s: the refusal says what to do", async (_, content, flags, message) => {
  expect(await alone(content, ...flags)).toMatchObject({ stderr: expect.stringMatching(message), stdout: "" });
});

test("beside NOAA's list, a table with other ids is read only if its columns are named", async () => {
  const files = {
    "a.dly": dly(DAYS),
    "own.csv": table("site,date,rain_mm,lat,lon", (d) => `Barn,${d.iso},${d.mm},41.5,-98.5`),
  };
  expect((await rankFiles(LIST, files)).stderr).toMatch(/own\.csv: skipped.*--columns/);
  expect(averages(await rankFiles(LIST, files, "--columns", "station=site", "--infer-states"))).toEqual([
    ...MONTHS,
    ...MONTHS,
  ]);
});

test("parts and threads never change what a table gives", async () => {
  const path = file(OWN.replace("2021-06-02,0", "2021-06-02,S").replace(/(2021-06-03,[\d.]+)/, "$1A"));
  const read = async (partBytes) => {
    const { ranking, rows, warnings, notes } = await rank(path, {
      columns: ROLES,
      inputUnits: "mm",
      partBytes,
      threads: 1,
    });
    return { ranking, rows, warnings, notes };
  };
  const whole = await read(undefined);
  expect(whole.rows.multiDay).toBe(1);
  for (const partBytes of [40, 333]) expect(await read(partBytes)).toEqual(whole);
});

test("enrich takes the same tables, and their dates as written unless they give an hour", async () => {
  const rainOn = async (content, roles) => {
    const out = join(folder(), "wet.csv");
    const rows = file("lat,lon,date\n38.5,-98.5,2021-06-03\n");
    await cli([
      "enrich",
      rows,
      "--rain",
      file(content),
      "--columns",
      roles,
      "--input-units",
      "mm",
      "--units",
      "mm",
      "--out",
      out,
    ]);
    return Number(readCsv(out)[0].rain);
  };
  expect(await rainOn(OWN, ROLES)).toBe(63.5);
  expect(
    await rainOn(OWN.replace("East", "East,At").replaceAll("-98.5", "-98.5,07:00"), `${ROLES},hour=At`),
  ).toBeLessThan(20);
});
