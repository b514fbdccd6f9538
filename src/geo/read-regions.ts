// Makes regions of the polygons in a file of any format in formats/.
import { InputError } from "../errors.js";
import { quoted } from "../wording.js";
import { FORMATS, hasPolygons, polygonsOf } from "./formats/features.js";
import { type FeatureFile, type ReadingOptions, readFeatures } from "./formats/read-features.js";
import { type NamingOptions, nameFeatures, propertyOf } from "./name-regions.js";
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

export async function readRegions(file: string, options: NamingOptions & ReadingOptions = {}): Promise<RegionFile> {
  const layer = await readFeatures(file, options);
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
