// Makes regions of the polygons in a file of any format in formats/, or of the points in such a file or in a table.
import { InputError } from "../errors.js";
import { quoted } from "../wording.js";
import { FORMATS, hasPolygons, NoShapes, polygonsOf } from "./formats/features.js";
import { type FeatureFile, type ReadingOptions, readFeatures } from "./formats/read-features.js";
import { type NamingOptions, nameFeatures, propertyOf } from "./name-regions.js";
import { isPoint, pointsOfLayer, pointsOfTable } from "./places/points.js";
import { toSites } from "./places/sites.js";
import type { Region } from "./region.js";
import { layOut } from "./rings.js";

export { regionFiles } from "./formats/read-features.js";

export interface RegionFile {
  regions: Region[];
  notes: string[];
  warnings: string[];
}

function toRegions(
  { features: all, isNamed }: FeatureFile,
  file: string,
  options: NamingOptions,
): Omit<RegionFile, "warnings"> {
  const features = isNamed ? all : all.filter(hasPolygons);
  if (features.length === 0) return { regions: [], notes: [] };
  const { names, note } = nameFeatures(features, file, isNamed ? {} : options);
  const regions = features.map((feature, i) => {
    const fail = (problem: string): InputError => new InputError(`in ${quoted(names[i]!)}, ${problem}`, { file });
    return {
      code: names[i]!,
      name: propertyOf(feature, "name"),
      properties: feature.properties ?? {},
      polygons: polygonsOf(feature, fail),
    };
  });
  const notes = isNamed || options.candidates ? [] : [note];
  if (all.length > features.length)
    notes.push(`${file}: ${all.length - features.length} of its features are no polygons, and were left out.`);
  return { regions, notes };
}

function ofPolygons(layer: FeatureFile, file: string, options: NamingOptions): RegionFile {
  const named = toRegions(layer, file, options);
  const flat = layOut(named.regions, file);
  if (!flat.regions.some(({ polygons }) => polygons.length > 0)) {
    // A warning may tell why, as for KML that only links to its shapes.
    throw new InputError([`it holds no polygons. ${FORMATS}`, ...layer.warnings].join(" "), { file });
  }
  return {
    regions: flat.regions,
    notes: [...layer.notes, ...named.notes, ...flat.notes],
    warnings: [...layer.warnings, ...flat.warnings],
  };
}

export async function readRegions(file: string, options: NamingOptions & ReadingOptions = {}): Promise<RegionFile> {
  return ofPolygons(await readFeatures(file, options), file, options);
}

/** A file with any polygon gives its polygons. Only one without gives its points. */
export async function readRegionsOrPoints(file: string, options: ReadingOptions): Promise<RegionFile> {
  const layer = await readFeatures(file, options).catch((error) =>
    error instanceof NoShapes ? undefined : Promise.reject(error),
  );
  if (layer && (layer.features.some(hasPolygons) || !layer.features.some(isPoint)))
    return ofPolygons(layer, file, options);
  const points = layer ? pointsOfLayer(layer, file) : await pointsOfTable(file, options.encoding);
  return { ...toSites(points, options.property), warnings: points.warnings };
}
