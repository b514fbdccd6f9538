import { join } from "node:path";
import { expect, test } from "vitest";
import { enrich, inferStates, locate } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { station } from "../support/data.js";
import { file, folder, readCsv } from "../support/run.js";

const PLACES = [
  ["Laredo", 27.506, -99.507, "TX"],
  ["Nuevo Laredo", 27.496, -99.507, "unknown"],
  ["Ciudad Juarez", 31.745, -106.486, "unknown"],
  ["Douglas", 31.345, -109.545, "AZ"],
  ["Agua Prieta, between the two countries' outlines", 31.3307, -109.549, "unknown"],
  ["Puerto Palomas", 31.777, -107.634, "unknown"],
  ["Niagara Falls in New York", 43.094, -79.057, "NY"],
  ["Niagara Falls in Ontario", 43.1, -79.0663, "unknown"],
  ["Sault Ste. Marie in Ontario", 46.503, -84.303, "unknown"],
  ["Kingston, which the outlines put in the lake", 44.23, -76.481, "unknown"],
  ["Saint Andrews", 45.074, -67.053, "unknown"],
  ["a boat off Cleveland", 41.56, -81.72, "OH"],
  ["a boat off Galveston", 29.25, -94.78, "TX"],
];

test.each([
  ["the bundled states", {}],
  ["the user's regions", { regions: packagePath("data/us-states.geojson"), regionProperty: "state" }],
])("enrich keeps %s to their side of a border", async (_, options) => {
  const out = join(folder(), "out.csv");
  const rows = PLACES.map(([name, lat, lon]) => `"${name}",${lat},${lon}\n`);
  await enrich(file(`name,lat,lon\n${rows.join("")}`), { out, lat: "lat", lon: "lon", ...options });
  expect(readCsv(out).map(({ name, region }) => [name, region])).toEqual(PLACES.map((row) => [row[0], row[3]]));
});

test("only a station that is listed as US gets the allowance for a border river", async () => {
  const bank = { lat: 27.496, lon: -99.507 };
  expect((await inferStates([station("799999", undefined, bank)])).decisions[0].state).toBe("TX");
  expect(await locate(bank)).toMatchObject({ method: "unassigned" });
});

test("a boat that is nearer to Mexico than to California is in the ocean", async () => {
  expect(await locate({ lat: 32.47, lon: -117.19 })).toMatchObject({ state: "PACIFIC" });
});

const monterey = [station("700001", "CA", { name: "MONTEREY", lat: 36.6, lon: -121.89 })];

test.each([
  ["mid Lake Michigan", { lat: 42.68, lon: -87.03 }, [], "WI", expect.stringContaining("The MI shore")],
  ["off Milwaukee", { lat: 43, lon: -87.6 }, [], "WI", undefined],
  ["just beyond a station", { lat: 36.6, lon: -122.5 }, monterey, "PACIFIC", expect.stringContaining("MONTEREY (CA)")],
  ["just beyond a shore", { lat: 36.6, lon: -122.25 }, [], "PACIFIC", expect.stringContaining("The CA shore")],
  ["a buoy there", { lat: 36.6, lon: -122.25, name: "BUOY 1" }, [], "PACIFIC", undefined],
  ["far out", { lat: 36.6, lon: -123 }, monterey, "PACIFIC", undefined],
])(
  "a station on the water is in doubt if a second answer is nearly as good: %s",
  async (_, at, others, ...expected) => {
    const { state, doubt } = (await inferStates([...others, station("799999", undefined, at)])).decisions[0];
    expect([state, doubt]).toEqual(expected);
  },
);
