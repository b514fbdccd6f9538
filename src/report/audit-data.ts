// audit.csv and audit.geojson.
import GeoJSON from "geojson/geojson.js";
import { amount, type CsvColumns, toCsv } from "../csv.js";
import { positionOf } from "../geo/atlas.js";
import type { AuditedStation } from "../jobs/rank/types.js";

const COLUMNS: CsvColumns<AuditedStation> = [
  ["usaf", (row) => row.usaf],
  ["wban", (row) => row.wban],
  ["name", (row) => row.name],
  ["lat", (row) => row.lat],
  ["lon", (row) => row.lon],
  ["state", (row) => row.state],
  ["method", (row) => row.method],
  ["distance_km", (row) => (row.distanceKm === undefined ? undefined : Number(amount(row.distanceKm, 3)))],
  ["neighbor", (row) => row.neighbor?.id],
  ["reason", (row) => row.reason],
  ["readings", (row) => row.readings],
  ["id", (row) => row.id],
  ["measured", (row) => row.measured],
  ["doubt", (row) => row.doubt],
];

export function auditCsv(stations: readonly AuditedStation[]): string {
  return toCsv(COLUMNS, stations);
}

/** A station without a position is still a feature, with a null geometry. */
export function auditGeoJson(stations: readonly AuditedStation[]): string {
  const features = stations.map((station) => {
    const properties: Record<string, unknown> = {};
    for (const [name, cell] of COLUMNS) properties[name] = cell(station) ?? null;
    if (!positionOf(station)) return { type: "Feature", geometry: null, properties };
    return GeoJSON.parse(properties, { Point: ["lat", "lon"], include: Object.keys(properties) });
  });
  return `{"type":"FeatureCollection","features":[\n${features.map((feature) => JSON.stringify(feature)).join(",\n")}\n]}\n`;
}
