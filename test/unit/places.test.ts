// The bundled counties, points as regions, and the names that people are shown.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createAtlas } from "../../src/geo/atlas.js";
import { bundledCounties } from "../../src/geo/bundled/counties.js";
import { nameOfState, namesOf } from "../../src/geo/places/names.js";
import { bundledRegions, geographyOf, loadRegions } from "../../src/geo/read-outlines.js";
import { arePoints } from "../../src/geo/region.js";
import { indexRegions } from "../../src/geo/region-index.js";
import { packagePath } from "../../src/package-path.js";
import { fixed, list, reading, station, wholeYear } from "../support/data.js";
import { kml } from "../support/region-formats.js";
import { box, feature, geoJson } from "../support/regions.js";
import { cli, file, folder, rankFiles, readCsv } from "../support/run.js";

const gaugesAt = (...positions) => [
  list(...positions.map(([lat, lon], i) => station(`${720001 + i}-99999`, "KS", { lat, lon }))),
  fixed(
    positions.flatMap((_, i) =>
      wholeYear(`${720001 + i}-99999`, 2006, ({ month, day }) => (day % 3 ? "0.00G" : `0.${10 + month + day}G`)),
    ),
  ),
];

describe("the bundled counties", () => {
  const counties = bundledCounties();

  test("each has a code, a name and an outline of its own", () => {
    expect(new Set(counties.map(({ code }) => code)).size).toBe(3233);
    expect(new Set(counties.map(({ name }) => name)).size).toBe(3233);
    expect(counties.filter(({ code, polygons }) => !/^\d{5}$/.test(code) || polygons.length === 0)).toEqual([]);
  });

  test("inland, every edge is also a neighbour's", () => {
    const edges = new Set();
    for (const ring of counties.flatMap(({ polygons }) => polygons.flat())) {
      for (let i = 0; i + 2 < ring.length; i += 2) {
        const [x, y, nextX, nextY] = ring.subarray(i, i + 4);
        if (x < -115 || x > -89 || y < 34 || y > 42) continue;
        if (!edges.delete(`${nextX},${nextY},${x},${y}`)) edges.add(`${x},${y},${nextX},${nextY}`);
      }
    }
    const isInside = ([x, y]) => x > -115 && x < -89 && y > 34 && y < 42;
    const unmatched = [...edges].map((edge) => edge.split(",").map(Number));
    expect(unmatched.filter((edge) => isInside(edge) && isInside(edge.slice(2)))).toEqual([]);
  });

  test.each([
    [33, -115.5, "06025", "Imperial, CA"],
    [39.3, -76.61, "24510", "Baltimore city, MD"],
    [39.5, -76.65, "24005", "Baltimore County, MD"],
    [38.885, -77.175, "51610", "Falls Church, VA"],
    [32.3, -106.8, "35013", "Do\u00f1a Ana, NM"],
    [52.9, 172.9, "02016", "Aleutians West, AK"],
  ])("%d,%d is in %s", (lat, lon, code, name) => {
    expect(counties[indexRegions(counties)(lon, lat)]).toMatchObject({ code, name });
  });

  test("enrich and aggregate take them", async () => {
    const [input, out] = [file("lat,lon\n33,-115.5\n"), join(folder(), "out.csv")];
    await cli(["enrich", input, "--regions", "counties", "--region-field", "state_name", "--out", out]);
    expect(readCsv(out)).toMatchObject([{ region: "06025", state_name: "California" }]);
    const counts = join(folder(), "counts.csv");
    await cli(["aggregate", input, "--regions", "counties", "--out", counts]);
    expect(readCsv(counts)).toMatchObject([{ region: "06025", count: "1" }]);
    await expect(loadRegions("counties", "nmae")).rejects.toThrow(/no property "nmae".*name, county/);
  });

  test("packing changes no coordinate", () => {
    const { features } = JSON.parse(readFileSync(packagePath("data/us-states.geojson"), "utf8"));
    const packed = bundledRegions("us-states").flatMap(({ polygons }) => polygons.flat().flatMap((ring) => [...ring]));
    expect(packed.join()).toBe(features.map(({ geometry }) => geometry.coordinates).join());
  });
});

