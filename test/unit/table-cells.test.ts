import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseId } from "../../src/datasets/gsod/ids.js";
import { aggregate, correlate } from "../../src/index.js";
import { lines, list, station } from "../support/data.js";
import { cli, file, folder, rankFiles } from "../support/run.js";

async function sumOf(cells, delimiter = ",", options = {}) {
  const table = lines([`t${delimiter}v`, ...cells.map((cell) => `2022-03-14${delimiter}"${cell}"`)]);
  const { groups, warnings, notes } = await aggregate(file(table), {
    time: "t",
    values: [{ function: "sum", column: "v" }],
    ...options,
  });
  return { sum: groups[0].values[0], said: [...warnings, ...notes].join("\n") };
}

test.each([
  [["1,5", "1,250", "2,125", "0,125"], ",", 5, /one and a quarter/],
  [["1,250", "2.5"], ";", 1252.5, /read as 1250/],
  [["1.165", "640"], ";", 1805, /read as 1250/],
  [["1.165", "0.5"], ";", 1.665, /one and a quarter/],
  [["1.234,5", "1.250"], "\t", 2484.5, /read as 1250/],
  [["T", "0.40"], ",", 0.4, /trace/],
  [["2.50K", "1.00M", "1B", "$1,000.50"], ",", 1_001_003_500.5, /^$/],
  [["NA", "NULL", ""], ",", null, /^$/],
  [["1", "M"], ",", 1, /line 3: "M" is not a number, so the column "v"/],
  [["0.1", "-9999", "0.4", "-9999"], ",", -19_997.5, /--na -9999/],
  [["40", "99", "99", "120"], ",", 358, /^$/],
])("%j between %j sum to %d, however the file is cut", async (cells, delimiter, sum, said) => {
  for (const options of [{}, { partBytes: 20 }])
    expect(await sumOf(cells, delimiter, options)).toEqual({
      sum: sum === null ? null : expect.closeTo(sum, 9),
      said: expect.stringMatching(said),
    });
});

test("--na names codes, as text or as numbers", async () => {
  expect(await sumOf(["1", "-9999.0", "M", "99,99"], ",", { na: [-9999, "M", "99.99"] })).toEqual({ sum: 1, said: "" });
});

const timesOf = async (rows, options) =>
  (await aggregate(file(lines(rows)), { time: "t", ...options })).groups.map(({ time }) => time);

test("clock times that lost their zeros are told by the whole column", async () => {
  const hoursOf = async (...clocks) =>
    (
      await timesOf(["t,c", ...clocks.map((clock) => `2022-03-14,${clock}`)], { timeOfDay: "c", resolution: "hour" })
    ).map((time) => time.slice(-2));
  expect([await hoursOf(5, 14), await hoursOf(5, 830, 1405), await hoursOf(5, 830, 140500)]).toEqual([
    ["05", "14"],
    ["00", "08", "14"],
    ["00", "14"],
  ]);
});

test.each([
  ["2.0220314E7", "2022-03-14"],
  ["2.022031E7", "2022-03-10"],
  ["2.0220314e+07", "2022-03-14"],
  ["2.02203140905E11", "2022-03-14"],
  ["1.6472448E9", "2022-03-14"],
])("the time %s, which a tool wrote as a float, is %s", async (cell, day) => {
  const { groups, warnings } = await aggregate(file(lines(["t", cell])), { time: "t" });
  expect([groups[0].time, warnings]).toEqual([day, []]);
});

test("a date that a spreadsheet has rounded is malformed, and no epoch", async () => {
  const { rows } = await aggregate(file(lines(["t", "20220314", "2.02E+07"])), { time: "t" });
  expect(rows).toMatchObject({ inRegion: 1, malformed: 1 });
});

test.each([
  ["7.00001E+05", "700001-99999"],
  ["7.000010e+05", "700001-99999"],
  ["7e+05", "700000-99999"],
  ["7.01E+05", undefined],
])("the USAF %s is read only if no digit can have been lost", (usaf, id) => {
  expect(parseId(usaf, "99999")).toBe(id);
});

test("ten digits are epochs when the column has more that are no date", async () => {
  expect(await timesOf(["t", 2022031405, 2022031499, 2022035000])).toEqual(["2034-01-28"]);
});

test("a date may stand in several columns", async () => {
  expect(await timesOf(["yr,mo,da,hr", "2022,3,4,5"], { time: "yr,mo,da,hr", resolution: "hour" })).toEqual([
    "2022-03-04T05",
  ]);
  expect(await timesOf(["YEAR,DOY", "2022,63"], { time: "YEAR,DOY" })).toEqual(["2022-03-04"]);
});

test("--timezone puts instants on one clock, and without it mixed offsets are warned of", async () => {
  const rows = [
    "t",
    "2022-03-14T21:30:00-04:00",
    "2022-03-15T01:30:00Z",
    1647307800,
    "2022-03-13T06:59:00Z",
    "2022-03-13T07:00:00Z",
  ];
  expect(await timesOf(rows, { timezone: "America/New_York", resolution: "hour" })).toEqual([
    "2022-03-13T01",
    "2022-03-13T03",
    "2022-03-14T21",
  ]);
  expect(await timesOf(["t", "2022-03-14T18:45Z"], { timezone: "Asia/Kolkata" })).toEqual(["2022-03-15"]);
  expect((await aggregate(file(lines(rows)), { time: "t" })).warnings).toEqual([expect.stringContaining("--timezone")]);
  await expect(timesOf(rows, { timezone: "Mars" })).rejects.toThrow("no time zone");
});

