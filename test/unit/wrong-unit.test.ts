import { expect, test } from "vitest";
import { datesOf } from "../../scripts/synthetic/gsod-text.js";
import { rainAt, rank } from "../../src/index.js";
import { lines, two } from "../support/data.js";
import { file } from "../support/run.js";

/** Millimetres: a wet day in four, from a drizzle to a downpour, and about 800 a year. */
const usual = (i) => (i % 4 ? 0 : [0.3, 0.8, 2, 3.6, 5.1, 8.4, 13, 37][(i / 4) % 8]);
const MM_IN = { in: 25.4, mm: 1, "tenths-mm": 0.1 };
/** With decimals that say nothing of the unit. */
const written = (mm, unit) => ((mm * 1.0137) / MM_IN[unit]).toFixed(4);

function gauge(id, unit, { rain = usual, at = "38.6,-92.2", year = 2021, months = 12 } = {}) {
  const dates = datesOf(year).filter(({ month }) => month <= months);
  return dates.flatMap(({ month, day }, i) =>
    rain(i) === undefined ? [] : `${id},${at},${year}-${two(month)}-${two(day)},${written(rain(i), unit)}`,
  );
}

const table = (...gauges) => file(lines(["station,lat,lon,date,rain", ...gauges.flat()]));
const implausible = ({ warnings }) => warnings.filter((warning) => warning.includes("implausibly"));
const check = async (inputUnits, ...gauges) =>
  implausible(await rank(table(...gauges), { regions: "stations", inputUnits }));

const MIX_UPS = [
  ["mm", "in", "high"],
  ["in", "mm", "low"],
  ["tenths-mm", "mm", "high"],
  ["mm", "tenths-mm", "low"],
  ["in", "tenths-mm", "low"],
];

test.each(MIX_UPS)(
  "%s read as %s is named, from a year or a season, with or without a place",
  async (meant, read, way) => {
    for (const options of [{}, { months: 3 }, { at: "," }])
      expect(await check(read, gauge("A", meant, options))).toEqual([
        expect.stringMatching(
          new RegExp(`1 gauge \\(A\\) is implausibly ${way}.*If so, pass --input-units ${meant}\\.$`),
        ),
      ]);
  },
);

test.each(MIX_UPS)("a gauge in %s is found among others in %s", async (meant, read) => {
  expect(await check(read, gauge("A", read), gauge("B", meant), gauge("C", read))).toEqual([
    expect.stringMatching(/1 gauge \(B\).*If only these are, convert them/),
  ]);
});

test("a year in another unit is named", async () => {
  const years = [2019, 2020, 2021].map((year) => gauge("A", year === 2020 ? "in" : "mm", { year }));
  expect(await check("mm", ...years)).toEqual([expect.stringContaining("(A) in 2020 is implausibly low")]);
});

test.each([
  ["a usual year", {}],
  ["a desert", { at: "36.5,-116.9", rain: (i) => (i % 7 ? 0 : usual(i) / 3) }],
  ["a rainforest", { at: "22.1,-159.5", rain: (i) => 2 + 3 * usual(4 * i) }],
  ["the drizzle of Lima", { at: "-12,-77.1", rain: (i) => (i % 9 ? 0 : 0.1 + (i % 4) / 10) }],
  ["the month of a hurricane", { months: 1, rain: (i) => (i > 24 ? 250 : usual(i)) }],
  ["a volunteer who reports only real rain", { rain: (i) => (usual(i) > 1 ? usual(i) : undefined) }],
  ["a station without a gauge", { rain: () => 0 }],
])("%s gets no warning", async (_, options) => {
  expect(await check("mm", gauge("A", "mm", options))).toEqual([]);
});

test("the rain of rows is checked too", async () => {
  const rows = [{ lat: 38.6, lon: -92.2, time: "2021-06-01" }];
  const rain = table(gauge("A", "tenths-mm"));
  expect(implausible(await rainAt(rows, { rain, inputUnits: "mm" }))).toEqual([
    expect.stringContaining("--input-units tenths-mm"),
  ]);
  expect(implausible(await rainAt(rows, { rain, inputUnits: "tenths-mm" }))).toEqual([]);
});
