import { join } from "node:path";
import fc from "fast-check";
import { zipSync } from "fflate";
import proj4 from "proj4";
import { expect, test, vi } from "vitest";
import { readFeatures } from "../../src/geo/formats/read-features.js";
import { readRegions } from "../../src/geo/read-regions.js";
import { indexRegions } from "../../src/geo/region-index.js";
import { InputError } from "../../src/index.js";
import { LIMITS } from "../../src/input/files/limits.js";
import { SEEDED } from "../support/data.js";
import { geoPackage, geoParquet, kml, kmlRing, placemark, wkb } from "../support/region-formats.js";
import { box, feature, shapefile } from "../support/regions.js";
import { cli, FIXTURES, file, folder } from "../support/run.js";

const AREAS = { Wést: box(-100, 40, -99, 41), East: box(-99, 40, -98, 41) };
const each = (change, areas = AREAS) =>
  Object.fromEntries(Object.entries(areas).map(([name, rings]) => [name, change(rings, name)]));
const all = (change, areas = AREAS) => Object.values(each(change, areas));
const UTM = each(([ring]) => [ring.map((point) => proj4("+proj=utm +zone=14 +datum=WGS84").forward(point))]);
const shapes = (areas = AREAS) => each((rings) => wkb(3, rings), areas);
const PLACEMARKS = all(([ring], name) => placemark(name, kmlRing("outer", ring))).join("");
const GEOPACKAGE = geoPackage({ wards: ["label", shapes()] });
const withCrs = (name, areas) =>
  JSON.stringify({
    type: "FeatureCollection",
    crs: { type: "name", properties: { name } },
    features: all((rings, name) => feature({ name }, rings), areas),
  });
const table = (start, areas, more = "") =>
  `name,geom\n${all(([ring], name) => `${name},"${start}((${ring.map((point) => point.join(" ") + more)}))"\n`, areas).join("")}`;
const link = (address) => `<NetworkLink><Link><href>${address}</href></Link></NetworkLink>`;
const { shp, dbf } = shapefile({ West: AREAS.Wést, East: AREAS.East });
const zipped = (files) => zipSync(each((content) => Buffer.from(content), files));

async function read(content, options = {}, longitudes = [-99.5, -98.5]) {
  const { regions, notes, warnings } = await readRegions(file(content), options);
  const at = indexRegions(regions);
  return { codes: longitudes.map((lon) => regions[at(lon, 40.5)]?.code), notes: notes.join(" "), warnings };
}