describe("points", () => {
  const read = (content, property = undefined) => loadRegions(file(content), property);
  const point = (properties, ...coordinates) => ({
    type: "Feature",
    properties,
    geometry: { type: "Point", coordinates },
  });
  const row = { name: "Alder", lat: 39.5, lon: -105, elevation: 1524 };

  test.each([
    ["CSV", "name,lat,lon,elevation\nAlder,39.5,-105,1524\n"],
    [
      "a spreadsheet's CSV",
      "\ufeffOur sites\r\n\r\nTown;Latitude;Longitude;Altitude (m)\r\nAlder;39,5;-105,0;1.524\r\n;;;\r\n",
    ],
    ["feet", 'id,site,x,y,Elev (ft)\n7,Alder,255,39.5,"5,000"\n'],
    ["a unit in the cell", 'place,location,height\nAlder,"(39.5, -105.0)",5000 ft\n'],
    ["metres beside feet", "FEATURE_NAME,LAT_DEC,LONG_DEC,ELEV_IN_FT,ELEV_IN_M\nAlder,39.5,-105,5001,1524\n"],
    ["JSON", JSON.stringify([row])],
    ["JSON lines", `${JSON.stringify(row)}\n${JSON.stringify({ ...row, name: "Birch" })}\n`],
    ["WKT", "name,geom\nAlder,POINT Z (-105 39.5 1524)\n"],
    ["GeoJSON", geoJson(point({ name: "Alder", ele: 1524 }, -105, 39.5, 3))],
    ["KML", kml("<Placemark><name>Alder</name><Point><coordinates>-105,39.5,1524</coordinates></Point></Placemark>")],
  ])("are read from %s", async (_, content) => {
    const { regions, notes } = await read(content);
    expect(regions[0]).toMatchObject({ code: "Alder", polygons: [], site: { lat: 39.5, lon: -105, elevationM: 1524 } });
    expect(notes.at(-1)).toMatch(/named by ".*Elevations are from .*, read as (metres|feet)/);
  });

  test.each([
    geoJson(point({ name: "Alder" }, -105, 39.5, 0)),
    "name,lat,lon,elev\nAlder,39.5,-105,\n",
    "name,lat,lon,elev\nAlder,39.5,-105,-999.9\n",
  ])("have no elevation in %s", async (content) => {
    const { regions, notes } = await read(content);
    expect(regions[0].site).toEqual({ lat: 39.5, lon: -105 });
    expect(notes.at(-1)).toContain("bundled heights");
  });

  test.each([
    ["id", ["7", "8"], ["7", "8"], ["Springfield (7)", "Springfield (8)"]],
    ["state", ["IL", "MO"], ["Springfield, IL", "Springfield, MO"], ["Springfield, IL", "Springfield, MO"]],
  ])("with one name are told apart by their %s", async (column, [first, second], codes, names) => {
    const { regions, notes } = await read(
      `name,${column},lat,lon\nSpringfield,${first},39.8,-89.6\nSpringfield,${second},37.2,-93.3\n`,
    );
    expect(regions.map(({ code }) => code)).toEqual(codes);
    expect(codes.map(namesOf(regions))).toEqual(names);
    expect(notes.at(-1)).toContain("alone does not tell them apart");
  });

  test.each([
    ["name,lat,lon\nA,39,-105\nA,40,-105\n", /input.csv, line 3: "A" is also the "name" of line 2.*--region-property/],
    ["name,lat,lon\nA,39,-105\n,40,-105\n", /line 3: the point has no "name"/],
    ["# made up\nname,lat,lon\nA,39,-105\nB,,\n", /line 4: the point has no position/],
    ["name,lat,lon\nA,39,-105\nB\n", /line 3: the point has no position/],
    ["name,lat,lon\nA,39,-105\nB,north,-105\n", /line 3: "north, -105" is no usable position/],
    ["name,lat,lon\nA,0,0\n", /line 2: "0, 0" is no usable position/],
    ["name,lat,lon\nA,-105,39\n", /line 2: .*look swapped/],
    ["name,lat,lon\nAlder, CO,39,-105\n", /line 2: the row has 4 fields/],
    ["name,lat,lon,elev\nA,39,-105,high\n", /line 2: the elevation "high" in "elev" is not a number/],
    ["name,lat,lon,elev\nA,39,-105,10152\n", /line 2: .*"elevation_ft"/],
    ["name,x,y\nA,500000,4300000\n", /do not hold degrees.*call one column "lat"/],
    ["name,lat,lon\n", /no rows/],
    [geoJson(point({ name: "A" }, -105, 39), point({ name: "B" }, 500000, 4300000)), /in feature 2, "500000/],
    ['name,lat,lon,geom\nA,39,-105,"POLYGON ((0 0, 1 1"\n', /not a whole WKT polygon/],
  ])("%s is refused", (content, message) => expect(read(content)).rejects.toThrow(message));

  test("--region-property names the column, which must be unique too", async () => {
    const table = "name,Gauge No,state,lat,lon\nA,17,CO,39,-105\nB,18,CO,40,-105\n";
    expect((await read(table, "gauge_no")).regions.map(({ code }) => code)).toEqual(["17", "18"]);
    await expect(read(table, "state")).rejects.toThrow(/"CO" is also/);
    await expect(read(table, "town")).rejects.toThrow(/have no "town"/);
  });

  test("a file with any polygon gives its polygons", async () => {
    const { regions } = await read(geoJson(point({ name: "A" }, -105, 39), feature({ name: "B" }, box(0, 0, 1, 1))));
    expect([arePoints(regions), regions.map(({ code }) => code)]).toEqual([false, ["B"]]);
  });

  test("an atlas of them holds no position", async () => {
    const atlas = createAtlas(geographyOf((await read("name,lat,lon\nA,39,-105\n")).regions));
    const at = { lat: 39, lon: -105 };
    expect([atlas.stateAt(at), atlas.nearestShore(at, 50), atlas.nameOf("A")]).toEqual([undefined, undefined, "A"]);
  });

  test.each(["enrich", "aggregate"])("%s refuses them", async (command) => {
    const [towns, out] = [file("name,lat,lon\nA,39,-105\n"), join(folder(), "out.csv")];
    const { status, stderr } = await cli([command, file("lat,lon\n39,-105\n"), "--regions", towns, "--out", out]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/holds points.*Give polygons/)]);
  });
});

