// A shapefile: the shapes in .shp, their properties in .dbf, its code page in .cpg, and their projection in .prj.
import { bbox, booleanPointInPolygon } from "@turf/turf";
import { least } from "d3-array";
import type { Feature, Geometry, Position } from "geojson";
import { InputError } from "../../errors.js";
import { counted } from "../../wording.js";
import { inDegrees, type Layer } from "../crs/layer.js";
import { decodeText } from "../text/encoding.js";
import { type Dbf, readDbf } from "./dbf.js";

/** The endings of the files that are read with a .shp. */
export const SIDECARS = ["dbf", "prj", "cpg"];

/** The library gives a hole to the first ring that holds it. A pond on an island belongs to the smallest such ring. */
function withHolesInPlace(polygons: Position[][][]): Position[][][] {
  if (polygons.every((rings) => rings.length === 1)) return polygons;
  const outlines = polygons.map(([ring]) => {
    const shape = { type: "Polygon" as const, coordinates: [ring!] };
    return { shape: { ...shape, bbox: bbox(shape) }, rings: [ring!] };
  });
  polygons.forEach(([, ...holes], first) => {
    for (const hole of holes) {
      const holding = outlines.filter(
        ({ shape }, i) => i === first || hole.every((point) => booleanPointInPolygon(point, shape)),
      );
      least(holding, ({ shape: { bbox } }) => (bbox[2] - bbox[0]) * (bbox[3] - bbox[1]))!.rings.push(hole);
    }
  });
  return outlines.map(({ rings }) => rings);
}

function closed(ring: Position[]): Position[] {
  return ring.length === 0 || String(ring[0]) === String(ring.at(-1)) ? ring : [...ring, [...ring[0]!]];
}

async function readShapes(shp: Buffer): Promise<Geometry[]> {
  const length = shp.readInt32BE(24) * 2;
  if (length > shp.length) throw new RangeError("cut off");
  const { features } = await (await import("shapefile")).read(new Uint8Array(shp));
  return features.map(({ geometry }) =>
    geometry?.type === "MultiPolygon"
      ? { ...geometry, coordinates: withHolesInPlace(geometry.coordinates.map((rings) => rings.map(closed))) }
      : geometry,
  );
}

/** Reads shapes of any kind, in WGS 84 degrees. `sidecar` gives the file with an ending of `SIDECARS`, if there is one. */
export async function readShapefile(
  shp: Buffer,
  sidecar: (ending: string) => Buffer | undefined,
  file: string,
  options: { encoding?: string | undefined } = {},
): Promise<Layer> {
  const textOf = (ending: string): string => decodeText(sidecar(ending) ?? Buffer.alloc(0)).replace(/[\s\0]+$/, "");
  const [dbf, prj] = [sidecar("dbf"), textOf("prj")];
  let shapes: Geometry[];
  let table: Dbf | undefined;
  try {
    shapes = await readShapes(shp);
    table = dbf && (await readDbf(dbf, textOf("cpg"), options.encoding, file));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("this shapefile is truncated or corrupt. Download or copy it again.", { file });
  }
  const records = table?.records ?? shapes.map(() => ({}));
  if (records.length !== shapes.length) {
    const counts = `${counted(shapes.length, "shape")}, but its .dbf has ${counted(records.length, "record")}`;
    throw new InputError(`it has ${counts}. Check that the two files belong together.`, { file });
  }
  const features = shapes.flatMap((geometry, i): Feature[] =>
    records[i] ? [{ type: "Feature", properties: records[i], geometry }] : [],
  );
  const deleted = shapes.length - features.length;
  const notes = [
    !dbf && "there is no .dbf beside it, so its shapes have no names.",
    !prj && "there is no .prj beside it, so it was read as degrees.",
    deleted > 0 && `left out ${counted(deleted, "record")} that its .dbf marks as deleted.`,
  ].flatMap((note) => (note ? `${file}: ${note}` : []));
  const layer = { features, notes, warnings: table?.warning ? [`${file}: ${table.warning}`] : [] };
  return prj ? inDegrees(layer, prj, file) : layer;
}
