// How enrich and aggregate find, read and project positions. All tables are synthetic.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { aggregate, enrich } from "../../src/index.js";
import { parseCoordinate, parsePair } from "../../src/input/cells/coordinates.js";
import { box, feature, geoJson } from "../support/regions.js";
import { cli, file, folder, readCsv } from "../support/run.js";

async function run(command, input, ...flags) {
  const out = join(folder(), "out.csv");
  const result = await cli([command, existsSync(input) ? input : file(input), "--out", out, ...flags]);
  const rows = existsSync(out) ? readCsv(out) : [];
  return { ...result, rows, regions: rows.map(({ region }) => region) };
}

const counts = ({ groups }) => groups.map(({ time, region, count }) => `${time} ${region} ${count}`);

describe("forms", () => {
  test.each([
    ["28.0N", 28],
    ["W 94.8", -94.8],
    ["33.87° S", -33.87],
    ["33,87º south", -33.87],
    ["35°41.4′N", 35.69],
    [`73°59'06"W`, -73.985],
    ["73°59’06’’ W", -73.985],
    ["-0° 30'", -0.5],
    ["40 44 42 N", 40.745],
    ["40-44-42.0N", 40.745],
    ["-73:59:06", -73.985],
    ["40d 44m 42s", 40.745],
    ["北緯35度41分24秒", 35.69],
  ])("%s is %d", (text, degrees) => expect(parseCoordinate(text).value).toBeCloseTo(degrees, 9));

  test.each(["N", "12:30", "40°75'N", "40.5°30'N", "N40S", "4030N", "north pier"])("%s is no coordinate", (text) =>
    expect(parseCoordinate(text)).toBeUndefined(),
  );

  test.each([
    "[-83.5, 40.25]",
    "[-83.5 40.25 210]",
    "(40.25, -83.5)",
    "40.25 -83.5",
    "40.25N 83.5W",
    "W83.5 N40.25",
    `40°15'00"N, 83°30'00"W`,
    "POINT Z (-83.5 40.25 3)",
    "{'type': 'Point', 'coordinates': [-83.5, 40.25]}",
  ])("%s is one point", (text) => {
    const { first, second, isLonFirst } = parsePair(text);
    expect(isLonFirst ? [second, first] : [first, second]).toEqual([40.25, -83.5]);
  });

  test("hemispheres overrule the columns only if both do", async () => {
    const { regions, stderr } = await run("enrich", "lat,lon\n30.5N,96.1W\n96.1W,30.5N\n30.5N,31.5N\n13.45N,144.78E\n");
    expect(regions).toEqual(["TX", "TX", "unknown", "GU"]);
    expect(stderr).toContain('Put 1 row in the region "unknown"');
  });

  test.each([
    ["[-104.99, 39.74]", "[-83, 39.96]"],
    ["[39.74, -104.99]", "[39.96, -83]"],
    ["(-104.99, 39.74)", "(-83, 39.96)"],
  ])("the whole column settles the order of %s", async (colorado, ohio) => {
    const input = file(`id,at\n${`a,"${ohio}"\n`.repeat(99)}b,"${colorado}"\n`);
    const { regions, stderr } = await run("enrich", input, "--point", "at");
    expect(regions).toEqual([...Array(99).fill("OH"), "CO"]);
    expect(stderr).toContain("pass --point-order");
    const grouped = await aggregate(input, { regions: "states", point: "at", partBytes: 300 });
    expect(counts(grouped)).toEqual(["all CO 1", "all OH 99"]);
  });

  test("--point-order overrules the column", async () => {
    const { regions } = await run("enrich", 'id,at\na,"[-83.1, 39.96]"\n', "--point-order", "lat-lon");
    expect(regions).toEqual(["unknown"]);
  });
});

