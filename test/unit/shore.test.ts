import fc from "fast-check";
import { expect, test } from "vitest";
import { toRing } from "../../src/geo/region.js";
import { indexShores } from "../../src/geo/shore.js";
import { SEEDED } from "../support/data.js";
import { box } from "../support/regions.js";

const islands = (code, ...corners) => ({
  code,
  polygons: corners.map(([lon, lat]) => box(lon, lat, lon + 0.25, lat + 0.25).map(toRing)),
});

test("of two shores at the same distance, the earlier region wins", () => {
  const [west, east] = [islands("W", [5, 5], [-1.25, 0]), islands("E", [1, 0])];
  const nearest = (...regions) => indexShores(regions)({ lon: 0, lat: 0.125 }, 500).state;
  expect([nearest(west, east), nearest(east, west)]).toEqual(["W", "E"]);
});

test("the nearest shore of many regions is the nearest of those that each has alone", () => {
  const corner = fc.tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -8, max: 8 }));
  const layout = fc.array(fc.array(corner, { maxLength: 5 }), { minLength: 2, maxLength: 40 });
  fc.assert(
    fc.property(layout, corner, (all, [x, y]) => {
      const regions = all.map((corners, i) => islands(`R${i}`, ...corners));
      const from = { lon: x + 0.61, lat: y + 0.43 };
      const alone = regions.slice(1).map((region) => indexShores([region])(from, 400)?.km ?? Infinity);
      const found = indexShores(regions)(from, 400, (code) => code !== "R0");
      // The search compares shores in a plane, so a near tie may go the other way by a kilometre.
      expect(found?.km ?? Infinity).toBeCloseTo(Math.min(...alone), -0.5);
    }),
    SEEDED,
  );
});
