import { sum, transpose } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { RainField } from "../../src/estimate/field.js";
import { terrainAt } from "../../src/estimate/heights.js";
import { areasOf } from "../../src/estimate/patches.js";
import { heightFactor, placeAt } from "../../src/estimate/place.js";
import { toRing } from "../../src/geo/region.js";
import { SEEDED } from "../support/data.js";
import { box } from "../support/regions.js";

const at = (lat, lon, elevationM = 500) => placeAt({ lat, lon, elevationM });

/** Each gauge is [lat, lon, ...its amounts]. */
const fieldOf = (gauges) =>
  new RainField({
    places: gauges.map(([lat, lon]) => at(lat, lon)),
    months: gauges[0].slice(2).map(() => 0),
    amounts: Float32Array.from(transpose(gauges).slice(2).flat()),
  });

test("midway between two gauges is their mean, and the nearer one counts more", () => {
  const field = fieldOf([
    [38, -98, 10],
    [39, -98, 20],
  ]);
  expect(field.moveTo(at(38.5, -98)).rainIn(0)).toBeCloseTo(15, 6);
  expect(field.nearestKm).toBeCloseTo(55.6, 1);
  expect(field.moveTo(at(38.1, -98)).rainIn(0)).toBeLessThan(12.5);
  expect(field.moveTo(at(38, -98)).rainIn(0)).toBeLessThan(10.5);
});

test("six gauges in one town count little more than one", () => {
  const town = [0, 1, 2, 3, 4, 5].map((i) => [38, -98 + i / 1000, 10]);
  const rain = fieldOf([...town, [39, -98, 20]])
    .moveTo(at(38.5, -98))
    .rainIn(0);
  expect(rain).toBeGreaterThan(14.7);
  expect(rain).toBeLessThan(15);
});

test("gauges without a value are passed over, however many there are, and none in reach gives no estimate", () => {
  const silent = Array.from({ length: 100 }, (_, i) => [38 + i / 1000, -98, Number.NaN, Number.NaN]);
  const field = fieldOf([...silent, [40, -98, 7, Number.NaN], [41, -98, 99, 99]]).moveTo(at(38, -98));
  expect([field.rainIn(0), field.count]).toEqual([7, 1]);
  expect([field.rainIn(1), field.count]).toEqual([Number.NaN, 0]);
});

test("an estimate lies among its gauges, and does not depend on what was asked before", () => {
  const amount = fc.option(fc.integer({ min: 0, max: 99 }), { nil: Number.NaN, freq: 3 });
  const degrees = (from) => fc.integer({ min: 0, max: 20 }).map((n) => from + n / 20);
  const gauge = fc.tuple(degrees(38), degrees(-98), amount, amount, amount);
  const property = fc.property(
    fc.array(gauge, { minLength: 1, maxLength: 30, size: "max" }),
    degrees(38),
    (gauges, lat) => {
      const place = at(lat, -97.5);
      const field = fieldOf(gauges).moveTo(place);
      for (const period of [0, 1, 2, 1]) {
        const rain = field.rainIn(period);
        expect(rain).toBe(fieldOf(gauges).moveTo(place).rainIn(period));
        const values = gauges.map((one) => one[2 + period]).filter((value) => !Number.isNaN(value));
        if (values.length === 0) continue;
        expect(rain).toBeGreaterThanOrEqual(Math.min(...values) - 1e-9);
        expect(rain).toBeLessThanOrEqual(Math.max(...values) + 1e-9);
      }
    },
  );
  fc.assert(property, SEEDED);
});

test("height adds more rain in winter than in summer, in either hemisphere, and only up to a point", () => {
  const [north, south] = [at(40, -105), at(-40, -70)];
  expect(heightFactor(north, 1000, 0)).toBeCloseTo(1.839, 3);
  expect(heightFactor(north, 1000, 6)).toBeCloseTo(1.415, 3);
  expect(heightFactor(south, 1000, 6)).toBeCloseTo(heightFactor(north, 1000, 0), 9);
  expect(heightFactor(north, -1000, 0)).toBeCloseTo(1 / 1.839, 3);
  expect(heightFactor(north, 5000, 0)).toBeLessThan(2.8);
});

test.each([
  ["Denver", 39.74, -104.99, 1609],
  ["La Paz's plateau", -16.6, -68.3, 3900],
  ["the Pacific, at 180", 0, 180, 0],
])("the bundled height of %s", (_, lat, lon, metres) => {
  expect(Math.abs(terrainAt({ lat, lon }) - metres)).toBeLessThan(100);
});

test("a region's patches share its land, without its holes and its sea", () => {
  const region = (code, ...rings) => ({ code, polygons: [rings.flat().map(toRing)] });
  const [ring, coast, sea, plot] = areasOf([
    region("ring", box(-100, 36, -96, 40), box(-99, 37, -97, 39)),
    region("coast", box(-130, 44, -123, 45)),
    region("sea", box(-140, 30, -130, 40)),
    region("plot", box(-98.001, 38, -98, 38.001)),
  ]);
  for (const { patches } of [ring, coast, plot]) expect(sum(patches, ({ share }) => share)).toBeCloseTo(1, 9);
  const lonOf = ({ vector: [x, y] }) => (Math.atan2(y, x) * 180) / Math.PI;
  expect(ring.patches.filter((patch) => Math.abs(patch.lat - 38) < 0.7 && Math.abs(lonOf(patch) + 98) < 0.7)).toEqual(
    [],
  );
  expect(Math.min(...coast.patches.map(lonOf))).toBeGreaterThan(-124.4);
  expect(sea.patches).toEqual([]);
});