test.each([
  ["a projected GeoPackage", geoPackage({ wards: ["label", shapes(UTM)] }, 32614)],
  ["a GeoPackage with a write-ahead log", Buffer.from(GEOPACKAGE).fill(2, 18, 20)],
  ["a zipped GeoPackage", zipped({ "a.gpkg": GEOPACKAGE, "readme.txt": "Wards" })],
  ["GeoParquet", geoParquet(shapes())],
  ["projected GeoParquet", geoParquet(shapes(UTM), { crs: "EPSG:32614" })],
  ["GeoParquet in parts", zipped(each((rings, name) => geoParquet({ [name]: wkb(3, rings) })))],
  ["KML", kml(`${PLACEMARKS}<GroundOverlay><LatLonBox><north>9</north></LatLonBox></GroundOverlay>`)],
  [
    "KML with prefixes and spaces",
    kml(PLACEMARKS)
      .replace(/<(\/?)/g, "<$1kml:")
      .replaceAll(",", " , "),
  ],
  ["KML in Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${kml(PLACEMARKS)}`, "latin1")],
  ["KMZ", zipped({ "doc.kml": kml(link("layers/a.kml")), "layers/a.kml": kml(PLACEMARKS), "a.png": "\x89PNG" })],
  ["projected GeoJSON", withCrs("urn:ogc:def:crs:EPSG::32614", UTM)],
  ["EWKT with heights", table("SRID=32614;POLYGON", UTM, " 612.5")],
  ["EWKT with measures", table("SRID=4326;POLYGONM", AREAS, " 1")],
  ["WKT with both", table("POLYGON ZM ", AREAS, " 1 2")],
])("%s gives its regions", async (_, content) => {
  expect(await read(content)).toMatchObject({ codes: ["Wést", "East"], warnings: [] });
});

test.each([
  ["GeoPackage", geoPackage({ sites: ["label", { A: wkb(1, [500_000, 0]) }] }, 32614)],
  ["GeoParquet", geoParquet({ A: wkb(1, [500_000, 0]) }, { crs: "EPSG:32614" })],
  [
    "KML",
    kml(
      '<Placemark><ExtendedData><Data name="label"><value>A</value></Data></ExtendedData><Point><coordinates>-99,0</coordinates></Point></Placemark>',
    ),
  ],
  ["WKT", "label,geom\nA,SRID=32614;POINT(500000 0)\n"],
])("the points of %s are given in degrees", async (_, content) => {
  const geometry = { type: "Point", coordinates: [expect.closeTo(-99), expect.closeTo(0)] };
  expect((await readFeatures(file(content))).features).toMatchObject([{ properties: { label: "A" }, geometry }]);
});

test("of several layers, a property chooses before the number of polygons", async () => {
  const layers = geoPackage({
    county: ["fips", { 31001: wkb(3, box(-100, 40, -98, 41)) }],
    wards: ["label", shapes()],
  });
  expect(await read(layers)).toMatchObject({
    codes: ["Wést", "East"],
    notes: expect.stringContaining('also has "county"'),
  });
  expect((await read(layers, { property: "fips" })).codes).toEqual(["31001", "31001"]);
});

test("a hole in KML may come before its outline", async () => {
  const rings = kmlRing("inner", box(-99.6, 40.4, -99.4, 40.6)[0]) + kmlRing("outer", box(-100, 40, -98, 41)[0]);
  expect((await read(kml(placemark("A", rings)))).codes).toEqual([undefined, "A"]);
});

const ENDLESS = `CREATE VIEW loop AS WITH RECURSIVE n(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n;
  INSERT INTO gpkg_geometry_columns VALUES ('loop', 'geom', 7)`;

test.each([
  [withCrs("EPSG:3857", AREAS), /look like degrees/],
  [withCrs("local", AREAS), /"local".*look like degrees/],
  [kml(link("more.kml") + PLACEMARKS), /1 link to other files/],
  [geoPackage({ wards: ["label", shapes()] }, 4326, ENDLESS), /only tables are read, and not "loop"/],
])("what is not taken at its word gets a warning (%#)", async (content, warning) => {
  expect(await read(content)).toMatchObject({ codes: ["Wést", "East"], warnings: [expect.stringMatching(warning)] });
});

const nested = (depth) => (depth === 0 ? wkb(3, AREAS.East) : wkb(7, [nested(depth - 1)]));

test.each([
  [`<!DOCTYPE kml [<!ENTITY a "East">]>${kml(placemark("&a;", ""))}`, /line 2: this KML is damaged \(undefined entity/],
  [kml(PLACEMARKS).slice(0, -30), /this KML is damaged/],
  [kml(PLACEMARKS.replace("-100,41", "-100;41")), /line 2: "-100;41" is no longitude/],
  [kml("<Folder>".repeat(100)), /nested over 64 deep/],
  [kml(link("more.kml")), /holds no polygons.*1 link/],
  [GEOPACKAGE.subarray(0, -4096), /GeoPackage is truncated or corrupt/],
  [geoPackage({}, 4326, "DROP TABLE gpkg_geometry_columns"), /is no GeoPackage/],
  [geoPackage({ a: ["label", { A: wkb(12, []) }] }), /has curves/],
  [geoPackage({ a: ["label", { A: nested(70) }] }), /nested over 64 deep/],
  [geoParquet({ A: nested(70) }), /nested over 64 deep/],
  [geoParquet({ A: wkb(3, AREAS.East).subarray(0, 30) }), /truncated or corrupt/],
  [withCrs("EPSG:999999", UTM), /"EPSG:999999" is not a code/],
  [table("POLYGON", AREAS).replace("40,-100", "40 -100"), /line 2: .* not a whole WKT polygon/],
])("a faulty file is refused (%#)", (content, message) => expect(read(content)).rejects.toThrow(message));

test.each([
  ["features", geoPackage({ a: ["label", { A: nested(0), B: nested(0), C: nested(0), D: nested(0), E: nested(0) }] })],
  ["features", geoParquet({ A: nested(0), B: nested(0), C: nested(0), D: nested(0), E: nested(0) })],
  ["features", kml(PLACEMARKS.repeat(3))],
  ["placemarkElements", kml(PLACEMARKS)],
  ["wholeFileBytes", geoParquet(shapes())],
])("a file past the limit of %s is refused (%#)", async (name, content) => {
  const limit = vi.spyOn(LIMITS, name, "get").mockReturnValue(4);
  await expect(read(content).finally(() => limit.mockRestore())).rejects.toThrow(/the limit/);
});

test.each([
  ["GeoPackage", GEOPACKAGE],
  ["KML", Buffer.from(kml(PLACEMARKS))],
  ["a .shp", shp],
])("%s with a damaged byte is read or clearly refused", async (_, bytes) => {
  const places = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  const property = fc.asyncProperty(fc.constantFrom(...places), fc.nat(255), async (at, byte) => {
    const outcome = await readRegions(file(Buffer.from(bytes).fill(byte, at, at + 1))).catch((error) => error);
    expect(outcome.regions ?? outcome).toBeInstanceOf(outcome instanceof Error ? InputError : Array);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 100 });
});

/** The first record's name is "Север" in Windows-1251. */
const cyrillic = (language) => Buffer.from(dbf).fill("d1e5e2e5f0", 66, 71, "hex").fill(language, 29, 30);

test.each([
  ["ArcGIS's index files", { "a.sbn": shp, "a.sbx": shp, "a.shp.xml": '<?xml version="1.0"?><metadata/>' }, "West"],
  ["a code page in its .cpg", { "a.dbf": cyrillic(0), "a.cpg": "ANSI 1251" }, "Север"],
  ["a language byte", { "a.dbf": cyrillic(201) }, "Север"],
  ["text padded with NUL", { "a.dbf": Buffer.from(dbf).fill(0, 70, 86) }, "West"],
  ["a deleted record", { "a.dbf": Buffer.from(dbf).fill("*", 65, 66) }, undefined],
])("a shapefile with %s is read", async (_, files, west) => {
  expect(await read(zipped({ "a.shp": shp, "a.dbf": dbf, ...files }))).toMatchObject({
    codes: [west, "East"],
    warnings: [],
  });
});

test("a pond belongs to the island that it is on", async () => {
  const [land, lake, island, pond] = [4, 3, 2, 1].map(
    (size) => box(-99 - size, 40.5 - size, -99 + size, 40.5 + size)[0],
  );
  const cover = shapefile({ Land: [land, lake.toReversed(), island, pond.toReversed()] });
  const { codes } = await read(zipped({ "a.shp": cover.shp, "a.dbf": cover.dbf }), {}, [-95.5, -96.5, -97.5, -99]);
  expect(codes).toEqual(["Land", undefined, "Land", undefined]);
});

const EVENTS = file("lat,lon\n40.5,-99.5\n");
const WIDE = shapefile({ KS: box(-170, 10, -60, 70) });

test.each([
  ["enrich", [EVENTS, "--regions", "REGIONS", "--out", "OUT"]],
  ["aggregate", [EVENTS, "--regions", "REGIONS", "--out", "OUT"]],
  ["rank", [...FIXTURES, "OUT", "--regions", "REGIONS"]],
  ["rank", [...FIXTURES, "OUT", "--infer-states", "--boundaries", "REGIONS"]],
  ["stations", [FIXTURES[0], "OUT", "--boundaries", "REGIONS"]],
])("%s tells of the datum of its regions (%#)", async (command, args) => {
  for (const [datum, message] of [
    ["Quarry 1931", /warning: .*no shift is known from the datum "Quarry 1931"/],
    ["D_North_American_1927", /shifted from the datum "NAD27"/],
  ]) {
    const prj = `GEOGCS["a",DATUM["${datum}",SPHEROID["s",6378206.4,294.98]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`;
    const paths = {
      REGIONS: file(zipped({ "a.shp": WIDE.shp, "a.dbf": WIDE.dbf, "a.prj": prj })),
      OUT: join(folder(), "out"),
    };
    expect((await cli([command, ...args.map((arg) => paths[arg] ?? arg)])).stderr).toMatch(message);
  }
});