describe("names", () => {
  test.each([
    [{ 0: { STATE_CODE: "1", STATE_NAME: "Ohio" }, 1: { STATE_CODE: "2", STATE_NAME: "Iowa" } }, ["Ohio", "Iowa"]],
    [{ 1: { STATE_NAME: "Ohio", NAME: "Ross" }, 2: { STATE_NAME: "Iowa", NAME: "Lee" } }, ["Ross", "Lee"]],
    [
      { 1: { NAME: "101", NAMELSAD: "Tract 101" }, 2: { NAME: "102", NAMELSAD: "Tract 102" } },
      ["Tract 101", "Tract 102"],
    ],
    [{ 1: { NAME_0: "Peru", NAME_1: "Ica" }, 2: { NAME_0: "Peru", NAME_1: "Puno" } }, ["Ica", "Puno"]],
    [{ 1: { HU_8_NAME: "Salton Sea" }, 2: { HU_8_NAME: null } }, ["Salton Sea", "2"]],
    [{ 1: { NAME: "Lee", STUSPS: "IA" }, 2: { NAME: "Lee", STUSPS: "VA" } }, ["Lee, IA", "Lee, VA"]],
    [{ 1: { NAME: "Lee", STUSPS: "IA" }, 2: { NAME: "Lee", STUSPS: "IA" } }, ["Lee, IA (1)", "Lee, IA (2)"]],
    [{ 1: { STATE_NAME: "Ohio", FILENAME: "a" }, 2: { STATE_NAME: "Ohio", FILENAME: "b" } }, ["1", "2"]],
    [{ Ica: { old_name: "A", dep_name: "Ica" }, Puno: { old_name: "B", dep_name: "Puno" } }, ["Ica", "Puno"]],
  ])("%j", (byCode, names) => {
    const regions = Object.entries(byCode).map(([code, properties]) => ({ code, properties, polygons: [] }));
    expect(Object.keys(byCode).map(namesOf(regions))).toEqual(names);
  });

  test("a region that is joined from several takes the name that they share", async () => {
    expect(namesOf((await loadRegions("counties", "state")).regions)("OH")).toBe("Ohio");
  });

  test.each([[[]], [["--regions", "states"]]])("a state's table keeps its code with %j", async (flags) => {
    const { stdout, csv } = await rankFiles(...gaugesAt([38.5, -98.5]), ...flags);
    expect(stdout).toMatch(/^ +1 {2}KS /m);
    expect(csv("ranking.csv")).toMatchObject([{ state: "KS", name: "Kansas", gauge_km: "" }]);
    expect(nameOfState("PACIFIC")).toBe("Pacific Ocean");
  });

  test("the table shows a file's names, and the files keep its keys", async () => {
    const regions = file(geoJson(feature({ STATE_CODE: "1", STATE_NAME: "Plains" }, box(-99, 38, -98, 39), 0)));
    const { stdout, csv } = await rankFiles(...gaugesAt([38.5, -98.5]), "--regions", regions);
    expect(stdout).toMatch(/^ +1 {2}Plains /m);
    expect(csv("ranking.csv")).toMatchObject([{ state: "0", name: "Plains" }]);
    expect(csv("audit.csv")).toMatchObject([{ state: "0", reason: "Inside Plains." }]);
  });

  test("a warning names the region", async () => {
    const regions = file(geoJson(feature({ id: 7, STATE_NAME: "Plains" }, box(-99, 38, -98, 39))));
    const oneDay = fixed(reading("720001", "2006-01-31", "0.06G"));
    const flags = ["--regions", regions, "--method", "monthly-total"];
    expect((await rankFiles(gaugesAt([38.5, -98.5])[0], oneDay, ...flags)).stderr).toContain("Plains 2006-01");
  });

  test("places have their distance to a gauge", async () => {
    const towns = file("town,lat,lon\nAlder,38.6,-98.5\n");
    const { stdout, csv } = await rankFiles(...gaugesAt([38.5, -98.5]), "--regions", towns);
    expect(stdout).toMatch(/^Places by stability.*Rank {2}Place .* 1 {2}Alder /s);
    expect(csv("ranking.csv")).toMatchObject([{ state: "Alder", name: "Alder", gauge_km: "11.1" }]);
  });

  test("only a terminal gets the top and the bottom of a long table", async () => {
    const near = Array.from({ length: 120 }, (_, i) => `Near ${i},${38 + i / 100},-98.5\n`);
    const towns = file(`name,lat,lon\n${near.join("")}Far,60,20\n`);
    const [stations, recordings] = gaugesAt([38.5, -98.5]);
    const out = join(folder(), "out");
    const args = [file(stations), file(recordings, "2006.txt"), out, "--regions", towns];
    const { stdout } = await cli(args, { tty: true });
    expect(stdout.match(/Near/g)).toHaveLength(30);
    expect(stdout).toContain(`90 in between, and 1 without a rank. All 121 places are in ${join(out, "ranking.txt")}.`);
    const whole = readFileSync(join(out, "ranking.txt"), "utf8");
    expect(whole.match(/Near|Far/g)).toHaveLength(121);
    expect((await cli(args)).stdout).toBe(whole);
  });
});
