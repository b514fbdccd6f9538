// A shapefile: the shapes in .shp, their properties in .dbf, and their projection in .prj.
import { isUtf8 } from "node:buffer";
import { coordEach } from "@turf/turf";
import type { FeatureCollection } from "geojson";
import proj4 from "proj4";
import { read } from "shapefile";
import { InputError, plainCause } from "../../errors.js";
import { decodeText } from "../../input/text/encoding.js";
import type { Features } from "./features.js";

/** The content of the file with that ending, if there is one. */
export type Sidecars = (ending: "dbf" | "prj") => Buffer | undefined;

function toDegrees(collection: FeatureCollection, prj: string, file: string): void {
  try {
    const { forward } = proj4(prj, "WGS84");
    coordEach(collection, (point) => {
      const [lon, lat] = forward([point[0]!, point[1]!]);
      point.splice(0, point.length, lon!, lat!);
    });
  } catch (error) {
    throw new InputError(
      `its .prj names a projection that cannot be undone (${plainCause(error).slice(0, 80)}). Export it in WGS 84.`,
      { file },
    );
  }
}

export async function readShapefile(shp: Buffer, sidecars: Sidecars, file: string): Promise<Features> {
  const [dbf, prj] = [sidecars("dbf"), sidecars("prj")];
  let collection: FeatureCollection;
  try {
    if (shp.readInt32BE(24) * 2 > shp.length) throw new Error("cut off");
    if (dbf && dbf.length < dbf.readUInt16LE(8) + dbf.readUInt32LE(4) * dbf.readUInt16LE(10))
      throw new Error("cut off");
    // The .cpg is often missing or wrong, so the text itself decides.
    const encoding = !dbf || isUtf8(dbf.subarray(dbf.readUInt16LE(8))) ? "utf-8" : "windows-1252";
    collection = await read(new Uint8Array(shp), dbf && new Uint8Array(dbf), { encoding });
  } catch {
    throw new InputError("this shapefile is truncated or corrupt. Download or copy it again.", { file });
  }
  const projection = prj ? decodeText(prj).trim() : "";
  if (projection !== "" && !/^GEOGC/i.test(projection)) toDegrees(collection, projection, file);
  const notes = [
    ...(dbf ? [] : [`${file}: there is no .dbf beside it, so its regions have no names.`]),
    ...(prj ? [] : [`${file}: there is no .prj beside it, so it was read as degrees.`]),
  ];
  return { features: collection.features, notes };
}
