// GeoJSON and TopoJSON.
import type { Feature, GeoJSON } from "geojson";
import type { Topology } from "topojson-specification";
import { InputError, plainCause } from "../../errors.js";
import type { Layer } from "../../input/crs/layer.js";
import { chooseLayer, FORMATS, hasPolygons, type LayerWish, NoShapes } from "./features.js";

/** The member by which GeoJSON before 2016 named its coordinate system. GDAL still writes it. */
interface Stated {
  crs?: string | { properties?: { name?: unknown; code?: unknown; href?: unknown } } | null;
}

/** The usual ways to say that a file is in degrees already, which need no look-up. */
const WGS_84 = /(?:CRS84|EPSG:+4326)$/i;

const JSON_LINES = /^\s*\{.*\}\s*\n\s*\{/;
const HAS_POLYGONS = /"(?:Multi)?Polygon"/;

function featuresIn(json: GeoJSON | null): Feature[] {
  if (json?.type === "FeatureCollection") return Array.isArray(json.features) ? json.features : [];
  return json ? [json.type === "Feature" ? json : { type: "Feature", id: 1, properties: {}, geometry: json }] : [];
}

/** A topology may have several layers, such as counties, states and the nation. */
async function finestLayer(topology: Topology, file: string, wish: LayerWish): Promise<Omit<Layer, "warnings">> {
  const { feature } = await import("topojson-client");
  let all: (readonly [string, Feature[]])[];
  try {
    all = Object.entries(topology.objects).map(([name, object]) => [name, featuresIn(feature(topology, object))]);
  } catch {
    throw new InputError("this TopoJSON is damaged: its objects do not fit its arcs. Export it again.", { file });
  }
  if (all.length === 0) return { features: [], notes: [] };
  const layers = all.map(([name, features]) => {
    const properties = [
      ...Object.keys(features[0]?.properties ?? {}),
      ...(features[0]?.id === undefined ? [] : ["id"]),
    ];
    return { name, features, properties, polygons: features.filter(hasPolygons).length, size: features.length };
  });
  const { layer, notes } = chooseLayer(layers, file, wish);
  return { features: layer.features, notes };
}

export async function readJson(text: string, file: string, wish: LayerWish): Promise<Layer> {
  let json: ((GeoJSON | Topology) & Stated) | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const Kind = JSON_LINES.test(text) && !HAS_POLYGONS.test(text) ? NoShapes : InputError;
    throw new Kind(`this is not valid JSON (${plainCause(error)}). Export it again as GeoJSON.`, { file });
  }
  if (json?.type === undefined && !HAS_POLYGONS.test(text))
    throw new NoShapes(`it holds no polygons. ${FORMATS}`, { file });
  const found = json?.type === "Topology" ? await finestLayer(json, file, wish) : { features: featuresIn(json) };
  const layer = { notes: [], warnings: [], ...found };
  const { name, code, href } = typeof json?.crs === "string" ? { name: json.crs } : (json?.crs?.properties ?? {});
  const system = [name, code, href].find((value) => typeof value === "string" || typeof value === "number");
  if (system === undefined || WGS_84.test(String(system))) return layer;
  return (await import("../../input/crs/layer.js")).inDegrees(layer, String(system), file);
}
