import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { bundledName } from "../../src/geo/read-outlines.js";
import { rank } from "../../src/index.js";
import { resultKind } from "../../src/output/result-kind.js";
import { fixed, lines, list, station, wholeYear } from "../support/data.js";
import { byYear, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, file, folder, rankFiles, rankPaths } from "../support/run.js";

const ALONE = ["--regions", "stations"];
/** Rain on every day: twice as much in July, so that the difference is `tenths` a day. */
const gauge = (id, tenths) => ghcnYear(id, 2021, ({ month }) => (month === 7 ? 2 : 1) * tenths);
const WET = [1, 2, 3, 4].map((i) => `USC0014000${i}`);
const VALUES = [...WET.flatMap((id) => gauge(id, 60)), ...gauge("USC00140009", 10), ...gauge("ASN00066062", 30)];
const LIST = lines([
  ...WET.map((id, i) => ghcnRow(id, "KS", 38.5 + i / 10, -98.5, i < 2 ? "TWIN" : `WET ${i}`)),
  ghcnRow("USC00140009", "KS", 38.55, -98.4, "SHADOW"),
  ghcnRow("ASN00066062", "", -33.86, 151.2, "SYDNEY"),
]);

test.each(["gauge", "standard", "monthly-total"])("under %s, no gauge depends on its neighbours", async (method) => {
  const options = { regions: "stations", method, units: "mm" };
  const all = await rank(file(LIST, "list.txt"), file(byYear(VALUES)), options);
  expect(all.ranking.map(({ state, name }) => [state, name]).slice(0, 3)).toEqual([
    ["USC00140009", "SHADOW"],
    ["ASN00066062", "SYDNEY"],
    ["USC00140001", "TWIN (USC00140001)"],
  ]);
  const [alone] = (await rank(file(byYear(gauge("USC00140009", 10))), options)).ranking;
  expect(all.ranking[0]).toEqual({ ...alone, name: "SHADOW" });
  expect(alone).toMatchObject({ name: "USC00140009", difference: method === "monthly-total" ? 34 : 1, readings: 365 });
});

test("the files are keyed by id, and there is no audit", async () => {
  const run = await rankFiles(LIST, byYear(VALUES), ...ALONE, "--daily", "--yearly", "--html", "--units", "mm");
  expect(readdirSync(run.out).filter((name) => resultKind(join(run.out, name)) !== "rank")).toEqual([]);
  expect(readdirSync(run.out).join()).not.toContain("audit");
  expect(run.stdout).toMatch(/Rank +Station +Id .*\n +1 +SHADOW +USC00140009/);
  expect(run.stderr).not.toMatch(/warning|untagged|regions/);
  expect(run.csv("daily.csv")[0]).toEqual({ time: "2021-01-01", region: "ASN00066062", rainfall: "3.000000" });
  expect(run.csv("yearly.csv")).toHaveLength(6 * 12);
  expect(run.text("report.html").match(/<path data-state=/g)).toHaveLength(6);
});

test("without positions the page has no map", async () => {
  const rain = file(byYear(VALUES));
  const page = (await rankPaths(rain, rain, ...ALONE, "--html")).text("report.html");
  expect(page).toContain("<strong>USC00140009</strong>");
  expect(page).not.toContain('id="state-map"');
});

test("a station that the list lacks is ranked, and one that the overrides empty is not", async () => {
  const overrides = file("id,state\nUSC00140009,\nUSC00140777,\n");
  const run = await rankFiles(
    LIST,
    byYear([...VALUES, ...gauge("UK000056225", 20)]),
    ...ALONE,
    "--overrides",
    overrides,
  );
  expect(run.csv("ranking.csv")[0]).toMatchObject({ state: "UK000056225", name: "UK000056225" });
  expect(run.stderr).toMatch(/lacks 1 station with readings \(UK000056225\)/);
  expect(run.stderr).toMatch(/1 station without readings: USC00140777/);
  expect(run.stderr).toContain("365 left out by the overrides");
  expect(run.stderr).not.toContain("--infer-states");
});

test("overrides name a table's own gauges, under a header or without one", async () => {
  const rows = ["Barn", "North field"].flatMap((site) => [`${site},2021-01-05,1.5`, `${site},2021-02-05,2.5`]);
  const rain = file(lines(["station,date,rain", ...rows]));
  for (const overrides of ["station,state\nNorth field,\n", "state,id\n,North field\n", "North field,\n"]) {
    const options = { regions: "stations", inputUnits: "mm", method: "standard", overrides: file(overrides) };
    expect((await rank(rain, options)).ranking.map(({ state }) => state)).toEqual(["Barn"]);
  }
});

test("a station that only ever reads zero does not come first", async () => {
  const recordings = fixed(
    wholeYear("700001", 2006, () => "0.00G"),
    wholeYear("700002", 2006, ({ month }) => (month === 1 ? "0.20G" : "0.10G")),
  );
  const run = await rankFiles(list(station("700001", "TX"), station("700002", "TX")), recordings, ...ALONE);
  expect(run.csv("ranking.csv")).toMatchObject([
    { rank: "1", state: expect.stringContaining("700002"), difference: "0.100000" },
    { rank: "", note: expect.stringContaining("no rain in any reading") },
  ]);
});

test.each([
  [["--method", "interpolated"], "would mix in its neighbours'"],
  [["--region-property", "name"], "Leave out --region-property"],
  [["--overrides", file("id,state\nUSC00140009,TX\n")], "has no meaning with --regions stations"],
])("%j is refused", async (flags, message) => {
  expect((await rankFiles(LIST, byYear(VALUES), ...ALONE, ...flags)).stderr).toContain(message);
});

test.each(["enrich", "aggregate"])("%s refuses it", async (command) => {
  const args = [command, file("lat,lon\n38,-98\n"), ...ALONE, "--out", join(folder(), "out.csv")];
  expect(await cli(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("only for rank") });
});

test("a file called stations is read as regions, but a folder of results is not", () => {
  const start = process.cwd();
  onTestFinished(() => process.chdir(start));
  process.chdir(folder({ stations: "name,lat,lon\n" }));
  expect(bundledName("stations")).toBeUndefined();
  process.chdir(folder({ "stations/ranking.txt": "" }));
  expect(bundledName("stations")).toBe("stations");
});
