import { distance } from "@turf/turf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PointTree, vectorOf } from "../../src/geo/point-tree.js";
import { SEEDED } from "../support/data.js";

const at = (lat, lon) => vectorOf({ lat, lon });
const ROW = new PointTree([at(0, 3), at(0, 1), at(0, 2)]);

test.each([
  ["an empty tree has no points", () => new PointTree([]).nearest(at(0, 0), 3), []],
  ["a count of 0 finds none", () => ROW.nearest(at(0, 0), 0), []],
  ["a count beyond the points finds them all", () => ROW.nearest(at(0, 0), 9), [1, 2, 0]],
  ["the reach is in kilometres", () => [222, 223].map((km) => ROW.nearest(at(0, 0), 9, km)), [[1], [1, 2]]],
  ["a refused point takes no place", () => ROW.nearest(at(0, 0), 2, undefined, (point) => point !== 1), [2, 0]],
  ["a later search leaves a result alone", () => [0, 4].map((lon) => ROW.nearest(at(0, lon), 1)), [[1], [0]]],
  ["180 degrees is no edge", () => new PointTree([at(52, 178), at(52, -179.9)]).nearest(at(52, 179.9), 1), [1]],
  [
    "points at one spot keep their order",
    () => new PointTree(Array(40).fill(at(1, 1))).nearest(at(0, 0), 3),
    [0, 1, 2],
  ],
])("%s", (_, search, expected) => expect(search()).toEqual(expected));

test("the tree finds what sorting by great circle finds, with many points at the same spots", () => {
  // The steps are uneven, so that only points at one spot tie.
  const spot = fc.tuple(fc.nat(6), fc.nat(6)).map(([y, x]) => ({ lat: 60 + y ** 1.3, lon: 172 + x ** 1.7 }));
  const points = fc.array(spot, { minLength: 1, maxLength: 200, size: "max" });
  const property = fc.property(points, spot, fc.integer({ min: 1, max: 30 }), (all, from, count) => {
    const km = all.map(({ lon, lat }) => distance([from.lon, from.lat], [lon, lat]));
    const sorted = [...all.keys()].sort((a, b) => km[a] - km[b] || a - b);
    expect(new PointTree(all.map(vectorOf)).nearest(vectorOf(from), count)).toEqual(sorted.slice(0, count));
  });
  fc.assert(property, { ...SEEDED, numRuns: 200 });
});
