// Reads regions from any of the formats in formats/.
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../errors.js";
import { decodeFileAs, readWhole } from "../input/documents.js";
import { unreadFormat } from "../input/files/binary-formats.js";
import { quoted, sampled } from "../wording.js";
import { type Features, hasPolygons, polygonsOf } from "./formats/features.js";
import { readJson } from "./formats/json.js";
import { parsePolygonText } from "./formats/polygon-text.js";
import { type NamingOptions, nameFeatures, propertyOf } from "./name-regions.js";
import type { Region } from "./region.js";
import { layOut } from "./rings.js";

export interface RegionFile {
  regions: Region[];
  notes: string[];
  warnings: string[];
}

const FORMATS = "Give GeoJSON, TopoJSON, a shapefile, or CSV with WKT.";

/** Formats of regions that are not read, by how their files start. */
const OTHER_FORMATS: Readonly<Record<string, RegExp>> = {
  GeoPackage: /^SQLite format 3/,
  FlatGeobuf: /^fgb.fgb/s,
  KML: /<kml[\s>]/i,
  GML: /^\s*<.*opengis\.net\/gml/s,
  XML: /^\s*<\?xml/,
  HTML: /^\s*<(?:!doctype|html)/i,
  "Esri JSON": /"geometryType"\s*:\s*"esriGeometry/,
};

const SIDECAR = /\.(?:dbf|prj|shx|cpg)$/i;

function isShp(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readInt32BE() === 9994;
}

/** The files that are read for a path: for a shapefile, those beside it too. */
export function regionFiles(path: string): string[] {
  return /\.shp$/i.test(path)
    ? [
        path,
        ...["dbf", "prj", "cpg", "DBF", "PRJ", "CPG"].map((ending) => path.slice(0, -3) + ending).filter(existsSync),
      ]
    : [path];
}

function refuseOtherFormat(name: string, bytes: Buffer, file: string): void {
  const start = bytes.toString("latin1", 0, 2000);
  const known = Object.keys(OTHER_FORMATS).find((format) => OTHER_FORMATS[format]!.test(start));
  const format = /\.gdb[\\/]/i.test(name) ? "file geodatabase" : (known ?? unreadFormat(bytes));
  if (format)
    throw new InputError(`it is in ${format} format, from which rainrank reads no regions. ${FORMATS}`, { file });
}

async function readFeatures(file: string, encoding: string | undefined): Promise<Features | Region[]> {
  if (SIDECAR.test(file)) throw new InputError("this is one part of a shapefile. Name the .shp, or the zip.", { file });
  const members = [...(await readWhole(file))];
  const shapes = members.filter(([name, bytes]) => isShp(bytes) && !SIDECAR.test(name));
  if (shapes.length > 1)
    throw new InputError(
      `it holds several shapefiles: ${sampled(shapes.map(([name]) => name))}. Unpack it, and name one.`,
      { file },
    );
  if (shapes[0]) {
    const [name, shp] = shapes[0];
    const all = [
      ...members,
      ...regionFiles(file)
        .slice(1)
        .map((path) => [path, readFileSync(path)] as const),
    ];
    const sidecar = (ending: string): Buffer | undefined =>
      all.find(([other]) => other.toLowerCase() === name.toLowerCase().slice(0, -3) + ending)?.[1];
    return (await import("../input/formats/shapefile.js")).readShapefile(shp, sidecar, file, { encoding });
  }
  for (const [name, bytes] of members) refuseOtherFormat(name, bytes, file);
  if (members.length > 1) throw new InputError(`this holds several files, and no shapefile. ${FORMATS}`, { file });
  const bytes = members[0]?.[1] ?? Buffer.alloc(0);
  const { text, warnings } = await decodeFileAs(encoding, bytes, file);
  if (/^\s*[{[]/.test(text)) {
    const found = await readJson(text, file);
    return { ...found, warnings: [...warnings, ...(found.warnings ?? [])] };
  }
  if (/POLYGON\s*(?:Z|M|ZM)?\s*\(/i.test(text)) return (await import("./formats/wkt.js")).readWkt(file, encoding);
  return parsePolygonText(text, file);
}

function toRegions(
  { features: all, notes = [], warnings = [] }: Features,
  file: string,
  options: NamingOptions,
): RegionFile {
  const features = all.filter(hasPolygons);
  if (features.length === 0) return { regions: [], notes, warnings };
  const { names, note } = nameFeatures(features, file, options);
  const regions = features.map((feature, i) => {
    const fail = (problem: string): InputError => new InputError(`in ${quoted(names[i]!)}, ${problem}`, { file });
    return {
      code: names[i]!,
      name: propertyOf(feature, "name"),
      properties: feature.properties ?? {},
      polygons: polygonsOf(feature, fail),
    };
  });
  const left =
    all.length > features.length
      ? [`${file}: ${all.length - features.length} of its features are no polygons, and were left out.`]
      : [];
  return { regions, notes: [...notes, note, ...left], warnings };
}

export async function readRegions(
  file: string,
  options: NamingOptions & { encoding?: string | undefined } = {},
): Promise<RegionFile> {
  const found = await readFeatures(file, options.encoding);
  const { regions, notes, warnings } = Array.isArray(found)
    ? { regions: found, notes: [], warnings: [] }
    : toRegions(found, file, options);
  const flat = layOut(regions, file);
  if (!flat.regions.some(({ polygons }) => polygons.length > 0))
    throw new InputError(`it holds no polygons. ${FORMATS}`, { file });
  return { regions: flat.regions, notes: [...notes, ...flat.notes], warnings: [...warnings, ...flat.warnings] };
}
