import { expect, test } from "vitest";
import { fixed, list, station, wholeYear } from "../support/data.js";
import { rankFiles } from "../support/run.js";

const firstMonths = (id, year, months) =>
  wholeYear(id, year, ({ month }) => `${(month / 100).toFixed(2)}G`).filter(({ month }) => month <= months);

const stations = list(station("700001", "KS"), station("700002", "TX", { lat: 31.25, lon: -99.5 }));

test.each(["standard", "monthly-total", "gauge"])("eight months against twelve get no rank: %s", async (method) => {
  const run = await rankFiles(
    stations,
    fixed(firstMonths("700001", 2006, 12), firstMonths("700002", 2006, 8), firstMonths("700002", 2007, 8)),
    "--method",
    method,
  );
  expect(run.csv("ranking.csv")).toMatchObject([
    { state: "KS", rank: "1" },
    { state: "TX", rank: "", note: expect.stringMatching(/only 8 months.* 12 /) },
  ]);
});

test.each([
  ["nine months against twelve", firstMonths("700001", 2006, 12), 9],
  ["three months against four", firstMonths("700001", 2006, 4), 3],
  ["one year against two", [2005, 2006].flatMap((year) => firstMonths("700001", year, 12)), 11],
  ["two months against twelve without a measurement", wholeYear("700001", 2006, () => "0.00I"), 2],
])("a state with %s is ranked", async (_, other, months) => {
  const run = await rankFiles(stations, fixed(other, firstMonths("700002", 2006, months)));
  expect(run.csv("ranking.csv")[0]).toMatchObject({ state: "TX", rank: "1" });
});
