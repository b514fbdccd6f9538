import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { booleanPointInPolygon, distance } from "@turf/turf";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { indexPoints } from "../../src/geo/nearest.js";
import { toRing } from "../../src/geo/region.js";
import { indexRegions } from "../../src/geo/region-index.js";
import { inferStates, locate } from "../../src/index.js";
import { seededRandom } from "../../src/random.js";
import { fixed, list, reading, SEEDED, station } from "../support/data.js";
import { cli, FIXTURES, file, folder, rankFiles, rankPaths, readCsv } from "../support/run.js";

async function place(point, neighbours = [], options = {}) {
  const { decisions } = await inferStates([...neighbours, station("799999", undefined, point)], options);
  return `${decisions[0].method} ${decisions[0].state ?? ""}`.trim();
}

describe("the rules, in order", () => {
  const monterey = station("700001", "CA", { lat: 36.6, lon: -121.89 });
  const bay = { lat: 36.7, lon: -121.95 };

  test.each([
    ["a blank position", { lat: undefined }, "unassigned"],
    ["0,0", { lat: 0, lon: 0 }, "unassigned"],
    ["a sentinel", { lat: -99.999, lon: -999.999 }, "unassigned"],
    ["a peak at sea", { lat: 30, lon: -140, elevationM: 151 }, "unassigned"],
    ["a mast at sea", { lat: 30, lon: -140, elevationM: 150 }, "ocean PACIFIC"],
    ["Washington National airport", { lat: 38.847, lon: -77.035 }, "polygon VA"],
    ["Attu, east of the antimeridian", { lat: 52.9, lon: 173.0 }, "polygon AK"],
    ["Guam", { lat: 13.45, lon: 144.78 }, "polygon GU"],
    ["a buoy plotted inland", { name: "BUOY 1" }, "polygon KS"],
    ["a light in the bay", bay, "nearest CA"],
    ["a buoy in the bay", { ...bay, name: "MOORED BOUY" }, "ocean PACIFIC"],
    ["a buoy in Lake Superior", { lat: 47.3, lon: -87.2, name: "BUOY", elevationM: 183 }, "shore MI"],
    ["the Canadian half of Lake Erie", { lat: 42.4, lon: -81.0, elevationM: 174 }, "shore OH"],
    ["Tijuana", { lat: 32.5, lon: -117.0 }, "unassigned"],
    ["Windsor, Ontario", { lat: 42.28, lon: -83.0 }, "unassigned"],
    ["Chukotka", { lat: 65.5, lon: -174 }, "unassigned"],
    ["Cuba", { lat: 22.4, lon: -80 }, "unassigned"],
    ["the Bering Sea", { lat: 58, lon: 178 }, "ocean PACIFIC"],
    ["the Gulf of Panama", { lat: 8, lon: -79.5 }, "ocean PACIFIC"],
    ["the Caribbean off Panama", { lat: 10, lon: -80 }, "ocean ATLANTIC"],
    ["the Bay of Campeche", { lat: 19.5, lon: -94 }, "ocean GULF"],
    ["the Mediterranean", { lat: 38, lon: 5 }, "unassigned"],
    ["the Baltic", { lat: 57, lon: 19.5 }, "unassigned"],
    ["Hudson Bay", { lat: 60, lon: -86 }, "unassigned"],
    ["the Beaufort Sea", { lat: 73, lon: -145 }, "unassigned"],
    ["the Indian Ocean", { lat: -20, lon: 80 }, "unassigned"],
  ])("%s", async (_, point, expected) => {
    expect(await place(point, [monterey, station("700002", "CA", { lat: 32.57, lon: -116.98 })])).toBe(expected);
  });

  test("--max-distance bounds the neighbour, and 0 turns off the shore as well", async () => {
    const offshore = { lat: 36.6, lon: -122.4 };
    expect(await place(offshore, [monterey])).toBe("nearest CA");
    expect(await place(offshore, [monterey], { maxDistanceKm: 40 })).toBe("ocean PACIFIC");
    expect(await place(bay, [monterey], { maxDistanceKm: 0 })).toBe("ocean PACIFIC");
    expect(await place({ lat: 43, lon: -87.5 }, [], { maxDistanceKm: 0 })).toBe("unassigned");
  });

  test("a shore close by overrules a station across the river", async () => {
    expect(await place({ lat: 38.0, lon: -76.455 }, [station("700001", "MD", { lat: 38.14, lon: -76.52 })])).toBe(
      "shore VA",
    );
  });

  // The point is in Long Island Sound, 9.7 km off New York, and the station is in Connecticut.
  test.each([
    ["18.9", 41.22, "nearest CT"],
    ["20.0", 41.23, "shore NY"],
  ])("a shore must be twice as near to overrule a station %s km away", async (_, lat, expected) => {
    expect(await place({ lat: 41.05, lon: -72.9 }, [station("700001", "CT", { lat, lon: -72.9 })])).toBe(expected);
  });

  test("a tagged platform far out is no neighbour, and is reported", async () => {
    const stations = [
      station("700001", "TX", { lat: 26.93, lon: -94.68 }),
      station("700002", undefined, { lat: 26.94, lon: -94.69 }),
    ];
    expect(await inferStates(stations)).toMatchObject({
      decisions: [{ state: "GULF" }],
      contradictions: [{ id: "700001-99999", found: "in the Gulf of Mexico" }],
    });
  });

  test("locate places one point", async () => {
    expect(await locate({ lat: 39.74, lon: -104.99 })).toEqual({
      state: "CO",
      method: "polygon",
      reason: "Inside Colorado.",
    });
  });

  test("under other boundaries, land that they leave out is neither a sea nor foreign", async () => {
    const square = {
      type: "Feature",
      properties: { NAME: "Texas" },
      geometry: {
        type: "Polygon",
        coordinates: [
          [
            [-99, 38],
            [-98, 38],
            [-98, 39],
            [-99, 39],
            [-99, 38],
          ],
        ],
      },
    };
    const options = { boundaries: file(JSON.stringify(square)) };
    expect(await place({}, [], options)).toBe("polygon TX");
    expect(await place({ lon: -97.95, elevationM: 500 }, [station("700001", "TX", { lon: -98.1 })], options)).toBe(
      "nearest TX",
    );
    expect(await place({ lat: 31, lon: -97 }, [], options)).toBe("unassigned");
  });
});

