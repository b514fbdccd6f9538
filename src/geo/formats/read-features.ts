// Tells the format of a file of shapes, and reads it with that format's reader.
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../../errors.js";
import type { Layer } from "../../input/crs/layer.js";
import { hasMagic, unreadFormat } from "../../input/files/binary-formats.js";
import { decodeFile } from "../../input/text/encoding.js";
import { decodeFileAs, readWhole } from "../../input/whole-files.js";
import { counted, sampled } from "../../wording.js";
import { FORMATS, joined, type LayerWish, NoShapes } from "./features.js";
import { readJson } from "./json.js";
import { parsePolygonText } from "./polygon-text.js";

export interface FeatureFile extends Layer {
  /** Set for a format in which a feature has its name as its id, and no properties. */
  isNamed?: boolean;
}

export interface ReadingOptions extends LayerWish {
  /** The user's --encoding. */
  encoding?: string | undefined;
}

type Member = [name: string, bytes: Buffer];

/** Formats of regions that are not read, by how their files start. */
const OTHER_FORMATS: Readonly<Record<string, RegExp>> = {
  FlatGeobuf: /^fgb.fgb/s,
  GML: /^\s*<.*opengis\.net\/gml/s,
  XML: /^\s*<\?xml/,
  HTML: /^\s*<(?:!doctype|html)/i,
  "Esri JSON": /"geometryType"\s*:\s*"esriGeometry/,
};

/** The other parts of a shapefile. Its indexes start with the same bytes as the .shp. */
const SIDECAR = /\.(?:dbf|prj|cpg|shx|sb[nx]|fb[nx]|qix|shp\.xml)$/i;

const KML = /^\s*<(?:.*?<)??(?:(?:!DOCTYPE\s+|\w+:)?kml[\s>[]|(?:Document|Folder|Placemark)[\s>])/s;
const WKT = /(?:POLYGON|POINT|LINESTRING)\s*(?:Z|M|ZM)?\s*\(\s*[-+.\d(]/i;

/** The files that are read for a path: for a shapefile, those beside it too. */
export function regionFiles(path: string): string[] {
  const endings = /\.shp$/i.test(path) ? ["dbf", "prj", "cpg", "DBF", "PRJ", "CPG"] : [];
  return [path, ...endings.map((ending) => path.slice(0, -3) + ending).filter(existsSync)];
}

function onlyOne(members: Member[], kind: string, file: string): Member | undefined {
  if (members.length <= 1) return members[0];
  const names = sampled(members.map(([name]) => name));
  throw new InputError(`it holds several ${kind}: ${names}. Unpack it, and name one.`, { file });
}

async function readShapefileIn(
  members: Member[],
  [name, shp]: Member,
  file: string,
  options: ReadingOptions,
): Promise<Layer> {
  const beside = regionFiles(file).slice(1);
  const all = [...members, ...beside.map((path): Member => [path, readFileSync(path)])];
  const sidecar = (ending: string): Buffer | undefined =>
    all.find(([other]) => other.toLowerCase() === name.toLowerCase().slice(0, -3) + ending)?.[1];
  return (await import("../../input/formats/shapefile.js")).readShapefile(shp, sidecar, file, options);
}

function refuseOtherFormat([name, bytes]: Member, file: string): void {
  const start = bytes.toString("latin1", 0, 2000);
  const known = Object.keys(OTHER_FORMATS).find((format) => OTHER_FORMATS[format]!.test(start));
  const format = /\.gdb[\\/]/i.test(name) ? "file geodatabase" : (known ?? unreadFormat(bytes));
  if (format)
    throw new InputError(`it is in ${format} format, from which rainrank reads no regions. ${FORMATS}`, { file });
}

/** A folder of GeoParquet files, or the KML files in a KMZ, are the parts of one layer. */
function together(parts: Layer[], format: string, file: string): Layer {
  const notes = parts.length > 1 ? [`${file}: its ${counted(parts.length, `${format} file`)} were read as one.`] : [];
  return joined([...parts, { features: [], notes, warnings: [] }]);
}

/** The features of a file in any format of regions, with any geometry, in WGS 84 degrees. Positions are not checked. */
export async function readFeatures(file: string, options: ReadingOptions = {}): Promise<FeatureFile> {
  if (SIDECAR.test(file)) throw new InputError("this is one part of a shapefile. Name the .shp, or the zip.", { file });
  const parquet: Layer[] = [];
  let hasGrid = false;
  const documents = await readWhole(file, async ({ name, grid }) => {
    hasGrid ||= grid !== undefined;
    if (grid?.geometry) parquet.push(await (await import("./geoparquet.js")).readGeoParquet(grid, name));
    return grid?.geometry !== undefined;
  });
  const members = [...documents];

  const shapefiles = members.filter(([name, bytes]) => hasMagic(bytes, "\0\0\x27\x0a") && !SIDECAR.test(name));
  const shapefile = onlyOne(shapefiles, "shapefiles", file);
  if (shapefile) return readShapefileIn(members, shapefile, file, options);

  const databases = members.filter(([, bytes]) => hasMagic(bytes, "SQLite format 3\0"));
  const database = onlyOne(databases, "GeoPackages", file);
  if (database) return (await import("./geopackage.js")).readGeoPackage(database[1], database[0], options);

  if (parquet.length > 0) return together(parquet, "GeoParquet", file);

  const kml = members.filter(([, bytes]) => KML.test(decodeFile(bytes.subarray(0, 4096))));
  if (kml.length > 0) {
    const { readKml } = await import("./kml.js");
    const isRead = (address: string): boolean => kml.some(([name]) => name === `${file}:${address}`);
    const parts: Layer[] = [];
    for (const [name, bytes] of kml) parts.push(await readKml(bytes, name, isRead, options.encoding));
    return together(parts, "KML", file);
  }

  for (const member of members) refuseOtherFormat(member, file);
  if (members.length > 1) throw new InputError(`this holds several files, and no shapefile. ${FORMATS}`, { file });
  const { text, warnings } = await decodeFileAs(options.encoding, members[0]?.[1] ?? Buffer.alloc(0), file);
  if (/^\s*[{[]/.test(text))
    return joined([{ features: [], notes: [], warnings }, await readJson(text, file, options)]);
  if (WKT.test(text)) return (await import("./wkt.js")).readWkt(file, options.encoding);
  if (hasGrid) throw new NoShapes(`this table has no column of shapes. ${FORMATS}`, { file });
  return { features: parsePolygonText(text, file), notes: [], warnings, isNamed: true };
}
