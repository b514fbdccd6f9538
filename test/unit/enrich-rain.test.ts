import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { enrich, rainAt } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { lines } from "../support/data.js";
import { byYear, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, file, folder, readCsv } from "../support/run.js";

const [KANSAS, GUAM, OHIO, PARIS] = ["38.5,-98.5", "13.5,144.8", "40,-83", "48.9,2.3"];
const LIST = lines([
  ghcnRow("USW00000001", "KS"),
  ghcnRow("GQW00000002", "GU", 13.5, 144.8),
  ghcnRow("USC00000003", "OH", 40, -83),
]);

/** Each gauge stands alone. It has as many millimetres as the day of the month, except for two dry days a week. */
function readings(year) {
  const rain = ({ month, day }) => (month === 3 && day === 10 ? undefined : day % 7 > 4 ? 0 : 10 * day);
  const read = (id, time) => ghcnYear(id, year, rain).map((value) => ({ ...value, time }));
  const flagged = (value) => (value.month === 4 && value.day === 10 ? { ...value, flags: " G7" } : value);
  return byYear(
    [...read("USW00000001", "2400"), ...read("GQW00000002", "2400"), ...read("USC00000003", "0700")].map(flagged),
  );
}

const YEARS = { "recordings/2020.csv": readings(2020), "recordings/2021.csv": readings(2021) };
const fetched = (more = {}) => folder({ "locations/ghcnd-stations.txt": LIST, ...YEARS, ...more });
const NOAA = fetched();
const LOOSE = ["--rain", file(readings(2020) + readings(2021)), "--locations", file(LIST, "stations.txt")];

/** In millimetres and from NOAA, unless the flags say otherwise. */
async function run(rows, ...flags) {
  const out = join(folder(), "out.csv");
  const input = typeof rows === "string" ? rows : file(lines(rows));
  const result = await cli(["enrich", input, "--out", out, "--rain", NOAA, "--units", "mm", ...flags]);
  const written = existsSync(out) ? readCsv(out) : [];
  return { ...result, out, rows: written, column: (name) => written.map((row) => row[name]) };
}

const at = (place, ...times) => ["lat,lon,date", ...times.map((time) => `${place},${time}`)];

test("a row gains its day's rain, the sums and the evidence, after its region", async () => {
  const { out } = await run(at("38.6,-98.5", "2021-06-16"), "--rain-days", "3,7", "--region-field", "name");
  expect(readFileSync(out, "utf8").split("\n")[0]).toBe(
    "lat,lon,date,region,region_method,region_distance_km,name,rain,rain_3d,rain_7d,rain_gauges,rain_nearest_km",
  );
  const [row] = readCsv(out);
  expect([row.rain, row.rain_3d, row.rain_7d].map(Math.round)).toEqual([16, 45, 66]);
  expect([row.rain_gauges, row.rain_nearest_km]).toEqual(["1", "11.1"]);
});

test("the rain is in inches unless millimetres are asked for, and a dry day is 0", async () => {
  const [input, out] = [file(lines(at(KANSAS, "2021-06-16", "2021-06-05"))), join(folder(), "out.csv")];
  const { stderr } = await cli(["enrich", input, "--out", out, "--rain", NOAA]);
  expect(readCsv(out).map(({ rain }) => rain)).toEqual(["0.630", "0.000"]);
  expect(stderr).toContain("Added the rain in inches to 2 rows.");
  expect((await run(input)).column("rain")).toEqual(["16.00", "0.00"]);
});

test("rows keep their order across places, years and files", async () => {
  const days = [28, 1, 17, 2, 23, 9];
  const rows = days.map((day, i) => `${i},${i % 2 ? GUAM : KANSAS},${2020 + (i % 3 ? 1 : 0)}-07-${day}`);
  const header = "id,lat,lon,date";
  const inputs = folder({ "a.csv": lines([header, ...rows.slice(0, 4)]), "b.csv": lines([header, ...rows.slice(4)]) });
  const { column } = await run(inputs);
  expect([column("id").map(Number), column("rain").map(Number)]).toEqual([[0, 1, 2, 3, 4, 5], days]);
});

