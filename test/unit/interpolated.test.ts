import { mean } from "d3-array";
import { expect, onTestFinished, test, vi } from "vitest";
import { LocalEngine } from "../../src/engines/local/engine.js";
import { lines } from "../support/data.js";
import { dly, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { box, feature, geoJson } from "../support/regions.js";
import { FIXTURES, file, outputsOf, rankFiles, rankPaths } from "../support/run.js";

/** Each gauge is [id, state, lat, lon, tenths of a millimetre a day, years]. All are listed at 500 m. */
function run(gauges, ...flags) {
  const list = lines(gauges.map(([id, state, lat, lon]) => ghcnRow(id, state, lat, lon)));
  const values = gauges.flatMap(([id, , , , tenths, years = [2020]]) =>
    years.flatMap((year) => ghcnYear(id, year, (date) => (typeof tenths === "number" ? tenths : tenths(date)))),
  );
  return rankFiles(list, dly(values), "--units", "mm", ...flags);
}

const towns = (...rows) => ["--regions", file(lines(["name,lat,lon,elevation", ...rows]))];
const byKey = (result) => Object.fromEntries(result.csv("ranking.csv").map((row) => [row.state, row]));
const KANSAS = [
  ["USC00140001", "KS", 38, -98, 20],
  ["USC00140002", "KS", 39, -98, 30],
];

test("a town gets the rain of the gauges around it, and more if it lies higher", async () => {
  const result = await run(KANSAS, ...towns("Level,38.5,-98,500", "Peak,38.5,-98,1500", "Far,45,-98,500"));
  const { Level, Peak, Far } = byKey(result);
  expect(result.summary().options.method).toBe("interpolated");
  expect(Level).toMatchObject({
    highest: "2.500000",
    lowest: "2.500000",
    gauge_km: "55.6",
    stations: "2",
    readings: "732",
  });
  expect([Peak.highest_month, Peak.lowest_month, Number(Peak.lowest) > 3.4]).toEqual(["January", "July", true]);
  expect(Far).toMatchObject({ rank: "", highest: "", note: "not ranked: no working gauge within 250 km" });
});

test("each year is estimated from the gauges that worked in it, and the years weigh the same", async () => {
  const gauges = [
    [...KANSAS[0], [2019, 2020]],
    [...KANSAS[1], [2020]],
  ];
  const result = await run(gauges, "--yearly", ...towns("Level,38.5,-98,500"));
  expect(result.csv("yearly.csv").filter(({ month }) => month === "1")).toMatchObject([
    { year: "2019", average: "2.000000", stations: "1" },
    { year: "2020", average: "2.500000", stations: "2" },
  ]);
  expect(byKey(result).Level.highest).toBe("2.250000");
});

test("gauges count across the borders of states and countries, with a tag or without", async () => {
  const gauges = [
    ["CA005010001", "MB", 49.2, -100, 20],
    ["USC00210001", "", 47, -96.5, 20],
    ["ASN00000001", "", -30, 140, 90],
  ];
  const result = await run(gauges, "--method", "interpolated");
  const { ND, SD, TX } = byKey(result);
  expect([ND.stations, ND.rank === ""]).toEqual(["2", false]);
  expect(ND.note).toMatch(/^only the \d\d% of it that is within 250 km/);
  expect([SD.note, TX.note]).toEqual([
    expect.stringContaining("under half of it"),
    expect.stringContaining("no working gauge"),
  ]);
  expect(result.summary().rows).toMatchObject({ used: 732, foreign: 366, untagged: 0 });
});

test("hidden gauges give the error, in summary.json and in words", async () => {
  const result = await run(KANSAS, "--method", "interpolated");
  expect(result.summary().validation).toEqual({
    gauges: 2,
    months: 24,
    monthError: 1,
    averageError: 1,
    ratio: 1,
    nearestKm: 111.2,
  });
  expect(result.stderr).toContain(
    "At 2 gauges hidden in turn, the estimate was typically off by 1.0 millimetres per day",
  );
});

test("a blocked month is screened out, but not one that the showers missed at a neighbour too", async () => {
  const july =
    (tenths) =>
    ({ month }) =>
      month === 7 ? tenths : 40;
  const around = (rains) => rains.map((rain, i) => [`USC0014000${i}`, "KS", 38 + i / 20, -98, rain]);
  const dropped = async (rains) =>
    (await run(around(rains), ...towns("Here,38,-98,500")))
      .csv("gauges.csv")
      .map(({ id, months }) => `${id} ${months}`);
  expect(await dropped([july(1), 40, 40, 40, 40])).toEqual(["USC00140000 7"]);
  expect(await dropped([july(10), july(20), 40, 40, 40])).toEqual([]);
});

test("a region without a gauge is estimated, an ocean is not, and other methods name this one", async () => {
  const regions = geoJson(
    feature({ name: "Gauged" }, box(-98.2, 37.8, -97.8, 38.2)),
    feature({ name: "Between" }, box(-98.2, 38.3, -97.8, 38.7)),
    feature({ name: "Sea" }, box(-140, 30, -130, 40)),
  );
  const flags = ["--regions", file(regions, "regions.json")];
  const { Between, Sea } = byKey(await run(KANSAS, ...flags, "--method", "interpolated"));
  expect(Number(Between.highest)).toBeCloseTo(2.5, 1);
  expect(Sea.note).toBe("not ranked: it has no land");
  expect((await run(KANSAS, ...flags)).stderr).toContain(
    "No working gauge stands in 2 of the 3 regions. --method interpolated",
  );
});

test("GSOD's counties give the same bytes on any threads, and the months are the means of the years", async () => {
  const flags = ["--regions", "counties", "--yearly", "--sort", "long-run"];
  const [one, two] = [
    await rankPaths(...FIXTURES, ...flags, "--threads", "1"),
    await rankPaths(...FIXTURES, ...flags, "--threads", "3"),
  ];
  expect(outputsOf(one.out)).toEqual(outputsOf(two.out));
  // With the calling thread idle, the workers surely read the input.
  const idle = vi
    .spyOn(LocalEngine.prototype, "join")
    .mockResolvedValue({ reports: [], items: [], drafted: new Map() });
  onTestFinished(() => idle.mockRestore());
  expect(outputsOf((await rankPaths(...FIXTURES, ...flags, "--threads", "3")).out)).toEqual(outputsOf(one.out));
  const [first] = one.csv("ranking.csv");
  const isItsJanuary = ({ state, month }) => state === first.state && month === "1";
  expect(first.long_run).not.toBe("");
  expect(mean(one.csv("yearly.csv").filter(isItsJanuary), ({ average }) => Number(average))).toBeCloseTo(
    Number(one.csv("monthly.csv").find(isItsJanuary).average),
    5,
  );
});
