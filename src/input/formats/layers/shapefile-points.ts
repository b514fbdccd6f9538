// Reads a shapefile of points as a grid.
import { InputError } from "../../../errors.js";
import { grouped } from "../../../wording.js";
import { collect } from "../../files/chunks.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import { otherContent, type Problem } from "../../problem.js";
import { cellsIn } from "../dbf.js";
import { readShapefile, SIDECARS } from "../shapefile.js";
import type { StoredGrid } from "../stored-grid.js";
import { featureEntry } from "./features.js";
import { type Entry, type LayerFile, recordGrid, remarksOn } from "./records.js";

const HEADER_BYTES = 100;
const SHAPE_TYPE_AT = 32;
/** Null shapes, points and multipoints, the last two also with heights or measures. */
const POINT_TYPES = [0, 1, 11, 21, 8, 18, 28];
/** The size of a plain point in the .shp. */
const POINT_BYTES = 28;
const ENTRIES_IN_BATCH = 5000;

/** A .shx has the header of its .shp. Its first entry is where the first shape starts, in units of two bytes. */
function isIndex({ head, name }: LayerFile): boolean {
  return (
    /\.shx$/i.test(name) || (head.length >= HEADER_BYTES + 4 && head.readInt32BE(HEADER_BYTES) * 2 === HEADER_BYTES)
  );
}

function overLimit(limit: string, file: string): InputError {
  return new InputError(`this shapefile is over the limit of ${limit}. Save it as CSV or GeoJSON.`, { file });
}

export async function readLayer(file: LayerFile): Promise<StoredGrid | Problem> {
  const { name, head, bytes, encoding, sidecar } = file;
  if (isIndex(file)) return { ...otherContent("it is the index of a shapefile"), remedy: "Name the .shp, or the zip." };
  if (head.length >= HEADER_BYTES && !POINT_TYPES.includes(head.readInt32LE(SHAPE_TYPE_AT))) {
    const remedy = "Convert its shapes to points, or give it as --regions.";
    return { ...otherContent("it is a shapefile of lines or areas, not of points"), remedy };
  }
  if (!sidecar) {
    const problem =
      "the .dbf and .prj of this shapefile cannot be reached on Spark or from a gzip file. Give all its files in one zip.";
    throw new InputError(problem, { file: name });
  }
  const tooLarge = overLimit(inMegabytes(LIMITS.shapefileBytes), name);
  if (bytes > LIMITS.shapefileBytes) throw tooLarge;
  const parts = new Map<string, Buffer | undefined>();
  for (const ending of SIDECARS) parts.set(ending, await sidecar(ending));
  const dbf = parts.get("dbf") ?? Buffer.alloc(0);
  if (bytes + dbf.length > LIMITS.shapefileBytes) throw tooLarge;
  if ((bytes - HEADER_BYTES) / POINT_BYTES > LIMITS.shapefilePoints)
    throw overLimit(`${grouped(LIMITS.shapefilePoints)} points`, name);
  if (cellsIn(dbf) > LIMITS.shapefileCells) throw overLimit(`${grouped(LIMITS.shapefileCells)} cells`, name);

  const shp = (await collect(file.open(), bytes))!;
  const layer = await readShapefile(shp, (ending) => parts.get(ending), name, { encoding });
  const { features } = layer;
  let done = 0;
  function* entries(): Iterable<Entry[]> {
    for (let at = 0; at < features.length; at += ENTRIES_IN_BATCH) {
      done = Math.min(features.length, at + ENTRIES_IN_BATCH);
      yield features.slice(at, done).map((feature, i) => featureEntry({ ...feature }, at + i + 1));
    }
  }
  return recordGrid({ ...file, share: () => done / features.length }, entries, remarksOn(layer, name));
}
