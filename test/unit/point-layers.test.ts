import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { aggregate, enrich } from "../../src/index.js";
import { readGrid } from "../support/grids.js";
import { box, shapefile } from "../support/regions.js";
import { file, folder } from "../support/run.js";

/** The files of a synthetic layer, whose NAME is each point's day. */
function layer(points, prj = undefined) {
  const records = Object.values(points).map(([x, y], i) => {
    const record = Buffer.alloc(28);
    record.writeInt32BE(i + 1);
    record.writeInt32BE(10, 4);
    record.writeInt32LE(1, 8);
    record.writeDoubleLE(x, 12);
    record.writeDoubleLE(y, 20);
    return record;
  });
  const shp = Buffer.concat([Buffer.alloc(100), ...records]);
  shp.writeInt32BE(9994);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1, 32);
  const { dbf } = shapefile(Object.fromEntries(Object.keys(points).map((name) => [name, box(0, 0, 1, 1)])));
  const shx = Buffer.concat([shp.subarray(0, 100), Buffer.of(0, 0, 0, 50, 0, 0, 0, 10)]);
  return { "a.shp": shp, "a.DBF": dbf, "a.shx": shx, ...(prj && { "a.prj": Buffer.from(prj) }) };
}

const degreesOn = (datum) =>
  `GEOGCS["x",DATUM["${datum}",SPHEROID["x",6378206.4,294.9786982]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`;
const UTM_15 = `PROJCS["WGS_1984_UTM_Zone_15N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",-93],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]`;
const DAY = "2022-03-14";
const KANSAS = { [DAY]: [-98.5, 38.5] };
// 40 degrees north on the zone's central meridian.
const IN_UTM = [500_000, 4_427_757.2];
const FILES = layer({ [DAY]: IN_UTM }, UTM_15);
const AREAS = shapefile({ [DAY]: box(0, 0, 1, 1) });
const feature = { type: "Feature", properties: { NAME: DAY }, geometry: { type: "Point", coordinates: IN_UTM } };
const crs = (code) => ({ type: "name", properties: { name: `urn:ogc:def:crs:EPSG::${code}` } });
const collection = (code) => JSON.stringify({ type: "FeatureCollection", features: [feature], crs: crs(code) });
const ESRI = {
  spatialReference: { wkid: 32615 },
  features: [{ attributes: { NAME: DAY }, geometry: { x: IN_UTM[0], y: IN_UTM[1] } }],
};
const shpOf = (files) => join(folder(files), "a.shp");

test.each([
  ["a .shp", shpOf(FILES)],
  ["a zip", file(zipSync(FILES))],
  ["GeoJSON", file(collection(32615))],
  ["a single feature", file(JSON.stringify({ ...feature, crs: crs(32615) }))],
  ["ArcGIS's JSON", file(JSON.stringify(ESRI))],
])("projected points come out in degrees: %s", async (_, path) => {
  expect((await readGrid(path)).rows).toEqual([
    ["NAME", "latitude", "longitude"],
    [DAY, expect.closeTo(40, 5), expect.closeTo(-93, 5)],
  ]);
});

const BY_STATE = { time: "NAME", regions: "states" };

test("a feature is known by its place, however its type is spelt", async () => {
  const features = ["feature", undefined].map((type) => ({ ...feature, type }));
  const { groups } = await aggregate(file(JSON.stringify({ features, crs: crs(32615) })), BY_STATE);
  expect(groups).toMatchObject([{ region: "MO", count: 2 }]);
});

test.each([
  ["a shapefile", FILES],
  ["GeoJSON", { "a.geojson": collection(32615) }],
  ["GPX", { "a.gpx": `<gpx><wpt lat="40" lon="-93"><name>${DAY}</name></wpt></gpx>` }],
])("a result that is written beside %s does not take its place in the next run", async (_, files) => {
  const path = folder(files);
  for (const name of ["placed.csv", "placed.csv", "again.csv"]) {
    const { rowsRead, warnings } = await enrich(path, { out: join(path, name) });
    expect([rowsRead, warnings.join()]).toEqual([1, expect.not.stringContaining("beside other tables")]);
  }
  const { rowsRead, warnings } = await aggregate(path, BY_STATE);
  expect([rowsRead, warnings.join()]).toEqual([1, expect.not.stringContaining("beside other tables")]);
});

test("a folder's points are read once, and its areas are passed over", async () => {
  const { groups, warnings } = await aggregate(folder({ ...FILES, "b.shp": AREAS.shp, "b.dbf": AREAS.dbf }), BY_STATE);
  expect(groups).toMatchObject([{ region: "MO", count: 1 }]);
  expect(warnings).toEqual([expect.stringContaining("b.shp: skipped, because it is a shapefile of lines or areas")]);
});

test("the user is told of a datum that was shifted, and warned of one that was not", async () => {
  const path = shpOf(layer(KANSAS, degreesOn("D_Made_Up")));
  expect((await aggregate(path, BY_STATE)).warnings).toEqual([
    expect.stringMatching(/^[^ ]*a\.shp: no shift is known from the datum "D_Made_Up"/),
  ]);
  for (const shifted of [shpOf(layer(KANSAS, degreesOn("D_North_American_1927"))), file(collection(26715))])
    expect((await aggregate(shifted, BY_STATE)).notes.join()).toContain("were shifted from the datum");
});

test("a result beside a layer with other columns is data", async () => {
  const path = folder({ "a.json": '{"title":"x","fields":[{"name":"NAME"}]}' });
  await enrich(shpOf(FILES), { out: join(path, "placed.csv") });
  expect((await aggregate(path, BY_STATE)).groups).toMatchObject([{ region: "MO", count: 1 }]);
});

function grownTo(bytes, name) {
  const path = folder(FILES);
  truncateSync(join(path, name), bytes);
  return join(path, "a.shp");
}

test.each([
  [() => grownTo(110, "a.shp"), /truncated or corrupt/],
  [() => grownTo(20, "a.shp"), /truncated or corrupt/],
  [() => grownTo(70, "a.DBF"), /truncated or corrupt/],
  [() => grownTo(2 ** 28 + 1, "a.shp"), /over the limit of 256 MB/],
  [() => grownTo(2 ** 28 + 1, "a.DBF"), /over the limit of 256 MB/],
  [() => grownTo(2 ** 26, "a.shp"), /over the limit of 1,000,000 points/],
  [() => shpOf({ ...FILES, "a.DBF": Buffer.from(FILES["a.DBF"]).fill(9, 4, 8) }), /20,000,000 cells/],
  [() => join(folder(FILES), "a.shx"), /Name the \.shp/],
  [() => file(gzipSync(FILES["a.shp"])), /all its files in one zip/],
  [() => file(collection(1)), /not a code that rainrank knows/],
])("refusal %#", async (path, message) => {
  await expect(aggregate(path(), BY_STATE)).rejects.toThrow(message);
});
