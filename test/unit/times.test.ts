import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { aggregate, correlate } from "../../src/index.js";
import { cli, file, folder, readCsv } from "../support/run.js";

const table = (header, rows) => file(`${[header, ...rows].join("\n")}\n`);

/** The period of each row, in order of time. */
async function periodsOf(header, rows, options = {}) {
  const { groups } = await aggregate(table(header, rows), { time: header.split(";")[0], strict: true, ...options });
  return groups.flatMap(({ time, count }) => Array(count).fill(time));
}

test.each([
  ["2022年1月2日", "day", "2022-01-02"],
  ["２０２２年１１月２３日（水）", "day", "2022-11-23"],
  ["令和4年1月2日", "day", "2022-01-02"],
  ["令和元年5月1日", "day", "2019-05-01"],
  ["2022年1月2日 午後2時30分", "hour", "2022-01-02T14"],
  ["2022년 1월 2일 오후 2:30", "hour", "2022-01-02T14"],
  ["2022. 1. 2.", "day", "2022-01-02"],
  ["2022年3月", "month", "2022-03"],
  ["2019-05-03/2019-05-05", "month", "2019-05"],
  ["2019-05-03/05", "month", "2019-05"],
  ["2019-05-20T08:00/09:30", "day", "2019-05-20"],
  ["2019-05/2019-08", "year", "2019"],
  ["860", "year", "860"],
])("%s by %s is %s", async (text, resolution, period) => {
  expect(await periodsOf("t;n", [`${text};1`], { resolution })).toEqual([period]);
});

test.each([
  ["14", "year", /not a date/],
  ["200", "day", /whole year/],
  ["2022.5", "year", /not a date/],
  ["2019-05-30/2019-06-02", "month", /does not lie within one month/],
  ["2019-05-05/2019-05-03", "month", /not a date/],
])("%s by %s is refused", async (text, resolution, problem) => {
  await expect(periodsOf("t;n", [`${text};1`], { resolution })).rejects.toThrow(problem);
});

test.each([
  ["crash_day,crash_month,crash_year", "2,4,2022"],
  ["EventMonth,EventDay,EventYear", "4,2,2022"],
  ["a,b,c", "2.022000e+03,4.000000e+00,2.000000e+00"],
  ["YEAR,MONTH,DAY,HOUR", "2022,4,2,99"],
])("the columns %s hold the parts of a date", async (header, row) => {
  expect(await periodsOf(header, [row])).toEqual(["2022-04-02"]);
});

test("with the year last and no names to go by, the whole column shows which part is the day", async () => {
  expect(await periodsOf("a,b,c", ["2,4,2022", "14,4,2022"])).toEqual(["2022-04-02", "2022-04-14"]);
});

describe("an abbreviation of a zone", () => {
  const hoursOf = (zones, timezone) =>
    periodsOf(
      "t;n",
      zones.split(" ").map((zone) => `2022-07-14 12:00 ${zone};1`),
      { timezone, resolution: "hour" },
    );

  test.each([
    ["CST", "Asia/Shanghai", [12]],
    ["IST", "Asia/Kolkata", [12]],
    ["IST", "Europe/Dublin", [12]],
    ["PST", "Asia/Manila", [12]],
    ["PST", "Asia/Shanghai", [4]],
    ["CST", "America/New_York", [14]],
    ["EDT CST", "UTC", [16, 18]],
    ["JST CST", "UTC", [3, 4]],
    ["GMT BST", "UTC", [11, 12]],
    ["AEST", "UTC", [2]],
    ["LST", "UTC", [12]],
    ["IST XYZT", undefined, [12, 12]],
  ])("%s on the clock of %s", async (zones, timezone, hours) => {
    expect((await hoursOf(zones, timezone)).map((label) => Number(label.slice(-2)))).toEqual(hours);
  });

  test.each([
    ["CST", "UTC", /line 2: CST stands for several/],
    ["UTC IST", "Europe/Berlin", /line 3: IST stands for several/],
    ["XYZT", "UTC", /line 2: XYZT is no time zone/],
  ])("%s stops a run on the clock of %s", (zones, timezone, problem) =>
    expect(hoursOf(zones, timezone)).rejects.toThrow(problem),
  );
});

test.each([
  ["2022-07-15;02:30:00Z", "day", "2022-07-14"],
  ["2022-07-15;02:30+02:00", "hour", "2022-07-14T19"],
  ["2022-07-15T00:00:00Z;02:30", "hour", "2022-07-15T02"],
])("the date and time of day %s in Chicago", async (row, resolution, period) => {
  expect(await periodsOf("d;t", [row], { timeOfDay: "t", timezone: "America/Chicago", resolution })).toEqual([period]);
});