describe("columns", () => {
  test.each([
    ["Platform,Latitude,Longitude", "--lat Latitude --lon Longitude"],
    ["id,decimalLatitude,decimalLongitude", "--lat decimalLatitude --lon decimalLongitude"],
    ["id,Start Lat,Start Lng", '--lat "Start Lat" --lon "Start Lng"'],
    ["id,latitude (degrees_north),longitude (degrees_east)", '--lat "latitude (degrees_north)"'],
    ["id,Y,X", "--lat Y --lon X"],
    ["id,緯度,経度", "--lat 緯度 --lon 経度"],
    ["id,lat,lon,site_lat,site_lon", "--lat lat --lon lon"],
  ])("%s are found, and named", async (header, flags) => {
    const input = `${header}\n1,39.96,-83${header.includes("site") ? ",30,-97" : ""}\n`;
    for (const result of [await run("enrich", input), await run("aggregate", input, "--regions", "states")])
      expect(result).toMatchObject({ regions: ["OH"], stderr: expect.stringContaining(flags) });
  });

  test("a column of points is found, and a layer's own points come before its columns", async () => {
    expect((await run("enrich", "id,geom\n1,POINT (-83 39.96)\n")).regions).toEqual(["OH"]);
    const geometry = { type: "Point", coordinates: [-83, 39.96] };
    const layer = file(geoJson({ type: "Feature", properties: { lat: 30.5, lon: -97 }, geometry }), "points.geojson");
    expect((await run("enrich", layer)).regions).toEqual(["OH"]);
  });

  test.each([
    ["id,a,b\n1,40,-83\n", /its columns are id, a, b.*--lat and --lon/],
    ["from_lat,from_lon,to_lat,to_lon\n40,-83,41,-84\n", /--lat from_lat --lon from_lon, or --lat to_lat --lon to_lon/],
    ["id,x,y\n1,987022,205235\n", /its columns are id, x, y.*--crs/],
  ])("a refusal shows the columns and the flag (%#), even for one file of a folder", async (table, message) => {
    const input = folder({ "a.csv": "lat,lon\n40,-83\n", "b.csv": table });
    for (const result of [await run("enrich", input), await run("aggregate", input, "--regions", "states")])
      expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test("a later header may move the columns", async () => {
    const input = file("lat,lon,id\n39.96,-83,a\nid,lon,lat\nb,-97,30.5\n");
    expect((await run("enrich", input)).regions).toEqual(["OH", "TX"]);
    expect(counts(await aggregate(input, { regions: "states" }))).toEqual(["all OH 1", "all TX 1"]);
  });
});

describe("--crs", () => {
  const FEET = 'id,x,y\na,987022,205235\nb,"964,849","205,243"\nc,1086320,318396\nd,0,0\n';

  test("State Plane feet are placed, on any number of threads", async () => {
    expect((await run("enrich", FEET, "--crs", "EPSG:2263")).regions).toEqual(["NY", "NJ", "CT", "unknown"]);
    const input = file(`x,y\n${"987022,205235\n964849,205243\n".repeat(500)}`);
    const result = await aggregate(input, { regions: "states", crs: "EPSG:2263", threads: 2, partBytes: 1000 });
    expect(counts(result)).toEqual(["all NJ 500", "all NY 500"]);
  });

  test("the datum is shifted", async () => {
    const regions = geoJson(
      feature({ name: "West" }, box(-0.2, 51, -0.1, 52)),
      feature({ name: "East" }, box(-0.1, 51, 0, 52)),
    );
    const flags = ["--crs", "EPSG:27700", "--regions", file(regions, "areas.json")];
    const result = await run("enrich", "Easting,Northing\n531909,180161\n532020,180164\n", ...flags);
    expect(result.regions).toEqual(["West", "East"]);
  });

  test("feet among degrees get a warning with their line, however the file is cut", async () => {
    const input = file(`x,y\n${"-95.37,29.76\n".repeat(200)}3143044,13817007.9\n`);
    const warning = /line 202: the position "13817007.9, 3143044" cannot be .*--crs/;
    expect((await run("enrich", input)).stderr).toMatch(warning);
    expect((await aggregate(input, { regions: "states", partBytes: 500 })).warnings.join()).toMatch(warning);
  });

  test("degrees among feet stay degrees, with a warning", async () => {
    const { regions, stderr } = await run("enrich", "x,y\n987022,205235\n-83,39.96\n", "--crs", "EPSG:2263");
    expect(regions).toEqual(["NY", "OH"]);
    expect(stderr).toContain("in 1 row as degrees");
  });

  test("an unknown code is a wrong call", async () => {
    expect(await run("enrich", FEET, "--crs", "EPSG:1")).toMatchObject({ status: 2, rows: [] });
  });
});

describe("--region-field", () => {
  const regions = () =>
    file(
      geoJson(
        feature({ name: "A", code: "007", people: 1200, note: "=1,2" }, box(-84, 40, -82, 41)),
        feature({ name: "A", code: "012", people: null }, box(-84, 39, -82, 40)),
      ),
      "areas.json",
    );
  const input = () => file("id,lat,lon\na,40.5,-83\nb,39.5,-83\nc,35,-90\nd\n");

  test("appends the properties of the very feature that holds the row", async () => {
    const out = join(folder(), "out.csv");
    await enrich(input(), { out, regions: regions(), regionProperty: "name", regionField: ["code", "people", "note"] });
    expect(readCsv(out).map((row) => Object.values(row).slice(3).join("|"))).toEqual([
      "A|polygon||007|1200|'=1,2",
      "A|polygon||012||",
      "unknown|unassigned||||",
      "unknown|unassigned||||",
    ]);
  });

  test("a state has its name, and a wrong field lists the right ones", async () => {
    expect((await run("enrich", input(), "--region-field", "name")).rows[0].name).toBe("Ohio");
    const wrong = await run("enrich", input(), "--regions", regions(), "--region-field", "area");
    expect(wrong).toMatchObject({ status: 2, stderr: expect.stringContaining("name, code, people, note") });
  });
});

describe("aggregate", () => {
  test("without --time, no row is taken for a header or a comment, nor those for a row", async () => {
    const input = file("id,kind\n#1,oak\n# a comment\n\nid,kind\n2,kind\n3,oak\n,oak\n");
    expect(counts(await aggregate(input, { by: "kind" }))).toEqual(["all kind 1", "all oak 3"]);
    expect(counts(await aggregate(input))).toEqual(["all all 4"]);
  });

  test("without --time or a header, the first row counts", async () => {
    const input = file("a,39.96,-83\nb,40,-83\n");
    expect(counts(await aggregate(input, { regions: "states", lat: 1, lon: 2 }))).toEqual(["all OH 2"]);
    expect(counts(await aggregate(input, { by: 0 }))).toEqual(["all a 1", "all b 1"]);
  });

  test("with --max-distance it places rows as enrich does", async () => {
    const input = file("lat,lon\n34.02,-118.48\n34.005,-118.503\n27,-92\n27.496,-99.507\n");
    expect((await run("enrich", input)).regions).toEqual(["CA", "CA", "GULF", "unknown"]);
    const near = await aggregate(input, { regions: "states", maxDistanceKm: 50 });
    expect(counts(near)).toEqual(["all CA 2", "all GULF 1", "all unknown 1"]);
    expect(near.rows).toMatchObject({ inRegion: 1, nearRegion: 2, outsideRegions: 1 });
    expect(counts(await aggregate(input, { regions: "states" }))).toEqual(["all CA 1", "all unknown 3"]);
  });
});