test("a file that lacks a column fails the run, and a comma list names the alternatives", async () => {
  const trips = folder({
    "a.csv": "start,fare\n2021-01-30,2\n",
    "b.csv": "fare,began\n3,2021-01-30\n",
    README: "Trips, by month.\n",
  });
  const values = [
    { function: "sum", column: "fare" },
    { function: "count", column: "began" },
  ];
  await expect(aggregate(trips, { time: "began", values })).rejects.toThrow(/a\.csv: it has no column "began"/);
  expect((await aggregate(trips, { time: "began,start", values })).groups).toMatchObject([{ values: [5, 2] }]);
});

test("a header in another order is followed, within a file and between files", async () => {
  const [first, second] = ["t,a,b\n2021-01-30,1,\n", "t,b,a\n2021-01-30,,2\n"];
  for (const input of [file(first + second), folder({ first, second })]) {
    expect((await aggregate(input, { time: "t", partBytes: 10 })).groups).toMatchObject([{ values: [2, 2, 0] }]);
  }
});

test("the advice on resolutions works when it is followed, and keeps the regions", async () => {
  const months = [1, 2, 3, 4, 5].flatMap((month) => ["KS", "TX"].map((state) => `2021-0${month},${state},${month}`));
  const [monthly, out] = [file(lines(["time,region,count", ...months])), join(folder(), "out.csv")];
  const { message } = await correlate(monthly, file("year,rain\n2020,1\n2021,2\n")).catch((error) => error);
  await cli(message.split("rainrank ")[1].replace("by-year.csv", out).replace(" --by region", "").split(" "));
  expect(readFileSync(out, "utf8")).toBe("time,region,count,sum_count\n2021,KS,5,15.000000\n2021,TX,5,15.000000\n");
  await expect(aggregate(monthly, { time: "time" })).rejects.toThrow("is a whole month");
});

test("correlate names the column that tells two stations apart, and --by splits them", async () => {
  const days = [1, 2, 3, 4, 5];
  const weather = file(
    lines([
      "STATION,year,month,day,PRCP",
      ...["A", "B"].flatMap((id) => days.map((day) => `${id},2022,3,${day},${day / 10}`)),
    ]),
  );
  const calls = file(lines(["date,calls", ...days.map((day) => `2022-03-0${day},${day}`)]));
  await expect(correlate(weather, calls)).rejects.toThrow("--by STATION");
  expect((await correlate(weather, calls, { by: "STATION" })).pairs).toMatchObject([
    { region: "A", x: "PRCP" },
    { region: "B" },
  ]);
});

const OHIO = list(station("771001-55001", "Ohio"));

test.each([
  [
    "GSODR's millimetres",
    "STNID,YEARMODA,YDAY,PRCP,PRCP_ATTRIBUTES",
    ["771001-55001,2021-01-15,15,2.54,G", "771001-55001,2021-07-15,196,12.7,G"],
    /as millimetres/,
  ],
  [
    "a few columns of GSODR",
    "STNID,YEARMODA,PRCP,PRCP_ATTRIBUTES",
    ["771001-55001,2021-01-15,2.5,G", "771001-55001,2021-07-15,12.7,G"],
    /as millimetres/,
  ],
  [
    "a column named FLAG",
    "STN,WBAN,YEARMODA,PRCP,FLAG",
    ["771001,55001,20210115.0,0.10,G", "771001,55001,20210715,0.25,B"],
    /2 used/,
  ],
  [
    "no flag at all",
    "STN,WBAN,YEARMODA,PRCP",
    ["771001,55001,20210115,0.10", "771001,55001,20210715,0.50"],
    /no PRCP_ATTRIBUTES/,
  ],
  [
    "helper columns",
    "date,STATION,DATE,PRCP,FLAG,year,month,day",
    ["x,7.7100155001E10,2021-01-04,0.10,G,2021,Jan,1", "x,77100155001,2021-06-30T20:00:00-04:00,0.50,G,2021,Jul,1"],
    /2 used/,
  ],
  [
    "an amount beyond the record",
    "STATION,DATE,PRCP,FLAG",
    ["01-15, 0.10", "07-15, 0.50", "07-16,80.00"].map((rest) => `77100155001,2021-${rest},G`),
    /line 4: .*world record/,
  ],
])("recordings with %s give the right months", async (_, header, rows, said) => {
  const run = await rankFiles(OHIO, {
    "part-0.csv": lines([header, ...rows]),
    _SUCCESS: "",
    ".part-0.csv.crc": "crc\0",
  });
  expect(run.csv("ranking.csv")).toMatchObject([{ state: "OH", highest_month: "July", difference: "0.400000" }]);
  expect([run.stderr, run.stderr.includes("skipped, because")]).toEqual([expect.stringMatching(said), false]);
});

test("recordings that lack a column fail the run, and text that is no state is no tag", async () => {
  const good = "STATION,DATE,PRCP,FLAG\n77100155001,2021-01-15,0.10,G\n";
  expect(await rankFiles(OHIO, { a: good, b: "stn,year,mo,da,prcp\n771001,2021,1,16,0.1\n" })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/b: .*no WBAN column/),
  });
  const run = await rankFiles(list(station("771001-55001", "UNKNOWN")), good, "--infer-states");
  expect([run.stderr, run.csv("ranking.csv")[0].state]).toEqual([
    expect.stringContaining('"UNKNOWN" is not a state'),
    "KS",
  ]);
});