describe("when the clocks change", () => {
  const HOURS = 48;
  const noise = (i, seed) => 100 + ((i * i * seed + 7 * i) % 11);
  const inUtc = (from, i) => new Date(Date.parse(from) + i * 3_600_000).toISOString();
  const series = (label, seed) =>
    table(
      "time,v",
      Array.from({ length: HOURS }, (_, i) => `${label(i)},${noise(i, seed)}`),
    );
  const [SPRING, AUTUMN] = ["2022-03-12T12:00Z", "2022-11-05T12:00Z"];
  // New York goes back at 06:00 UTC on 6 November, which is the hour 18 of the series.
  const inNewYork = (i) =>
    i < 18 ? `${inUtc(AUTUMN, i - 4).slice(0, 19)}-04:00` : `${inUtc(AUTUMN, i - 5).slice(0, 19)}-05:00`;

  async function aggregated(from, seed) {
    const out = join(folder(), "hours.csv");
    const flags = ["--time", "time", "--resolution", "hour", "--timezone", "America/New_York", "--value", "sum:v"];
    await cli(["aggregate", series((i) => inUtc(from, i), seed), "--out", out, ...flags]);
    return out;
  }

  test.each([
    [SPRING, "America/New_York", HOURS, "2022-03-13T02"],
    [SPRING, undefined, HOURS, "2022-03-13T02"],
    [AUTUMN, "America/New_York", HOURS - 2, "2022-11-06T01"],
  ])("the odd hour after %s makes no link (zone: %s)", async (from, timezone, n, hour) => {
    const columns = { x: ["sum_v"], y: ["sum_v"], timezone };
    const { pairs, notes, warnings } = await correlate(await aggregated(from, 3), await aggregated(from, 5), columns);
    expect(pairs[0].n).toBe(n);
    expect(Math.abs(pairs[0].pearson)).toBeLessThan(0.5);
    expect(notes.join()).toContain(hour);
    expect(warnings.join()).not.toContain("--timezone");
  });

  test.each([undefined, "America/New_York"])(
    "times with offsets are matched as instants (zone: %s)",
    async (timezone) => {
      const { pairs, warnings } = await correlate(
        series(inNewYork, 3),
        series((i) => inUtc(AUTUMN, i), 3),
        { timezone },
      );
      expect(pairs).toMatchObject([{ n: HOURS, pearson: expect.closeTo(1) }]);
      expect(warnings).toEqual([]);
    },
  );

  test("an hour that is written twice without its offset is left out", async () => {
    const plain = series((i) => inNewYork(i).slice(0, 19), 3);
    const { pairs, notes } = await correlate(plain, series(inNewYork, 3));
    expect(pairs).toMatchObject([{ n: HOURS - 2, pearson: expect.closeTo(1) }]);
    expect(notes.join()).toContain("comes twice");
  });
});

describe("correlate on one file", () => {
  const days = table(
    "date,a,b,c",
    Array.from({ length: 12 }, (_, i) => `2022-03-${10 + i},${i % 5},${(i * i) % 7},${i % 3}`),
  );
  const named = ({ pairs }) => pairs.map(({ x, y, lag }) => x + y + lag).sort();

  test("pairs each two columns once, and both ways at a lag", async () => {
    expect(named(await correlate(days))).toEqual(["ab0", "ac0", "bc0"]);
    expect(named(await correlate(days, { x: ["b"] }))).toEqual(["ba0", "bc0"]);
    expect(named(await correlate(days, { x: ["a", "b"], y: ["a", "b"], lags: [0, 1] }))).toEqual(["ab0", "ab1", "ba1"]);
  });

  test("gives what two copies of the file give", async () => {
    const out = join(folder(), "pairs.csv");
    await cli(["correlate", days, "--x", "a", "--y", "b", "--out", out]);
    const [pair] = (await correlate(days, days, { x: ["a"], y: ["b"] })).pairs;
    expect(Number(readCsv(out)[0].pearson)).toBeCloseTo(pair.pearson, 5);
  });

  test("needs two columns", () => expect(correlate(days, { x: ["a"], y: ["a"] })).rejects.toThrow("no two different"));
});

test.each([
  ["date", "date\n2/13/25\n", "2025"],
  ["date", "date\n13-Feb-75\n", "1975"],
  ["date", "date,v\n750213,1\n", "1975"],
  ["year,month,day", "year,month,day\n29,2,13\n", "1929"],
])("says which century it took for %s in %j", async (time, text, year) => {
  const { groups, notes } = await aggregate(file(text), { time, resolution: "year" });
  expect(groups.map((group) => group.time)).toEqual([year]);
  expect(notes.join()).toContain("read two-digit years as 1929 to 2028");
});
