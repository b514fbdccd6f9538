// Fixed-width text with a rule of dashes under its header.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { aggregate, enrich } from "../../src/index.js";
import { file, folder } from "../support/run.js";

const HEADER = `STATION NAME         LAT     LON      DATE     PRCP
-------------------- ------- -------- -------- -----
`;
const row = (name, date, rain) => `${name.padStart(20)} 40.2512 -82.9034 ${date} ${rain}\n`;
const TEXT = HEADER + row("ALDER RUN, OH US", 20210201, 0.25) + row("ALDER RUN, OH US", 20210202, "");
const NARROW = "DATE     PRCP STATION NAME\n======== ==== ============\n20210203 0.5  Barn 2\n";

const sums = async (text, options = {}) => {
  const values = [{ function: "sum", column: "PRCP" }];
  const result = await aggregate(file(text), {
    time: "DATE",
    by: "STATION NAME",
    resolution: "year",
    values,
    ...options,
  });
  return { ...result, sums: result.groups.map(({ region, count, values }) => [region, count, ...values]) };
};

test("enrich writes it as CSV, with its names whole", async () => {
  const out = join(folder(), "out.csv");
  await enrich(file(TEXT), { out });
  expect(readFileSync(out, "utf8").split("\n").slice(0, 3)).toEqual([
    "STATION NAME,LAT,LON,DATE,PRCP,region,region_method,region_distance_km",
    '"ALDER RUN, OH US",40.2512,-82.9034,20210201,0.25,OH,polygon,',
    '"ALDER RUN, OH US",40.2512,-82.9034,20210202,,OH,polygon,',
  ]);
});

test("joined files are read by their own rules, wherever the file is cut into parts", async () => {
  for (const partBytes of [undefined, TEXT.length + 1, TEXT.length - 1, 40]) {
    const result = await sums(TEXT + NARROW + TEXT, { partBytes, threads: 1 });
    expect(result.warnings).toEqual([]);
    expect(result.sums).toEqual([
      ["ALDER RUN, OH US", 4, 0.5],
      ["Barn 2", 1, 0.5],
    ]);
  }
});

test("text copied from a web page may be padded with no-break spaces", async () => {
  const { sums: found } = await sums(NARROW.replaceAll(" ", "\u00a0"), { by: undefined });
  expect(found).toEqual([["all", 1, 0.5]]);
});

test("a long cell that shifts its line is never cut in two", async () => {
  const result = await sums(
    TEXT + row("Windmill_by_the_long_meadow", 20210203, 1) + row("THE LONG MEADOW AT THE MILL", 20210203, 2),
  );
  expect(result.sums).toEqual([
    ["ALDER RUN, OH US", 2, 0.25],
    ["Windmill_by_the_long_meadow", 1, 1],
  ]);
  expect(result.warnings.join()).toMatch(/line 6: .*its cells do not line up/);
});

test.each([
  ["a title", "Daily rain\n----- ----\nSTATION NAME,DATE,PRCP\nBarn,20210201,2\n"],
  ["a header with delimiters", "STATION NAME, DATE, PRCP\n------------- ----- ----\nBarn, 20210201, 2\n"],
])("dashes under %s leave the file CSV", async (_, text) => {
  expect((await sums(text)).sums).toEqual([["Barn", 1, 2]]);
});
