import { expect, test } from "vitest";
import { InputError, OptionError } from "../../src/index.js";
import { loadCrs } from "../../src/input/crs/crs.js";

const geographic = (datum, spheroid, more = "") =>
  `GEOGCS["GCS",DATUM["${datum}",SPHEROID["s",${spheroid}]${more}],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`;
const projected = (base, method, parameters) => {
  const list = Object.entries(parameters).map(([name, value]) => `PARAMETER["${name}",${value}]`);
  return `PROJCS["Grid",${base},PROJECTION["${method}"],${list},UNIT["Meter",1]]`;
};
const WGS_84 = geographic("D_WGS_1984", "6378137,298.257223563");
const ORIGIN = { False_Easting: 0, False_Northing: 0 };
const SYSTEMS = {
  "ESRI's polar stereographic": projected(WGS_84, "Stereographic_North_Pole", {
    ...ORIGIN,
    Central_Meridian: -45,
    Standard_Parallel_1: 70,
  }),
  "ESRI's Mercator": projected(WGS_84, "Mercator", { ...ORIGIN, Central_Meridian: 100, Standard_Parallel_1: -41 }),
  "ESRI's New Zealand Map Grid": projected(geographic("D_New_Zealand_1949", "6378388,297"), "New_Zealand_Map_Grid", {
    False_Easting: 2510000,
    False_Northing: 6023150,
    Longitude_Of_Origin: 173,
    Latitude_Of_Origin: -41,
  }),
  "ESRI's Old Hawaiian": geographic("D_Old_Hawaiian", "6378206.4,294.9786982"),
};

// The expected positions are those of PROJ 9.5.1.
test.each([
  ["EPSG:2263", 989791.5, 212522.5, -73.98, 40.75],
  ["urn:ogc:def:crs:EPSG::26918", 584482.4, 4505935.9, -74, 40.7],
  ["3857", 261600.8, 6249447.8, 2.35, 48.85],
  ["EPSG:27700", 433653.3, 344858.9, -1.5, 53],
  ["EPSG:26714", 457666.0, 4483164.4, -99.5, 40.5],
  ["EPSG:23030", 440707.2, 4472597.4, -3.7, 40.4],
  ["EPSG:4301", 139.703229, 35.696765, 139.7, 35.7],
  ["EPSG:2053", 50059.3, 2876930.3, 28.5, -26],
  ["ESRI:102003", -361961.8, -272366.8, -100, 35],
  ["ESRI's polar stereographic", 171299.4, -1957961.6, -40, 72],
  ["ESRI's Mercator", 5889463.0, -4225897.1, 170, -45],
  ["ESRI's New Zealand Map Grid", 2660722.0, 5988090.2, 174.8, -41.3],
  ["ESRI's Old Hawaiian", -157.902739, 21.403161, -157.9, 21.4],
])("%s is converted to within 3 m", async (name, x, y, lon, lat) => {
  const crs = await loadCrs(SYSTEMS[name] ?? name);
  const [foundLon, foundLat] = crs.toDegrees(x, y);
  expect(Math.hypot((foundLon - lon) * Math.cos((lat * Math.PI) / 180), foundLat - lat) * 111_000).toBeLessThan(3);
  expect(crs.warnings).toEqual([]);
});

test("a shift is noted with its accuracy, and none is noted for NAD83", async () => {
  expect((await loadCrs("EPSG:23030")).notes.join()).toMatch(/"ED50" to WGS 84.*between 1 and \d\d m/);
  expect((await loadCrs("EPSG:2263")).notes).toEqual([]);
});

test.each(["", ",TOWGS84[0,0,0]"])("a datum with no known shift is named (%j)", async (shift) => {
  const crs = await loadCrs(geographic("Quarry 1931", "6378388,297", shift), "a.shp");
  expect(crs.warnings.join()).toMatch(/^a.shp: .*"Quarry 1931"/);
  expect(crs.toDegrees(10, 50)).toEqual([10, 50]);
});

test("a shift that the file states is used", async () => {
  const crs = await loadCrs(geographic("Quarry 1931", "6378137,298.257223563", ",TOWGS84[0,111.32,0]"));
  expect(crs.toDegrees(0, 0)[0]).toBeCloseTo(0.001, 6);
  expect(crs.warnings).toEqual([]);
});

test.each(["EPSG:999999", "metres", "EPSG:4087", 'LOCAL_CS["Site"]', "A[".repeat(40_000)])(
  "a system that cannot be used is refused (%#)",
  async (given) => {
    await expect(loadCrs(given)).rejects.toThrow(OptionError);
    await expect(loadCrs(given, "a.shp")).rejects.toThrow(InputError);
  },
);
