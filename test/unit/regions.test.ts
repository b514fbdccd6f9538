import { join } from "node:path";
import { zipSync } from "fflate";
import proj4 from "proj4";
import { expect, test } from "vitest";
import { readRegions } from "../../src/geo/read-regions.js";
import { indexRegions } from "../../src/geo/region-index.js";
import { fixed, list, reading, station, wholeYear } from "../support/data.js";
import { box, feature, geoJson, shapefile } from "../support/regions.js";
import { file, folder, rankFiles } from "../support/run.js";

const AREAS = { Peñuelas: box(-74, 40.7, -73.9, 40.8), South: box(-74, 40.6, -73.9, 40.7) };
const UTM =
  'PROJCS["NAD_1983_UTM_Zone_18N",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",-75],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]';
const entries = Object.entries(AREAS);
const projected = shapefile(
  Object.fromEntries(entries.map(([name, [ring]]) => [name, [ring.map((point) => proj4("WGS84", UTM, point))]])),
);
const topology = {
  type: "Topology",
  arcs: entries.map(([, [ring]]) => ring),
  objects: {
    all: { type: "Polygon", arcs: [[0]] },
    areas: {
      type: "GeometryCollection",
      geometries: entries.map(([name], i) => ({ type: "Polygon", arcs: [[i]], properties: { name } })),
    },
  },
};

test.each([
  ["TopoJSON", file(JSON.stringify(topology))],
  [
    "CSV with WKT",
    file(
      `name,geom\n${entries.map(([name, [ring]]) => `${name},"MULTIPOLYGON (((${ring.map((p) => p.join(" "))})))"\n`).join("")}`,
    ),
  ],
  ["a zipped shapefile", file(zipSync({ "a/a.shp": shapefile(AREAS).shp, "a/a.dbf": shapefile(AREAS).dbf }))],
  ["a projected shapefile", join(folder({ "a.shp": projected.shp, "a.dbf": projected.dbf, "a.prj": UTM }), "a.shp")],
])("%s gives the same regions", async (_, path) => {
  const { regions, notes } = await readRegions(path);
  const at = indexRegions(regions);
  expect([40.75, 40.65, 40.5].map((lat) => regions[at(-73.95, lat)]?.code)).toEqual(["Peñuelas", "South", undefined]);
  expect(notes.join()).toMatch(/2 regions, named by the property "name"/i);
});

test.each([
  ['<?xml version="1.0"?><kml xmlns="x"></kml>', /holds no polygons/],
  ["SQLite format 3\0", /GeoPackage is truncated or corrupt/],
  [zipSync({ "a.shp": projected.shp.subarray(0, 150) }), /truncated or corrupt/],
  [zipSync({ "a.shp": projected.shp }), /no longitude and latitude/],
  ['name,geom\na,"POLYGON ((1 2, 3"\n', /line 2: .* is not a whole WKT polygon/],
  [
    geoJson(...entries.map(([kind, rings]) => feature({ name: "Lake", kind }, rings))),
    /different features share one "name"/,
  ],
])("a file that cannot give regions is refused by name (%#)", (content, message) =>
  expect(readRegions(file(content))).rejects.toThrow(message),
);

test("different features are not merged unasked, but the pieces of a ZIP code are", async () => {
  const codes = async (properties, options) =>
    (
      await readRegions(file(geoJson(...entries.map(([, rings], i) => feature(properties(i), rings)))), options)
    ).regions.map(({ code }) => code);
  const counties = (i) => ({ GEO_ID: `0${i}`, STATE: `9${i}`, NAME: "Lake" });
  expect(await codes(counties)).toEqual(["00", "01"]);
  expect(await codes(counties, { property: "name" })).toEqual(["Lake", "Lake"]);
  expect(await codes((i) => ({ zip: "10001", borough: `B${i}` }))).toEqual(["10001", "10001"]);
});

test.each(["standard", "monthly-total", "gauge"])("any polygons are ranked by the %s method", async (method) => {
  const regions = file(
    geoJson(feature({ name: "Coast" }, box(-1.3, 44, -0.5, 45)), feature({ name: "Hills" }, box(2, 45, 3, 46))),
  );
  const places = [
    [44.5, -1],
    [44.5, -1.33],
    [45.5, 2.5],
    [45.5, 3.1],
    [38.5, -98.5],
  ];
  const stations = list(
    ...places.map(([lat, lon], i) => station(`70000${i}`, i === 0 ? "KS" : "", { country: "FR", lat, lon })),
  );
  const recordings = fixed(
    ...places.map((_, i) =>
      wholeYear(`70000${i}`, 2006, ({ month }) => (month === 1 ? `0.${i < 2 ? 2 : 5}0G` : "0.10G")),
    ),
  );
  const run = await rankFiles(stations, recordings, "--regions", regions, "--method", method, "--html", "--daily");
  expect(run.csv("ranking.csv")).toMatchObject([
    { state: "Coast", stations: "2" },
    { state: "Hills", stations: "1" },
  ]);
  expect(run.csv("audit.csv").map((row) => row.method)).toEqual([
    "polygon",
    "shore",
    "polygon",
    "unassigned",
    "unassigned",
  ]);
  expect(run.summary().rows).toMatchObject({ outsideRegions: 730, foreign: 0 });
  const edited = file(run.text("audit.csv").replace("3.1,,unassigned", "3.1,Hills,unassigned"));
  expect(
    (await rankFiles(stations, recordings, "--regions", regions, "--overrides", edited)).csv("ranking.csv")[1].stations,
  ).toBe("2");
});

// Long Island Sound is about 30 km wide here. The region is the shore of Long Island, and Connecticut lies opposite.
test.each([
  ["5 km off the region", 41.0, "shore"],
  ["in mid-water, 15 km off", 41.09, "shore"],
  ["just off the opposite coast, 30 km away", 41.225, "unassigned"],
])("a station at sea %s", async (_, lat, method) => {
  const regions = file(geoJson(feature({ name: "Island" }, box(-73.1, 40.8, -72.7, 40.955))));
  const stations = list(station("700001", "", { lat, lon: -72.9 }), station("700002", "", { lat: 40.9, lon: -72.9 }));
  const recordings = fixed(["700001", "700002"].map((id) => reading(id, "2006-01-01", "0.10G")));
  const run = await rankFiles(stations, recordings, "--regions", regions);
  expect(run.csv("audit.csv")[0].method).toBe(method);
});

test("only a station whose position is in no region counts as outside them", async () => {
  const regions = file(geoJson(feature({ name: "Plains" }, box(-99, 38, -98, 39))));
  const places = [{}, { lat: 31 }, { lat: "", lon: "" }, { lat: 32 }];
  const stations = list(...places.map((place, i) => station(`70000${i}`, "", place)));
  const recordings = fixed(places.map((_, i) => reading(`70000${i}`, "2006-01-01", "0.10G")));
  const overrides = file("usaf,wban,state\n700003,99999,\n");
  const run = await rankFiles(stations, recordings, "--regions", regions, "--overrides", overrides);
  expect(run.summary().rows).toMatchObject({ used: 1, outsideRegions: 1, untagged: 2 });
});
