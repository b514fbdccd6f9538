// A table with a column of well-known text, as open-data portals, QGIS and PostGIS write it.
import { wktToGeoJSON } from "betterknown";
import { group } from "d3-array";
import type { Feature, Geometry } from "geojson";
import { InputError } from "../../errors.js";
import { isBlank } from "../../input/cells/empty.js";
import { inDegrees, type Layer } from "../../input/crs/layer.js";
import { readTextRows } from "../../input/table/one-file.js";
import { quoted } from "../../wording.js";
import { joined } from "./features.js";

/** A table may have a column of centres beside its polygons, so polygons are looked for first. */
const SHAPES = [
  /^(?:SRID=-?\d+;)?\s*(?:(?:MULTI)?POLYGON|GEOMETRYCOLLECTION)\s*Z?M?\s*(?:\(|EMPTY)/i,
  /^(?:SRID=-?\d+;)?\s*(?:MULTI)?(?:POINT|LINESTRING)\s*Z?M?\s*\(/i,
];
const SRID = /^SRID=(-?\d+);/i;

/**
 * PostGIS writes heights and measures without a Z or an M after the type, so both are dropped before parsing.
 * Only a point that says it has a height keeps it.
 */
function parse(written: string): Geometry {
  const sizes = new Set<number>();
  const flat = written
    .replace(SRID, "")
    .replace(/\s+/g, " ")
    .replace(/(POINT|STRING|POLYGON|COLLECTION) ?(?:ZM|Z|M)\b/gi, "$1")
    .replace(/[-+.\d][^(),]*/g, (point) => {
      const numbers = point.trim().split(" ");
      sizes.add(numbers.length);
      return numbers.slice(0, 2).join(" ");
    });
  if (sizes.size > 1 || [...sizes].some((size) => size > 4)) throw new Error("a comma or a number is missing");
  const geometry = wktToGeoJSON(flat)!;
  const height = /POINT\s*ZM?\s*\(\s*\S+\s+\S+\s+([^\s)]+)/i.exec(written)?.[1];
  if (geometry?.type === "Point" && height) geometry.coordinates.push(Number(height));
  return geometry;
}

export async function readWkt(file: string, encoding?: string): Promise<Layer> {
  const { columns, rows, warnings } = await readTextRows(
    file,
    { ignoresNames: true, find: ({ names }) => ({ names }) },
    encoding,
  );
  const header = columns.names;
  const columnOf = (shape: RegExp): number =>
    header.findIndex((_, at) => rows.some(({ fields }) => shape.test(fields[at] ?? "")));
  const column = SHAPES.map(columnOf).find((at) => at >= 0) ?? -1;
  const features = rows.map(({ line, fields }): Feature => {
    const written = fields[column] ?? "";
    const properties = Object.fromEntries(
      header.flatMap((name, at) => (at === column || name === "" ? [] : [[name, fields[at] ?? ""]])),
    );
    try {
      return { type: "Feature", properties, geometry: isBlank(written) ? null! : parse(written) };
    } catch {
      throw new InputError(
        `${quoted(written)} is not a whole WKT polygon. Check that it is in quotes and not cut off.`,
        { file, line },
      );
    }
  });

  // Each row states its own system. PostGIS writes 0 or -1 for none.
  const messages: Layer[] = [{ features: [], notes: [], warnings }];
  for (const [srid, places] of group(rows.keys(), (at) =>
    Number(SRID.exec(rows[at]!.fields[column] ?? "")?.[1] ?? 0),
  )) {
    if (srid <= 0 || srid === 4326) continue;
    const some = { features: places.map((at) => features[at]!), notes: [], warnings: [] };
    const converted = await inDegrees(some, `EPSG:${srid}`, file);
    for (const [i, at] of places.entries()) features[at] = converted.features[i]!;
    messages.push(converted);
  }
  return { ...joined(messages), features };
}
