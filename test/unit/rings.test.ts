import { geoCircle, geoContains, geoDistance } from "d3-geo";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readRegions } from "../../src/geo/read-regions.js";
import { indexRegions } from "../../src/geo/region-index.js";
import { SEEDED } from "../support/data.js";
import { box, feature, geoJson } from "../support/regions.js";
import { file } from "../support/run.js";

const points = (text) => text.split(",").map((point) => point.trim().split(" ").map(Number));
const circle = (lat, from = -180) => Array.from({ length: 12 }, (_, i) => [((from + 30 * i + 540) % 360) - 180, lat]);

async function read(rings) {
  const { regions, notes, warnings } = await readRegions(file(geoJson(feature({ name: "A" }, rings))));
  const lookup = indexRegions(regions);
  return { holds: ([lon, lat]) => lookup(lon, lat) === 0, said: [...notes, ...warnings].join("\n") };
}

test.each([
  ["a box over 180", box(170, -10, -170, 10), "175 0, -175 0, 180 0", "0 0, 160 0, -160 0", "short way round"],
  ["a small box over 180", box(179, 50, -179, 52), "179.5 51, -179.5 51", "0 51", "short way round"],
  ["a box over 0, written from 0 to 360", box(350, 40, 10, 50), "-5 45, 5 45", "100 45, 180 45", "short way round"],
  [
    "an island that is joined along 180",
    [points("179 -17, 179 -16, 180 -16, -180 -16, -179 -16.5, -180 -17, 180 -17")],
    "179.5 -16.5, -179.8 -16.5",
    "0 -16.5, -178 -16.5",
    "short way round",
  ],
  [
    "holes on each side of 180 and over it",
    [box(170, 0, -170, 9), box(172, 1, 174, 2), box(-174, 1, -172, 2), box(-179, 5, 179, 6)].flat(),
    "176 1.5, -176 1.5",
    "173 1.5, -173 1.5, 179.5 5.5, -179.5 5.5",
    "short way round",
  ],
  ["a ring around the South Pole", [circle(-70)], "10 -80, 179.9 -89, -179.9 -71", "10 -60, 10 80", "short way round"],
  ["a ring around the North Pole", [circle(66, 15).reverse()], "0 70, 180 70, 14 89", "0 60, 0 -80", "short way round"],
  ["two rings around a pole", [circle(-89, 10), circle(-70, 100)], "0 -80, 170 -80, 50 -75", "0 -89.5, 0 -60", "short"],
  ["a band around the world", box(-180, 0, 180, 45), "0 10, 179 10", "0 50, 0 -10", undefined],
  ["a band that stops short of 180", box(-179, -60, 179, 60), "0 10", "179.5 10", undefined],
  ["a band with one ragged edge", [points("-180 9, -60 8, 60 11, 180 9, 180 50, -180 50")], "0 30", "0 60", undefined],
  ["a cap that is closed along its pole", [[...circle(-70), ...points("180 -70, 180 -90, -180 -90")]], "0 -80", "0 0"],
  ["a triangle as wide as the map", [points("-180 0, 180 0, 0 60")], "0 30", "0 70, 170 30", undefined],
  ["a box of over half the world", box(-100, 0, 100, 9), "0 5", "170 5", "read as written"],
])("%s", async (_, rings, inside, outside, words) => {
  const { holds, said } = await read(rings);
  expect(points(inside).filter(holds)).toEqual(points(inside));
  expect(points(outside).filter(holds)).toEqual([]);
  if (words) expect(said).toContain(words);
  else expect(said).not.toContain("an edge");
});

test("a circle anywhere on the globe holds what it holds on the sphere", async () => {
  const place = fc.tuple(fc.integer({ min: -180, max: 180 }), fc.integer({ min: -89, max: 89 }));
  const nearEdge = fc.tuple(fc.constantFrom(-178, 179, 180, 20), fc.constantFrom(-88, -75, 0, 52, 80, 87));
  const property = fc.asyncProperty(nearEdge, fc.array(place, { minLength: 200 }), async (centre, places) => {
    const shape = geoCircle().center(centre).radius(25).precision(2)();
    const { holds } = await read(shape.coordinates);
    const clear = places.filter((at) => Math.abs((geoDistance(at, centre) * 180) / Math.PI - 25) > 0.5);
    expect(clear.filter(holds)).toEqual(clear.filter((at) => geoContains(shape, at)));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 30 });
});

test("islets and ponds that shrank to a point or a line are passed over, and a region that vanished is named", async () => {
  const collapsed = [[], points("5 5"), points("5 5, 5 5"), points("5 5, 6 6, 5 5, 5 5")];
  const islands = {
    type: "MultiPolygon",
    coordinates: [...collapsed.map((ring) => [ring]), [...box(0, 0, 9, 9), ...collapsed]],
  };
  const text = geoJson({ ...feature({ name: "Fern" }), geometry: islands }, feature({ name: "Dot" }, [collapsed[2]]));
  const { regions, warnings } = await readRegions(file(text));
  expect(regions.map(({ polygons }) => polygons.map((rings) => rings.length))).toEqual([[1], []]);
  expect(warnings).toEqual([expect.stringMatching(/1 region, such as "Dot", the outline has shrunk/)]);
});
