import { expect, test } from "vitest";
import { cli } from "../support/run.js";

test.each([
  [["rnak"], "rank"],
  [["corelate", "a.csv", "b.csv", "--out", "c.csv"], "correlate"],
  [["Enrich", "a.csv", "b.csv"], "enrich"],
  [["fetc", "2020"], "fetch"],
  [["enrch", "a.csv"], "enrich"],
  [["noaa"], undefined],
  [["nowhere", "a", "b"], undefined],
])("%j suggests the command %s", async (args, meant) => {
  const { status, stderr } = await cli(args);
  expect(status).not.toBe(0);
  expect(/Did you mean (\w+)\?/.exec(stderr)?.[1]).toBe(meant);
});
