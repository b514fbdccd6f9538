import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { range, sum } from "d3-array";
import { expect, test } from "vitest";
import { score } from "../../scripts/check-gauge.js";
import { meanTotals } from "../../scripts/nclimdiv.js";
import { realData } from "../../scripts/real-data.js";
import { rank } from "../../src/index.js";
import { eachDocument, fileSource } from "../../src/input/documents.js";
import { listFiles } from "../../src/input/files/walk.js";
import { file, folder, rankPaths, readCsv } from "../support/run.js";
import { asOtherWorkbook } from "../support/tables.js";

const LIST = realData("ghcn/ghcnd-stations-rebuilt.txt.gz");
const HCN = [realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz")];

test("thirty years of the HCN rank as the reference does, to the last digit", async () => {
  const run = await rankPaths(...HCN, "--method", "standard", "--strict");
  expect(run.csv("ranking.csv")).toMatchObject(readCsv(realData("expected/ranking-hcn-1991-2020.csv")));
  expect(run.stderr).not.toContain("warning");
});

test.each([
  [2006, 2009, 0.18, 0.95],
  [1991, 2020, 0.145, 0.88],
])("the default for %i-%i is close to nClimDiv", async (first, last, mostError, leastSpearman) => {
  const { ranking } = await rank(...HCN, { per: "month", years: range(first, last + 1) });
  const { stateMonths, meanErrorInches, spearman } = score(ranking, meanTotals(first, last));
  expect(stateMonths).toBe(576);
  expect(meanErrorInches).toBeLessThanOrEqual(mostError);
  expect(spearman).toBeGreaterThanOrEqual(leastSpearman);
});

test("the volunteers around Winona change the yearly total by under 3%", async () => {
  const all = realData("ghcn/by_station/winona");
  const others = readdirSync(all).filter((name) => !name.startsWith("US1"));
  const totals = async (path) => {
    const { ranking } = await rank(LIST, path, { per: "month", years: range(2012, 2022) });
    return ["MN", "WI"].map((code) =>
      sum(ranking.find(({ state }) => state === code).months, ({ average }) => average),
    );
  };
  const without = await totals(folder(Object.fromEntries(others.map((name) => [name, readFileSync(join(all, name))]))));
  for (const [i, total] of (await totals(all)).entries()) expect(Math.abs(total / without[i] - 1)).toBeLessThan(0.03);
});

test("Death Valley's 2021 is the same in three forms", async () => {
  const months = async (name) =>
    (await rank(LIST, realData(`ghcn/${name}`), { per: "month", years: [2021], strict: true })).ranking[0].months.map(
      ({ average }) => average,
    );
  const expected = await months("dly/USC00042319.dly.gz");
  expect(expected).toHaveLength(12);
  expect(await months("by_station/USC00042319.csv.gz")).toEqual(expected);
  expect(await months("exports/inches-death-valley-2021.csv")).toEqual(
    expected.map((inches) => expect.closeTo(inches, 1.7)),
  );
});

test.each([
  ["access-excerpt.csv", "as tenths of a millimetre"],
  ["mm-virginia.csv", "as millimetres"],
  ["tenths-seattle-2014.csv", "as tenths of a millimetre"],
  ["monthly-mesa.csv", "monthly or yearly totals"],
])("the export %s is told by its content", async (name, words) => {
  expect((await rankPaths(LIST, realData(`ghcn/exports/${name}`), "--strict")).stderr).toContain(words);
});

test("three stations, rewritten as a spreadsheet with other names, ids and units, rank as their .dly files do", async () => {
  const listed = readFileSync(HCN[0], "latin1").split("\n");
  const chosen = ["KS", "OR", "VT"].map((state) => listed.find((line) => line.slice(38, 40) === state));
  const files = {};
  const rows = [["Gauge no.", "Read on", "Catch", "North", "East", "Height"]];
  await eachDocument(fileSource(listFiles(HCN[1]).files[0]), async ({ name, chunks }) => {
    const at = chosen.findIndex((line) => name.includes(line.slice(0, 11)));
    if (at < 0) return;
    let text = "";
    for await (const chunk of chunks) text += chunk.toString("latin1");
    const lines = text.split("\n").filter((line) => line.slice(17, 21) === "PRCP");
    files[`${at}.dly`] = `${lines.join("\n")}\n`;
    const site = chosen[at].slice(11, 37).trim().split(/ +/).map(Number);
    for (const line of lines) {
      for (const day of range(31)) {
        const cell = line.slice(21 + 8 * day, 29 + 8 * day);
        const date = `${day + 1}.${line.slice(15, 17)}.${line.slice(11, 15)}`;
        const tenths = Number(cell.slice(0, 5));
        if (tenths >= 0 && cell[6] === " ") rows.push([`Farm ${at}`, date, tenths / 10, ...site]);
      }
    }
  });
  const sheet = file(await asOtherWorkbook("xlsx", rows), "gauges.xlsx");
  const columns = "station=Gauge no.,date=Read on,rain=Catch,lat=North,lon=East,elevation=Height";
  for (const method of ["standard", "gauge", "interpolated"]) {
    const expected = await rankPaths(HCN[0], folder(files), "--method", method);
    const run = await rankPaths(sheet, sheet, "--method", method, "--columns", columns, "--input-units", "mm");
    expect(expected.csv("monthly.csv").length).toBeGreaterThanOrEqual(36);
    expect(run.text("monthly.csv")).toBe(expected.text("monthly.csv"));
  }
});