test("a row with too many cells has empty rain before the cells that are left over", async () => {
  const input = file(lines(at(KANSAS, "2021-06-15", '2021-06-16,"one, more"', "2021-06-17")));
  const out = join(folder(), "out.csv");
  await enrich(input, { out, rain: NOAA, units: "mm" });
  expect(readFileSync(out, "utf8").split("\n").slice(2, 4)).toEqual([
    `${KANSAS},2021-06-16,unknown,unassigned,,,,,"one, more"`,
    `${KANSAS},2021-06-17,KS,polygon,,17.00,1,0.0`,
  ]);
});

describe("in a large table, each row gets the cells that it gets in a small one", () => {
  const KINDS = [
    `${KANSAS},2021-06-16`,
    `${OHIO},2020-01-02`,
    `${GUAM},2021-01-03`,
    "39.2,-98.5,2020-07-23",
    `${KANSAS},2021-03-10`,
    `${KANSAS},2021-03-11`,
    `${KANSAS},2015-06-16`,
    `${PARIS},2021-06-16`,
    `${KANSAS},`,
    ",,2021-06-16",
    `${OHIO},2021-05-09`,
  ];

  async function enriched(rounds, padding) {
    const rows = Array.from({ length: rounds }, (_, round) => KINDS.map((kind) => `${padding}${round},${kind}`));
    const [input, out] = [file(lines(["id,lat,lon,date", ...rows.flat()])), join(folder(), "out.csv")];
    const { rain } = await enrich(input, { out, rain: NOAA, rainDays: [3, 7] });
    return { rain, rows: readFileSync(out, "utf8").trimEnd().split("\n").slice(1) };
  }

  test.each([
    ["of many rows", 6000, ""],
    ["of long rows", 70, "x".repeat(20_000)],
  ])("%s", async (_, rounds, padding) => {
    const [small, large] = [await enriched(1, ""), await enriched(rounds, padding)];
    const expected = (i) => padding + Math.floor(i / KINDS.length) + small.rows[i % KINDS.length].slice(1);
    expect([large.rows.length, large.rows.findIndex((row, i) => row !== expected(i))]).toEqual([
      rounds * KINDS.length,
      -1,
    ]);
    const times = (counts) => Object.fromEntries(Object.entries(counts).map(([key, count]) => [key, count * rounds]));
    const { rows, shortSums, farFromGauges } = small.rain;
    expect([...Object.values(rows), ...Object.values(shortSums), farFromGauges]).not.toContain(0);
    expect(large.rain).toEqual({
      ...small.rain,
      rows: times(rows),
      shortSums: times(shortSums),
      farFromGauges: farFromGauges * rounds,
    });
  });
});

describe("empty cells", () => {
  test.each([
    ["far from any gauge", `${PARIS},2021-06-16`, "with no gauge in reach"],
    ["on a day that is missing", `${KANSAS},2021-03-10`, "with no gauge in reach"],
    ["on a day that is flagged", `${KANSAS},2021-04-10`, "with no gauge in reach"],
    ["before the recordings", `${KANSAS},2019-06-16`, "outside the recorded years"],
    ["whose morning reading is in a missing year", `${OHIO},2021-12-31`, "outside the recorded years"],
    ["with an empty position", ",,2021-06-16", "without a position"],
    ["at 0,0", "0,0,2021-06-16", "without a position"],
    ["off the globe", "98.5,-238.5,2021-06-16", "without a position"],
    ["that is cut short", "38.5", "without a position"],
    ["with an empty date", `${KANSAS},`, "without a date"],
    ["with no real date", `${KANSAS},2021-02-30`, "without a date"],
    ["with a whole month", `${KANSAS},2021-06`, "without a date"],
  ])("for a row %s", async (_, row, cause) => {
    const { rows, stderr } = await run([...at(KANSAS, "2021-06-16"), row], "--rain-days", "3");
    expect(rows.map((one) => Object.values(one).slice(-4).join())).toEqual(["16.00,45.00,1,0.0", ",,,"]);
    expect(stderr).toContain(`to 1 row. Left empty: 1 ${cause}.`);
  });

  test("a table far from every gauge does not blame the years", async () => {
    const { stderr } = await run(at(PARIS, "2021-06-16"), ...LOOSE);
    expect(stderr).toContain("Left empty: 1 with no gauge in reach.");
    expect(stderr).not.toMatch(/lack|fetch/);
  });

  test("an unreadable time is named by its line, and stops a strict run", async () => {
    const rows = at(KANSAS, "2021-06-16", "soon");
    expect((await run(rows)).stderr).toMatch(/warning: .*line 3: "soon" is not a date/);
    expect(await run(rows, "--strict")).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3: "soon"/) });
  });
});

