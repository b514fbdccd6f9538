// GeoJSON and TopoJSON.
import { greatest } from "d3-array";
import type { Feature, GeoJSON } from "geojson";
import type { Topology } from "topojson-specification";
import { InputError, plainCause } from "../../errors.js";
import { quoted } from "../../wording.js";
import { type Features, hasPolygons } from "./features.js";

function featuresIn(json: GeoJSON | null): Feature[] {
  if (json?.type === "FeatureCollection") return Array.isArray(json.features) ? json.features : [];
  return json ? [json.type === "Feature" ? json : { type: "Feature", id: 1, properties: {}, geometry: json }] : [];
}

/** A topology may have several layers, such as counties, states and the nation. */
async function finestLayer(topology: Topology, file: string): Promise<Features> {
  const { feature } = await import("topojson-client");
  let layers: { name: string; features: Feature[] }[];
  try {
    layers = Object.entries(topology.objects).map(([name, object]) => ({
      name,
      features: featuresIn(feature(topology, object)).filter(hasPolygons),
    }));
  } catch {
    throw new InputError("this TopoJSON is damaged: its objects do not fit its arcs. Export it again.", { file });
  }
  const { name = "", features = [] } = greatest(layers, (layer) => layer.features.length) ?? {};
  const note = `${file}: of its layers, ${quoted(name)} has the most polygons and was used.`;
  return { features, notes: layers.length > 1 ? [note] : [] };
}

export async function readJson(text: string, file: string): Promise<Features> {
  let json: GeoJSON | Topology | null;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`this is not valid JSON (${plainCause(error)}). Export it again as GeoJSON.`, { file });
  }
  return json?.type === "Topology" ? finestLayer(json, file) : { features: featuresIn(json) };
}
