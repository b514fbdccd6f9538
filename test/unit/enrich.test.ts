import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { enrich } from "../../src/index.js";
import { box, feature, geoJson } from "../support/regions.js";
import { cli, file, folder } from "../support/run.js";

async function run(input, ...flags) {
  const out = join(folder(), "out.csv");
  const result = await cli(["enrich", input, "--out", out, ...flags]);
  return { ...result, text: existsSync(out) ? readFileSync(out, "utf8") : undefined };
}

const COLUMNS = ["--lat", "lat", "--lon", "lon"];
const ADDED = "region,region_method,region_distance_km";

test("every row and cell is kept in order, with the geo stage's rules", async () => {
  const rows = [
    '" =a,\n""b""",38.5,-98.5',
    "007,26,-90",
    "pier,29.25,-94.75",
    "paris,48.9,2.3",
    "none,,",
    "short",
    "long,38.5,-98.5,x",
  ];
  const { text, stderr } = await run(file(`id,lat,lon\r\n${rows.join("\r\n")}`), ...COLUMNS);
  const endings = ["KS,polygon,", "GULF,ocean,", "TX,shore,KM", "unknown,unassigned,", "unknown,unassigned,"];
  expect(text.replace(/shore,\d\.\d{3}/, "shore,KM").split(/(?<!a,)\n/)).toEqual([
    `id,lat,lon,${ADDED}`,
    ...endings.map((ending, i) => `${rows[i]},${ending}`),
    "short,,,unknown,unassigned,",
    "long,38.5,-98.5,unknown,unassigned,,x",
    "",
  ]);
  expect(stderr).toMatch(
    /line 9: the row has 4 fields.*7 rows .* 1 in a region, 2 off a shore or at sea, 1 in none, 2 without a position, 1 malformed/s,
  );
});

test("files with other columns, delimiters and encodings become one table", async () => {
  const input = folder({
    a: gzipSync("lat,lon,id\n38.5,-98.5,1\n"),
    b: Buffer.from("y;lon;note\n38,5;-98,5;caf\xe9\n", "latin1"),
  });
  expect((await run(input, "--lat", "lat,y", "--lon", "lon")).text).toBe(
    `lat,lon,id,y,note,${ADDED}\n38.5,-98.5,1,,,KS,polygon,\n,"-98,5",,"38,5",café,KS,polygon,\n`,
  );
  expect(await run(input, ...COLUMNS)).toMatchObject({
    status: 1,
    text: undefined,
    stderr: expect.stringMatching(/b: it has no column "lat"/),
  });
});

test("the library reads points in one column, into the user's regions", async () => {
  const [out, regions] = [join(folder(), "out.csv"), file(geoJson(feature({ name: "A, B" }, box(-99, 38, -98, 39))))];
  const { rows } = await enrich(file('id,at\n1,POINT (-98.5 38.5)\n2,"(38.5, -98.5)"\n3,"(38.5, -97.9)"\n'), {
    out,
    point: "at",
    regions,
  });
  expect(rows).toMatchObject({ inRegion: 2, outsideRegions: 1 });
  expect(readFileSync(out, "utf8")).toContain('1,POINT (-98.5 38.5),"A, B",polygon,\n');
});

test("an input is never written over, and a rerun into the input folder does not read its last result", async () => {
  const input = folder({ "a.csv": "lat,lon\n38.5,-98.5\n" });
  const into = (name) => cli(["enrich", input, "--out", join(input, name), ...COLUMNS]);
  expect((await into("a.csv")).status).toBe(2);
  await into("b.csv");
  expect((await into("b.csv")).stderr).toContain("Wrote 1 row ");
});