describe("a sum", () => {
  test("is empty where one of its days is lacking", async () => {
    const { column, stderr } = await run(at(KANSAS, "2021-03-11", "2021-03-14", "2021-03-17"), "--rain-days", "4,7");
    expect(["rain", "rain_4d", "rain_7d"].map(column)).toEqual([
      ["11.00", "14.00", "17.00"],
      ["", "25.00", "62.00"],
      ["", "", "73.00"],
    ]);
    expect(stderr).toMatch(/rain_4d is also empty in 1 row .*rain_7d is also empty in 2 rows/s);
  });

  test("of a whole month is written like a small one", async () => {
    const { column } = await run(at(KANSAS, "2021-06-30"), "--rain-days", "30");
    expect(column("rain_30d")).toEqual([`${(30 * 31) / 2 - (5 + 6 + 12 + 13 + 19 + 20 + 26 + 27)}.00`]);
  });

  test("reaches into the year before, and over a leap day", async () => {
    const { column } = await run(at(KANSAS, "2021-01-08"), "--rain-days", "10");
    expect(column("rain_10d")).toEqual([`${30 + 31 + 1 + 2 + 3 + 4 + 7 + 8}.00`]);
    expect((await run(at(KANSAS, "2020-03-01"), "--rain-days", "3")).column("rain_3d")).toEqual(["58.00"]);
  });
});

test("a morning gauge's rain around New Year does not depend on the other rows", async () => {
  const days = ["2020-12-31", "2021-01-01"];
  const together = (await run(at(OHIO, ...days, "2020-06-01", "2021-06-01"))).column("rain").slice(0, 2);
  const alone = await Promise.all(days.map(async (day) => (await run(at(OHIO, day))).column("rain")[0]));
  expect(alone).toEqual(together);
  expect(Math.min(...alone)).toBeGreaterThan(0);
});

describe("the day of a row", () => {
  const daysOf = async (...args) => (await run(...args)).column("rain").map(Number);
  const PLAIN = ["2021-06-16", "2021-06-16 02:30", "2021-06-16T23:59"];
  const INSTANTS = ["2021-06-16T02:30:00Z", "2021-06-16T04:30+02:00", "1623810600", "2021-06-16T20:00:00Z"];

  test.each([
    ["is as written for plain times", at(KANSAS, ...PLAIN), [], [16, 16, 16]],
    ["stays so under --timezone", at(KANSAS, ...PLAIN), ["--timezone", "Asia/Tokyo"], [16, 16, 16]],
    ["is that of its place for instants", at(KANSAS, ...INSTANTS), [], [15, 15, 15, 16]],
    ["is later in Guam", at(GUAM, ...INSTANTS), [], [16, 16, 16, 17]],
    ["is that of a named zone", at(KANSAS, ...INSTANTS), ["--timezone", "Asia/Tokyo"], [16, 16, 16, 17]],
    ["follows daylight saving time", at(KANSAS, "2021-01-16T05:30Z", "2021-06-16T05:30Z"), [], [15, 16]],
    ["may lie in the year before", at(KANSAS, "2021-01-01T02:30Z"), [], [31]],
    ["is moved by a column of times in UTC", ["lat,lon,date,time", `${KANSAS},2021-06-16,02:30Z`], [], [15]],
    ["is not moved by one of plain times", ["lat,lon,date,time", `${KANSAS},2021-06-16,02:30`], [], [16]],
    ["may be in three columns", ["lat,lon,year,month,day", `${KANSAS},2021,6,16`], [], [16]],
    ["has the order that the whole column shows", at(KANSAS, "02/03/2021", "16/03/2021"), [], [2, 16]],
    ["has the order that is given", at(KANSAS, "02/03/2021"), ["--date-order", "dmy"], [2]],
  ])("%s", async (_, rows, flags, days) => {
    expect(await daysOf(rows, ...flags)).toEqual(days);
  });

  test("is the date where every time is midnight in UTC, with a warning", async () => {
    const rows = at(KANSAS, "2021-06-16T00:00:00Z", "2021-06-17T00:00:00Z");
    const { column, stderr } = await run(rows);
    expect(column("rain")).toEqual(["16.00", "17.00"]);
    expect(stderr).toContain("every time is midnight in UTC");
    expect(await daysOf(rows, "--timezone", "America/Chicago")).toEqual([15, 16]);
  });

  test("is not guessed from two columns of dates, or from none", async () => {
    const rows = ["lat,lon,opened,closed", `${KANSAS},2021-06-16,2021-06-18`];
    expect((await run(rows)).stderr).toMatch(/error: .*several columns hold dates .*--time/);
    expect(await daysOf(rows, "--time", "closed")).toEqual([18]);
    expect((await run(["lat,lon,travel_time", `${KANSAS},44000`])).stderr).toMatch(/error: .*Name it with --time/);
  });
});