describe("the indexes", () => {
  test("containment agrees with Turf, on edges, corners and holes too", () => {
    const point = fc.tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -8, max: 8 }));
    const ring = fc.array(point, { minLength: 3, maxLength: 30 }).map((points) => [...points, points[0]]);
    const property = fc.property(
      fc.array(ring, { minLength: 1, maxLength: 2 }),
      fc.array(point, { minLength: 30, maxLength: 30 }),
      ([first, second], points) => {
        const rings = second
          ? [
              [
                [-9, -9],
                [9, -9],
                [9, 9],
                [-9, 9],
                [-9, -9],
              ],
              second,
            ]
          : [first];
        const lookup = indexRegions([{ code: "a", polygons: [rings.map(toRing)] }]);
        for (const [x, y] of points)
          expect(lookup(x, y) === 0).toBe(booleanPointInPolygon([x, y], { type: "Polygon", coordinates: rings }));
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 200 });
  });

  test("a point near an edge is placed rightly, however many came before it", () => {
    const lookup = indexRegions([
      {
        code: "a",
        polygons: [
          [
            toRing([
              [0, 0],
              [1, 0],
              [1, 1],
            ]),
          ],
        ],
      },
    ]);
    const random = seededRandom("edge");
    const points = Array.from({ length: 20_000 }, () => [0.5 + random() / 100, 0.5 + random() / 100]);
    expect(points.filter(([x, y]) => (lookup(x, y) === 0) !== y <= x)).toEqual([]);
  });

  test("the first region wins a shared border", () => {
    const square = (code, x) => ({
      code,
      polygons: [
        [
          toRing([
            [x, 0],
            [x + 1, 0],
            [x + 1, 1],
            [x, 1],
          ]),
        ],
      ],
    });
    expect(indexRegions([square("a", 0), square("b", 1)])(1, 0.5)).toBe(0);
    expect(indexRegions([square("b", 1), square("a", 0)])(1, 0.5)).toBe(0);
  });

  test("the nearest point is the nearest by great circle, in the far north and across the antimeridian", () => {
    const point = fc.record({
      lat: fc.integer({ min: 5500, max: 8999 }).map((n) => n / 100),
      lon: fc.integer({ min: 17000, max: 19000 }).map((n) => (n > 18000 ? n - 36000 : n) / 100),
    });
    const property = fc.property(
      fc.array(point, { minLength: 1, maxLength: 40, size: "max" }),
      point,
      fc.integer({ min: 1, max: 900 }),
      (points, from, maxKm) => {
        const least = Math.min(...points.map(({ lon, lat }) => distance([from.lon, from.lat], [lon, lat])));
        expect(indexPoints(points)(from, { maxKm })[0]?.km).toBe(least <= maxKm ? least : undefined);
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 300 });
  });
});

