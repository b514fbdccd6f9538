import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { mean } from "d3-array";
import jStat from "jstat";
import { expect, test } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { enrich } from "../../src/index.js";
import { lines } from "../support/data.js";
import { file, folder, readCsv } from "../support/run.js";

const AIRPORT = "USW00014920";

const linesOf = (name) =>
  gunzipSync(readFileSync(realData(name)))
    .toString()
    .split("\n");

test("La Crosse's airport, which is read at midnight, follows from the gauges around Winona", async () => {
  const listed = linesOf("ghcn/ghcnd-stations-rebuilt.txt.gz");
  const own = listed.find((line) => line.startsWith(AIRPORT));
  const days = linesOf(`ghcn/by_station/winona/${AIRPORT}.csv.gz`)
    .map((line) => line.split(","))
    .filter(([, date, element, , , flag]) => element === "PRCP" && !flag && date >= "2012" && date < "2022")
    .map(([, date, , tenths]) => [own.slice(12, 20), own.slice(21, 30), date, tenths / 10].join());
  const out = join(folder(), "out.csv");
  const { rain } = await enrich(file(lines(["lat,lon,date,measured", ...days])), {
    out,
    rain: realData("ghcn/by_station/winona"),
    locations: file(listed.filter((line) => line !== own).join("\n"), "stations.txt"),
    units: "mm",
  });
  const rows = readCsv(out);
  const [ours, measured, km] = ["rain", "measured", "rain_nearest_km"].map((name) =>
    rows.map((row) => Number(row[name])),
  );
  expect(rain.rows.estimated).toBe(3653);
  expect(Math.min(...km)).toBeGreaterThan(0);
  expect(jStat.corrcoeff(ours, measured)).toBeGreaterThan(0.9);
  expect(mean(ours, (mm, i) => Math.abs(mm - measured[i]))).toBeLessThan(1.2);
});
