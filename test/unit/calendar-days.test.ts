import { range, sum } from "d3-array";
import { expect, test } from "vitest";
import { firstDayOf, yearOfDay } from "../../src/calendar.js";
import { learntHour, NEXT_MORNING } from "../../src/estimate/days/clock.js";
import { splitReadings } from "../../src/estimate/days/split.js";
import { seededRandom } from "../../src/random.js";
import { lines } from "../support/data.js";
import { byYear, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { file, rankFiles } from "../support/run.js";

const dayOf = ({ year, month, day }) => (Date.UTC(year, month - 1, day) - Date.UTC(2021, 0, 1)) / 86_400_000;
/** Synthetic weather: 20 mm falls in the evening of every fifth day. */
const truth = (day) => (day % 5 === 2 ? 200 : 0);
const atMidnight = (date) => truth(dayOf(date));
const nextDay = (date) => truth(dayOf(date) - 1);

/** The days of 2021 in mm, at a town beside the first gauge. The others stand 100 km away. Each gauge is [id, values]. */
async function daysAt(...gauges) {
  const list = lines(gauges.map(([id], i) => ghcnRow(id, "KS", 38 + 0.9 * Math.sign(i), -98 + i / 10)));
  const town = file("name,lat,lon,elevation\nTown,38,-98,500\n");
  const values = byYear(gauges.flatMap(([, own]) => own));
  const run = await rankFiles(list, values, "--regions", town, "--daily", "--units", "mm");
  return new Map(run.csv("daily.csv").map(({ time, rainfall }) => [time.slice(5), Number(rainfall)]));
}
const gauge = (id, rain, time) => [id, ghcnYear(id, 2021, rain).map((value) => ({ ...value, time }))];
const AIRPORT = gauge("USW00000001", atMidnight);

test("a morning reading goes to the day on which the airport saw the rain", async () => {
  const days = await daysAt(gauge("USC00140001", nextDay), AIRPORT);
  expect(days.get("01-08")).toBeGreaterThan(19.5);
  expect(days.get("01-09")).toBeLessThan(0.5);
});

test("a gauge alone is split by its stated hour, or else by its network's", async () => {
  const share = async (...own) => (await daysAt(gauge(...own))).get("01-08") / 20;
  expect(await share("USC00140001", nextDay)).toBeCloseTo(17 / 24, 4);
  expect(await share("USC00140001", nextDay, "1900")).toBeCloseTo(5 / 24, 4);
  expect(await share("USC00140001", nextDay, "2400")).toBe(0);
  expect(await share("USW00000001", nextDay)).toBe(0);
});

test("neighbours overrule a habit or a stated hour that the readings belie", async () => {
  for (const own of [gauge("USW00000002", nextDay), gauge("USC00140001", nextDay, "2400")]) {
    const days = await daysAt(own, AIRPORT, gauge("USW00000003", atMidnight), gauge("USW00000004", atMidnight));
    expect(days.get("01-08")).toBeGreaterThan(19);
  }
});

test("the last day has no estimate until a gauge has measured its end", async () => {
  expect((await daysAt(gauge("USC00140001", nextDay))).has("12-31")).toBe(false);
  expect((await daysAt(gauge("USC00140001", nextDay), AIRPORT)).has("12-31")).toBe(true);
});

test("a silent or a flagged day is not a dry one", async () => {
  const [id, all] = gauge("US1KSAA0001", nextDay);
  const silent = all.filter((value) => dayOf(value) !== 8);
  const flagged = all.map((value) => (dayOf(value) === 8 ? { ...value, tenths: 0, flags: " X7" } : value));
  for (const values of [silent, flagged]) {
    expect((await daysAt([id, values], AIRPORT)).get("01-08")).toBeCloseTo(20, 3);
    expect((await daysAt([id, values])).has("01-08")).toBe(false);
  }
});

test("a total over several days goes to the day on which it rained nearby", async () => {
  const [id, all] = gauge("USC00140001", nextDay);
  const last = all[9];
  const total = [
    { ...last, element: "MDPR", tenths: 400 },
    { ...last, element: "DAPR", tenths: 3 },
  ];
  const days = await daysAt([id, [...all.slice(0, 7), ...total, ...all.slice(10)]], AIRPORT);
  expect(days.get("01-08")).toBeGreaterThan(35);
});

test("splitting keeps a gauge's total, and gives no negative day", () => {
  const random = seededRandom("split");
  const some = () => (random() < 0.4 ? 3 * random() : 0);
  for (let round = 0; round < 200; round++) {
    // The ends are dry, so that no rain belongs to a day outside.
    const readings = Float32Array.from(range(40), (i) => (i < 2 || i > 37 ? 0 : some()));
    const hours = Uint8Array.from(readings, () => (random() < 0.3 ? 24 : Math.ceil(24 * random())));
    const reference = readings.map(() => (random() < 0.1 ? Number.NaN : some()));
    const days = new Float32Array(40);
    splitReadings(readings, hours, reference, days);
    expect(sum(days)).toBeCloseTo(sum(readings), 4);
    expect(Math.min(...days.subarray(1, -1))).toBeGreaterThanOrEqual(0);
  }
});

test.each([7, 17, 24, NEXT_MORNING])("a gauge that is read at hour %i is known by its readings", (hour) => {
  const random = seededRandom(`hour ${hour}`);
  const hourly = range(24 * 368).map(() => (random() < 0.015 ? random() : 0));
  const until = (end) =>
    Float32Array.from(range(1, 366), (day) => sum(hourly.slice(24 * day + end - 24, 24 * day + end)));
  expect(learntHour(until(hour), until(24), hour === 7 ? 24 : 7)).toBe(hour);
});

test("too many days are refused with the remedy", async () => {
  const towns = file(lines(["name,lat,lon", ...range(5500).map((i) => `T${i},38,${-98 + i / 10_000}`)]));
  const values = [2020, 2021].flatMap((year) => ghcnYear("USW00000001", year, ({ day }) => day));
  const run = await rankFiles(lines([ghcnRow("USW00000001", "KS")]), byYear(values), "--regions", towns, "--daily");
  expect(run.stderr).toContain("5,500 regions over 2 years have more. Take 1 year at a time with --years");
});

test("the first and the last day of every year belong to it", () => {
  for (const year of range(100, 10_000)) {
    const first = Date.UTC(year, 0, 1) / 86_400_000;
    if (firstDayOf(year) !== first || yearOfDay(first) !== year || yearOfDay(first - 1) !== year - 1)
      expect.fail(`${year}`);
  }
});
