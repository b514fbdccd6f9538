import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, file, folder } from "../support/run.js";

test.each([
  ["among the first rows", 1],
  ["far down a file that began as ASCII", 80_000],
])("enrich writes UTF-8 for a Windows-1252 row %s", async (_, rowsAbove) => {
  const text = `name,lat,lon\n${"Plain,38.5,-98.5\n".repeat(rowsAbove)}Caf\xe9 \x80,38.5,-98.5\nLast,38.5,-98.5\n`;
  const out = join(folder(), "placed.csv");
  const run = await cli(["enrich", file(Buffer.from(text, "latin1")), "--out", out, "--lat", "lat", "--lon", "lon"]);
  expect(run.status).toBe(0);
  expect(readFileSync(out, "utf8").split("\n").slice(rowsAbove)).toEqual([
    "Plain,38.5,-98.5,KS,polygon,",
    "Café €,38.5,-98.5,KS,polygon,",
    "Last,38.5,-98.5,KS,polygon,",
    "",
  ]);
});
