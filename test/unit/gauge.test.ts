import { expect, test } from "vitest";
import { fixed, list, station, wholeYear } from "../support/data.js";
import { rankFiles } from "../support/run.js";

const cluster = [1, 2, 3, 4].map((i) => station(`70000${i}`, "KS", { lon: -98.5 + i / 10 }));
const steady = cluster.map(({ usaf }) => wholeYear(usaf, 2006, () => "0.10G"));

test.each([
  ["has no gauge", () => "0.00I", "no rain measured all year", 12],
  ["reports six hours a day in March", ({ month }) => (month === 3 ? "0.90A" : "0.10G"), "under 80%", 1],
  ["misses a week in May", ({ month, day }) => (month === 5 && day < 8 ? "99.99" : "0.10G"), "under 80%", 1],
  ["is frozen in January", ({ month }) => (month === 1 ? "0.01G" : "0.10G"), "under a third", 1],
  ["catches half all year", () => "0.05G", "under two thirds", 12],
])("a station that %s is left out for those months, and says why", async (_, rain, reason, months) => {
  const run = await rankFiles(
    list(...cluster, station("700009", "KS")),
    fixed(...steady, wholeYear("700009", 2006, rain)),
    "--method",
    "gauge",
  );
  expect(new Set(run.csv("monthly.csv").map(({ average }) => average))).toEqual(new Set(["0.100000"]));
  const [dropped, ...others] = run.csv("gauges.csv");
  expect(others).toEqual([]);
  expect(dropped).toMatchObject({ usaf: "700009", year: "2006", reason: expect.stringContaining(reason) });
  expect(dropped.months.split(" ")).toHaveLength(months);
  const { rows, rowsRead } = run.summary();
  expect(rows.used + rows.missing + rows.rejected).toBe(rowsRead);
});

test("a lone gauge in the west weighs more than one of four in the east", async () => {
  const east = cluster.map((one) => ({ ...one, lon: one.lon + 2.3 }));
  const run = await rankFiles(
    list(...east, station("700009", "KS", { lon: -101 })),
    fixed(
      ...steady,
      wholeYear("700009", 2006, () => "0.20G"),
    ),
    "--method",
    "gauge",
  );
  // Equal weights give 0.12, and area, about half each, gives 0.15.
  expect(Number(run.csv("monthly.csv")[0].average)).toBeCloseTo(0.135, 2);
});

test("a state with only a platform at sea gets a note, never a zero", async () => {
  const platform = station("700009", "LA", { lat: 27, lon: -91 });
  const run = await rankFiles(
    list(...cluster, platform),
    fixed(
      ...steady,
      wholeYear("700009", 2006, () => "0.10G"),
    ),
    "--method",
    "gauge",
  );
  expect(run.csv("ranking.csv")[1]).toMatchObject({
    rank: "",
    state: "LA",
    highest: "",
    difference: "",
    note: "not ranked: no usable readings",
  });
  expect(run.csv("gauges.csv")[0].reason).toContain("offshore");
});

const around = (rain, stations = cluster) => stations.map(({ usaf }) => wholeYear(usaf, 2006, rain));
const always = (rain) => () => rain;

test.each([
  ["misses six days a month", cluster, "0.10G", ({ day, month }) => (day < 7 && month !== 2 ? "99.99" : "0.07G")],
  ["is dry among neighbours that had under an inch", cluster, "0.01G", ({ day }) => (day === 1 ? "0.01G" : "0.00G")],
  ["is dry beside only two neighbours", cluster.slice(0, 2), "0.10G", always("0.01G")],
  ["is dry 200 km from the others", cluster.map((one) => ({ ...one, lon: one.lon + 2.3 })), "0.10G", always("0.01G")],
])("a station that %s is kept", async (_, others, theirRain, rain) => {
  const run = await rankFiles(
    list(...others, station("700009", "KS")),
    fixed(...around(always(theirRain), others), wholeYear("700009", 2006, rain)),
    "--method",
    "gauge",
  );
  expect(run.csv("gauges.csv")).toEqual([]);
  expect(run.csv("ranking.csv")[0].stations).toBe(String(others.length + 1));
});