describe("the input's columns", () => {
  test("keep their names and cells, even one named rain", async () => {
    const { rows, stderr } = await run(["lat,lon,date,Rain", `${KANSAS},2021-06-16,heavy`]);
    expect(rows[0]).toMatchObject({ Rain: "heavy", rain_added: "16.00", rain_gauges: "1" });
    expect(stderr).toContain('the new one is "rain_added"');
  });

  test("may be those of an earlier result", async () => {
    const once = await run(at(KANSAS, "2021-06-16"));
    const twice = await run(once.out, "--units", "in");
    const { rows } = await run(twice.out);
    expect(rows[0]).toMatchObject({ ...once.rows[0], rain_added: "0.630", region_added: "KS", rain_added2: "16.00" });
  });

  test("are not read from the last result, where that lies among the inputs", async () => {
    const inputs = folder({ "a.csv": lines(["lat,lon,date,region", `${KANSAS},2021-06-16,west`]) });
    const options = { out: join(inputs, "wet.csv"), rain: NOAA };
    await enrich(inputs, options);
    expect(await enrich(inputs, { ...options, rainDays: [3] })).toMatchObject({ rowsRead: 1 });
    expect(existsSync(join(inputs, "wet.kept-1.csv"))).toBe(false);
  });
});

describe("the fetch command", () => {
  const commandIn = ({ stderr }) => /rainrank fetch .*/.exec(stderr)?.[0];

  test("names the years that rows and sums lack", async () => {
    const result = await run(at(KANSAS, "2017-06-16", "2020-01-02", "2022-06-16", "2023-06-16"), "--rain-days", "3");
    expect(commandIn(result)).toBe(`rainrank fetch 2017,2019,2022-2023 ${NOAA} --dataset ghcn`);
    expect(result.stderr).toContain("They hold 2020-2021.");
  });

  test("fills a new folder with all the years, where the recordings did not come from fetch", async () => {
    const result = await run(at(KANSAS, "2021-06-16", "2022-06-16"), ...LOOSE);
    expect(commandIn(result)).toBe("rainrank fetch 2021-2022 noaa-ghcn --dataset ghcn");
  });

  test("is left out for years that NOAA cannot have", async () => {
    const result = await run(at(KANSAS, "2021-06-16", "2921-06-16"));
    expect([commandIn(result), result.stderr]).toEqual([undefined, expect.stringContaining("lack 2921")]);
  });
});

test("the file of a year that no row needs is not read", async () => {
  const rain = fetched({ "recordings/2015.csv": `${readings(2015)}USW00000001,2015,PRCP\n` });
  expect((await run(at(KANSAS, "2021-06-16"), "--rain", rain, "--strict")).status).toBe(0);
  expect((await run(at(KANSAS, "2015-06-16"), "--rain", rain, "--strict")).status).toBe(1);
});

