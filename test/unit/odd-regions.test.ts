import fc from "fast-check";
import { expect, test } from "vitest";
import { addDistinct } from "../../src/events/functions.js";
import { readRegions } from "../../src/geo/read-regions.js";
import { aggregate, InputError } from "../../src/index.js";
import { SEEDED } from "../support/data.js";
import { file } from "../support/run.js";

const box = (west, east) => [`${west} 0`, `${east} 0`, `${east} 2`, `${west} 2`].map((p) => p.split(" ").map(Number));

test.each([
  [179, 181, [179.5, -179.5, 180.5], [178, -178]],
  [-181, -179, [179.5, -179.5], [178, -178]],
  [260, 262, [-99, 261], [99]],
  [-100, -98, [-99, 261], [99]],
])("a polygon from %i to %i holds %j but not %j", async (west, east, inside, outside) => {
  const regions = file(JSON.stringify({ type: "Polygon", coordinates: [box(west, east)] }));
  const events = file(`when,lat,lon\n${[...inside, ...outside].map((lon) => `2022-01-01,1,${lon}\n`).join("")}`);
  const { rows } = await aggregate(events, { time: 0, lat: 1, lon: 2, regions });
  expect([rows.inRegion, rows.outsideRegions]).toEqual([inside.length, outside.length]);
});

test("GeoJSON with anything in any place is read or clearly refused", async () => {
  const or = (good) =>
    fc.oneof({ arbitrary: good, weight: 3 }, { arbitrary: fc.jsonValue({ maxDepth: 2 }), weight: 1 });
  const typed = (type, fields) => or(fc.record({ type: fc.constant(type), ...fields }));
  const rings = or(fc.tuple(or(fc.constant(box(0, 1)))));
  const shape = fc.oneof(
    typed("Polygon", { coordinates: rings }),
    typed("MultiPolygon", { coordinates: or(fc.tuple(rings)) }),
  );
  const geometry = fc.oneof(shape, typed("GeometryCollection", { geometries: or(fc.tuple(shape)) }));
  const feature = typed("Feature", { geometry, properties: or(fc.record({ name: or(fc.constant("a")) })) });
  const property = fc.asyncProperty(
    typed("FeatureCollection", { features: or(fc.tuple(feature, feature)) }),
    async (json) => {
      const outcome = await readRegions(file(JSON.stringify(json))).catch((error) => error);
      expect(outcome).toBeInstanceOf(outcome instanceof Error ? InputError : Array);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
});

test("distinct stops at the most values that a Set can hold", () => {
  const full = Object.defineProperty(new Set(["seen"]), "size", { value: 2 ** 24 });
  addDistinct(full, "seen");
  expect(() => addDistinct(full, "new")).toThrow("over 16,777,216 different values");
});