describe("the audit and overrides", () => {
  test("the fixtures show every method and ocean, and the three audit files agree", async () => {
    const run = await rankPaths(...FIXTURES, "--infer-states");
    const audit = run.csv("audit.csv");
    expect(new Set(audit.map(({ method }) => method))).toEqual(
      new Set(["polygon", "nearest", "shore", "ocean", "unassigned"]),
    );
    expect(
      run
        .csv("ranking.csv")
        .map(({ rank, state }) => rank || state)
        .slice(49),
    ).toEqual(["50", "ATLANTIC", "GULF", "PACIFIC"]);
    const { features } = JSON.parse(run.text("audit.geojson"));
    expect(features.map(({ properties }) => properties.usaf)).toEqual(audit.map(({ usaf }) => usaf));
    expect([features[0].geometry.coordinates, features.at(-1).geometry]).toEqual([[-98.5, 38.5], null]);
    expect(run.text("audit.txt")).toMatch(new RegExp(`^KS( +[\\d.]+){4} +${audit[0].readings}$`, "m"));
  });

  test("the stations command writes the audit alone", async () => {
    const out = folder();
    expect((await cli(["stations", FIXTURES[0], out])).stdout).toMatch(/^ocean +3 /m);
    expect(readCsv(join(out, "audit.csv"))).toHaveLength(12);
  });

  test("an edited audit comes back as overrides, and is not overwritten", async () => {
    const { out, text } = await rankPaths(...FIXTURES, "--infer-states");
    const [audit, before] = [join(out, "audit.csv"), text("ranking.csv")];
    await cli([...FIXTURES, out, "--infer-states", "--overrides", audit]);
    expect(text("ranking.csv")).toBe(before);

    const edited = text("audit.csv").replace(",GULF,", ",la,").replace(",PACIFIC,", ",,");
    writeFileSync(audit, edited);
    const run = await cli([...FIXTURES, out, "--infer-states", "--overrides", audit]);
    expect(readFileSync(audit, "utf8")).toBe(edited);
    expect(run.stderr).toContain("the new audit is audit.new.csv");
    expect(text("audit.new.csv")).toContain(",LA,override,");
    expect(text("ranking.csv")).not.toMatch(/GULF|PACIFIC/);
  });

  test("only an override changes a tag", async () => {
    const inputs = [list(station("007001-00123", "TX")), fixed(reading("007001-00123", "2006-01-01", "0.10G"))];
    const inferred = await rankFiles(...inputs, "--infer-states");
    expect(inferred.csv("ranking.csv")[0].state).toBe("TX");
    expect(inferred.text("audit.txt")).toMatch(/007001-00123 +TX +in KS/);
    expect(
      (await rankFiles(...inputs, "--overrides", file("USAF;WBAN;State\r\n7001;123;KS\r\n"))).csv("ranking.csv")[0]
        .state,
    ).toBe("KS");
  });

  test.each([
    ["usaf,wban,state\n700001,99999,Kansus\n", /line 2: "Kansus" is not a state/],
    ["usaf,wban,state\n700001,99999,KS\n700001,99999,TX\n", /line 3: 700001-99999 already has another state/],
    ["number,state\n700001,KS\n", /line 1: overrides need the columns/],
    ['usaf,wban,state\n700001,99999,"KS\n', /line 2: a quote opens/],
  ])("the overrides %j are refused", async (content, message) => {
    expect(await rankPaths(...FIXTURES, "--overrides", file(content))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});
