// Ten million synthetic taxi trips over real ZIP polygons.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { boxOf, type Region } from "../../src/geo/region.js";
import { seededRandom } from "../../src/random.js";

const TRIPS = 10_000_000;
const BATCH = 100_000;
const YEAR_MS = 365 * 86_400_000;

export function writeTrips(folder: string, regions: readonly Region[]): void {
  const features = regions.map(({ code, polygons }) => {
    const coordinates = polygons.map((rings) =>
      rings.map((ring) => Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]])),
    );
    return { type: "Feature", properties: { zip: code }, geometry: { type: "MultiPolygon", coordinates } };
  });
  writeFileSync(join(folder, "zips.geojson"), JSON.stringify({ type: "FeatureCollection", features }));

  const random = seededRandom("trips");
  const boxes = regions.map(({ polygons }) => boxOf(polygons[0]![0]!));
  const point = (): string => {
    const { minX, minY, maxX, maxY } = boxes[Math.floor(random() * boxes.length)]!;
    return `${(minY + random() * (maxY - minY)).toFixed(6)},${(minX + random() * (maxX - minX)).toFixed(6)}`;
  };
  const trip = (id: number): string => {
    const time = new Date(Date.UTC(2018, 0) + random() * YEAR_MS).toISOString().slice(0, 19).replace("T", " ");
    return `${id},${time},${point()},${point()},${1 + Math.floor(random() * 4)},${(3 + random() * 40).toFixed(2)},card\n`;
  };
  const path = join(folder, "trips.csv");
  writeFileSync(path, "id,pickup_time,lat,lon,dropoff_lat,dropoff_lon,passengers,fare,payment\n");
  for (let first = 0; first < TRIPS; first += BATCH)
    appendFileSync(path, Array.from({ length: BATCH }, (_, i) => trip(first + i)).join(""));
}
