import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { rank } from "../../src/index.js";
import { byYear, exported, ghcnRow, ghcnYear } from "../support/ghcn.js";
import { cli, folder, outputsOf, rankPaths, readCsv } from "../support/run.js";

const VALUES = ghcnYear("USC00140001", 2021, ({ month, day }) => (day % 3 === 0 ? 50 + month : 0));
const LIST = `${ghcnRow("USC00140001", "KS")}\n`;
const EXPORT = exported(VALUES, (tenths) => (tenths / 254).toFixed(2));

function workplace() {
  const root = folder({
    "noaa/locations/ghcnd-stations.txt": LIST,
    "noaa/recordings/2021.csv": byYear(VALUES),
    "stations.txt": LIST,
    "rain.csv": byYear(VALUES),
    "export.csv": EXPORT,
    "exports/2021/a.csv": EXPORT,
    "own/gauges.xyz": "Site;Read on;Catch\n",
  });
  symlinkSync(join(root, "noaa/recordings"), join(root, "link"));
  return (name = "") => join(root, name);
}

test("a folder from fetch ranks as its two parts do", async () => {
  const at = workplace();
  expect((await cli([at("noaa"), at("out")])).status).toBe(0);
  expect(outputsOf(at("out"))).toEqual(outputsOf((await rankPaths(at("noaa/locations"), at("noaa/recordings"))).out));
});

test("the library takes one path, with or without options", async () => {
  const at = workplace();
  const { ranking } = await rank(at("export.csv"), at("export.csv"), { units: "mm" });
  expect((await rank(at("export.csv"), { units: "mm" })).ranking).toEqual(ranking);
  expect((await rank(at("noaa"))).ranking).toMatchObject([{ state: "KS", rank: 1 }]);
  await expect(rank(at("noaa"), 1)).rejects.toThrow("recordings must be a string");
  await expect(rank(at("noaa"), undefined, {})).rejects.toThrow("recordings must be a string");
});

test.each([
  ["noaa/locations", "noaa/recordings", /part of a folder from fetch.*as in: rainrank \S+noaa out/],
  ["stations.txt", "link", /part of a folder from fetch/],
  ["export.csv", "noaa", /is a folder from fetch/],
  ["stations.txt", "rain.csv", /is a file\. Add a folder for the results/],
  ["export.csv", "rian.csv", /named like a file of data/],
  ["export.csv", "exports", /may be recordings, such as \S+a\.csv/],
  ["export.csv", "own", /may be recordings/],
  ["export.csv", "", /may be recordings/],
  ["exports", "exports", /also the first path/],
  ["stations.txt", "out", /a station list, without recordings/],
  ["rain.csv", "out", /without names or positions/],
])("%s and %s are refused, and nothing is written", async (first, second, message) => {
  const at = workplace();
  const before = readdirSync(at(), { recursive: true });
  const { status, stderr } = await cli([at(first), at(second)]);
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(message)]);
  expect(readdirSync(at(), { recursive: true })).toEqual(before);
});

test("an earlier OUTPUT can be used again, until recordings lie in it", async () => {
  const at = workplace();
  mkdirSync(at("out"));
  writeFileSync(at("out/notes.txt"), "A wet year.\n");
  expect((await cli([at("export.csv"), at("out")])).status).toBe(0);
  writeFileSync(at("out/budget.csv"), "item,cost\nfunnel,12\n");
  expect((await cli([at("export.csv"), at("out")])).status).toBe(0);
  expect(readCsv(at("out/ranking.csv"))).toMatchObject([{ state: "KS" }]);
  writeFileSync(at("out/2021.csv.gz"), gzipSync(byYear(VALUES)));
  expect(await cli([at("export.csv"), at("out")])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/holds recordings, such as \S+2021\.csv\.gz/),
  });
});
