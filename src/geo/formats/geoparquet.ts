// GeoParquet. The Parquet reader gives each shape as JSON.
import type { Feature, Geometry } from "geojson";
import { InputError } from "../../errors.js";
import { inDegrees, type Layer } from "../../input/crs/layer.js";
import { inMegabytes, LIMITS } from "../../input/files/limits.js";
import type { Cell, Grid } from "../../input/formats/grid.js";
import { quoted } from "../../wording.js";
import { checkFeatureCount, checkNesting } from "./features.js";

/** GeoArrow's encodings are named after these, and hold lists of points with an x and a y. */
const TYPES = ["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"];

function geometryOf(cell: Cell, encoding: string, file: string): Geometry {
  if (cell === null) return null!;
  const type = TYPES.find((name) => name.toLowerCase() === encoding);
  try {
    if (encoding === "WKB") return JSON.parse(cell as string);
    const coordinates = JSON.parse(cell as string, (_, value) => (value?.x === undefined ? value : [value.x, value.y]));
    if (type) return { type, coordinates } as Geometry;
  } catch {
    // The message below fits this too.
  }
  throw new InputError(`its shapes cannot be read as ${quoted(encoding)}. Export it again with WKB.`, { file });
}

export async function readGeoParquet(grid: Grid, file: string): Promise<Layer> {
  const { column, rows, encoding, crs, hasArcs, helpers } = grid.geometry!;
  checkFeatureCount(rows, file);
  const names = grid.head[0] as string[];
  const shapes = names.indexOf(column);
  if (shapes < 0)
    throw new InputError(`its column of shapes, ${quoted(column)}, is missing. Export it again.`, { file });
  const others = [...names.keys()].filter((at) => at !== shapes && !helpers.includes(names[at]!));

  const features: Feature[] = [];
  let room: number = LIMITS.wholeFileBytes;
  let firstRow = 1;
  for await (const batch of grid.batches([shapes, ...others])) {
    for (let row = firstRow; row < batch.length; row++) {
      const cell = (at: number): string | number | null => {
        const value = batch.cell(row, at);
        room -= typeof value === "string" ? value.length + 8 : 8;
        return typeof value === "object" ? (value?.text ?? null) : value;
      };
      const geometry = checkNesting(geometryOf(cell(shapes), encoding, file), file);
      const properties = Object.fromEntries(others.map((at) => [names[at], cell(at)]));
      features.push({ type: "Feature", properties, geometry });
      if (room < 0)
        throw new InputError(`unpacked, it is over the limit of ${inMegabytes(LIMITS.wholeFileBytes)}. Simplify it.`, {
          file,
        });
    }
    firstRow = 0;
  }
  const notes = [
    crs === null && "it states no coordinate system, so it was read as degrees.",
    hasArcs && "its edges follow great circles, but were taken as straight in degrees. This moves long edges.",
  ].flatMap((note) => (note ? `${file}: ${note}` : []));
  const layer = { features, notes, warnings: grid.warnings().map((warning) => `${file}: ${warning}`) };
  return crs ? inDegrees(layer, crs, file) : layer;
}
