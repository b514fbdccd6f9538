import { range } from "d3-array";
import { expect, test } from "vitest";
import { lossWarnings } from "../../src/gauges/losses.js";
import { GaugeTable, Reason } from "../../src/gauges/table.js";
import { fixed, list, station, wholeYear } from "../support/data.js";
import { rankFiles } from "../support/run.js";

/** Four gauges that get half an inch a day, and one more for each function from a date to its share of that. */
async function beside(years, ...shares) {
  const all = [...range(4).map(() => () => 1), ...shares];
  const run = await rankFiles(
    list(...all.map((_, i) => station(`70000${i}`, "KS", { lon: -98.5 + i / 10 }))),
    fixed(
      ...all.flatMap((share, i) =>
        range(2001, 2001 + years).map((year) =>
          wholeYear(`70000${i}`, year, ({ month }) => `${(share({ year, month }) / 2).toFixed(2)}G`),
        ),
      ),
    ),
    "--method",
    "gauge",
  );
  const dropped = run.csv("gauges.csv").map(({ year, months }) => (months.length > 20 ? year : `${year}: ${months}`));
  return { dropped, warnings: run.stderr.split("\n").filter((warning) => warning.includes("rain shadow")) };
}

const fifth = () => 0.2;

test.each([
  ["all year", 5, [fifth]],
  ["in summer only", 4, [({ month }) => (month > 4 && month < 10 ? 0.2 : 1)]],
  ["for two steady years", 2, [fifth]],
  ["for one year, beside another", 1, [fifth, fifth]],
])("a gauge in a rain shadow %s is kept", async (_, years, shares) => {
  expect(await beside(years, ...shares)).toEqual({ dropped: [], warnings: [] });
});

test.each([
  ["is blocked in a rain shadow", 4, ({ year, month }) => (year === 2002 && month === 3 ? 0.02 : 0.2), ["2002: 3"]],
  ["leaks for a year in a rain shadow", 4, ({ year }) => (year === 2003 ? 0.1 : 0.2), ["2003"]],
  ["leaks for two years of four", 4, ({ year }) => (year > 2002 ? 0.5 : 1), ["2003", "2004"]],
  ["leaks for two years of three", 3, ({ year }) => (year > 2001 ? 0.5 : 1), ["2002", "2003"]],
  ["freezes every January", 3, ({ month }) => (month === 1 ? 0.2 : 1), ["2001: 1", "2002: 1", "2003: 1"]],
  ["catches almost nothing", 3, () => 0.06, ["2001", "2002", "2003"]],
  [
    "fails on and off for two years",
    2,
    ({ month }) => (month % 2 ? 0.04 : 1),
    ["2001: 1 3 5 7 9 11", "2002: 1 3 5 7 9 11"],
  ],
  ["is dry alone for its only year", 1, fifth, ["2001"]],
])("a gauge that %s loses just those months", async (_, years, share, dropped) => {
  expect((await beside(years, share)).dropped).toEqual(dropped);
});

test("a region that loses many readings to the comparison is named in a warning", async () => {
  const dead = () => 0.04;
  expect((await beside(1, dead, dead)).warnings).toEqual([
    expect.stringMatching(/KS \(33%, 730 of 2,190\).*gauges.csv/),
  ]);
});

/** Each region has one gauge with four years, of which it lost the given number. */
function warningsFor(losses) {
  const table = new GaugeTable(4 * losses.length);
  table.readings.fill(30);
  table.covered.fill(30);
  for (const [state, lost] of losses) {
    for (const year of range(4)) {
      const start = 12 * table.years.length;
      table.years.push({ gauge: { state }, year, start });
      if (year < lost) for (const cell of range(start, start + 12)) table.drop(cell, Reason.lowYear);
    }
  }
  return lossWarnings(table);
}

test("among many regions, a lost year is no news, and one warning names the worst", () => {
  const many = range(1000).map((i) => [`county ${i}`, 1]);
  expect(warningsFor([...many, ["", 4]])).toEqual([]);
  expect(warningsFor([...many, ["A", 3], ["B", 4], ["C", 3], ["D", 3]])).toEqual([
    expect.stringContaining("B (100%, 1,440 of 1,440), A (75%, 1,080 of 1,440), C (75%, 1,080 of 1,440) and 1 more"),
  ]);
});