test("the recordings cannot be replaced by the result", async () => {
  const out = join(NOAA, "recordings/2020.csv");
  expect((await run(at(KANSAS, "2021-06-16"), "--out", out)).status).not.toBe(0);
  expect(readFileSync(out, "utf8")).toBe(readings(2020));
});

test("an option for rain, without rain, stops the command and warns a program", async () => {
  const [input, out] = [file(lines(at(KANSAS, "2021-06-16"))), join(folder(), "out.csv")];
  const { status, stderr } = await cli(["enrich", input, "--out", out, "--rain-days", "3"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("--rain-days needs --rain")]);
  expect((await enrich(input, { out, time: "date" })).warnings).toEqual([
    expect.stringContaining('"time" needs "rain"'),
  ]);
  expect((await run(input, "--rain-days", "3,0")).status).toBe(2);
});

test("progress runs once from nothing to all", async () => {
  const shares = [];
  const onProgress = ({ doneBytes, totalBytes }) => shares.push(doneBytes / totalBytes);
  await enrich(file(lines(at(KANSAS, "2021-06-16"))), { out: join(folder(), "out.csv"), rain: NOAA, onProgress });
  expect([shares[0] < 0.1, shares.at(-1)]).toEqual([true, 1]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});

describe("rainAt", () => {
  const options = { rain: NOAA, rainDays: [3], units: "mm" };

  test("gives what enrich gives", async () => {
    const times = ["2021-06-16", "2021-01-01T02:30:00Z", "2021-03-11", "2019-06-16", "", 1623810600, 20210616];
    const rows = [KANSAS, GUAM, OHIO, PARIS, "38.9,-98.1", "0,0"].flatMap((place) => {
      const [lat, lon] = place.split(",").map(Number);
      return times.map((time) => ({ lat, lon, time }));
    });
    const out = join(folder(), "out.csv");
    const { rain } = await enrich(file(lines(["lat,lon,time", ...rows.map(Object.values)])), { ...options, out });
    const { estimates, warnings: _, notes: __, ...account } = await rainAt(rows, options);
    expect(account).toEqual(rain);
    expect(Math.min(...Object.values(account.rows))).toBeGreaterThan(0);
    expect(
      estimates.map((one) =>
        [one.rain?.toFixed(2), one.sums[3]?.toFixed(2), one.gauges, one.nearestKm?.toFixed(1)].join(),
      ),
    ).toEqual(readCsv(out).map((row) => Object.values(row).slice(-4).join()));
  });

  test("takes a Date, and tells each row's day and outcome", async () => {
    const rows = [new Date("2021-06-16T02:30Z"), new Date(Number.NaN)].map((time) => ({ lat: 38.5, lon: -98.5, time }));
    const { estimates } = await rainAt([...rows, { lat: null, lon: null, time: "2021-06-16" }], options);
    expect(estimates).toMatchObject([
      { outcome: "estimated", day: "2021-06-15", rain: expect.closeTo(15) },
      { outcome: "noDate", day: null, rain: null, sums: { 3: null } },
      { outcome: "noPosition", gauges: null },
    ]);
  });

  test("names a wrong argument", async () => {
    await expect(rainAt([{ lat: "38.5", lon: -98.5 }], options)).rejects.toThrow("rows[0].lat");
    await expect(rainAt([], {})).rejects.toThrow('the option "rain"');
  });
});

test("the README shows what its command writes", async () => {
  const out = join(folder(), "wet.csv");
  const flags = ["--rain", packagePath("fixtures"), "--rain-days", "3,7", "--out", out];
  const { stderr } = await cli(["enrich", packagePath("fixtures/samples.csv"), ...flags]);
  expect(readFileSync(packagePath("README.md"), "utf8")).toContain(readFileSync(out, "utf8"));
  expect(stderr).toMatch(/At \d+ gauges hidden in turn.* off by 0\.\d{3} in/);
});
