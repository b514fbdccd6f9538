// The features of GeoJSON and of ArcGIS's JSON, as records with a point.
import { type Entry, type Fields, isFields } from "./records.js";

/** From a layer's own coordinates to longitude and latitude. */
export type ToDegrees = (x: number, y: number) => readonly number[];

function pointAt(coordinates: unknown, toDegrees?: ToDegrees): Entry["point"] {
  const [x, y] = (Array.isArray(coordinates) ? coordinates : []).map((value) => Number.parseFloat(value));
  if (!Number.isFinite(x) || !Number.isFinite(y)) return "none";
  return toDegrees ? toDegrees(x!, y!) : [x!, y!];
}

function pointOf(geometry: unknown, toDegrees?: ToDegrees): Entry["point"] {
  if (!isFields(geometry)) return "none";
  const { type, coordinates, points = type === "MultiPoint" ? coordinates : undefined } = geometry;
  if (type === "Point") return pointAt(coordinates, toDegrees);
  if ("x" in geometry) return pointAt([geometry.x, geometry.y], toDegrees);
  return Array.isArray(points) && points.length <= 1 ? pointAt(points[0], toDegrees) : "otherShape";
}

export function isFeature({ type, attributes, geometry, properties }: Fields): boolean {
  return type === "Feature"
    ? geometry !== undefined || properties !== undefined
    : isFields(attributes) && isFields(geometry);
}

export function featureEntry(feature: Fields, line: number, toDegrees?: ToDegrees): Entry {
  const { id, geometry, attributes, properties = attributes } = feature;
  const own = isFields(properties) ? properties : {};
  const fields = id === undefined || "id" in own ? own : { id, ...own };
  // A table of ArcGIS has attributes alone.
  return { line, fields, point: attributes && geometry === undefined ? undefined : pointOf(geometry, toDegrees) };
}
