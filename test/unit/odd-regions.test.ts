import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { readRegions } from "../../src/geo/read-regions.js";
import { aggregate, InputError } from "../../src/index.js";
import { LIMITS } from "../../src/input/files/limits.js";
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
      expect(outcome.regions ?? outcome).toBeInstanceOf(outcome instanceof Error ? InputError : Array);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
});

test.each([
  ["distinctValues", { function: "distinct", column: 1 }, "2 different values"],
  ["medianValues", { function: "median", column: 1 }, "2 values for median"],
  ["groups", { function: "count", column: 1 }, "2 groups"],
])("aggregate stops past its limit of %s", async (name, value, message) => {
  const limit = vi.spyOn(LIMITS, name, "get").mockReturnValue(2);
  const rows = [1, 2, 3].map((n) => `2022-01-0${name === "groups" ? n : 1},${n}\n`);
  const run = (some) => aggregate(file(`when,n\n${some.join("")}`), { time: 0, values: [value] });
  expect((await run(rows.slice(1))).rowsRead).toBe(2);
  await expect(run(rows)).rejects.toThrow(message);
  limit.mockRestore();
});
