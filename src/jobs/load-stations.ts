import type { Dataset } from "../datasets/dataset.js";
import { DATASETS } from "../datasets/registry.js";
import { type Atlas, createAtlas } from "../geo/atlas.js";
import { loadGeography } from "../geo/read-outlines.js";
import { BASIN_NAMES } from "../geo/waters.js";
import { type ListOptions, readStationList } from "../stations/read-list.js";
import type { Overrides, Station, StationList } from "../stations/station.js";
import { counted, sampled } from "../wording.js";
import type { GeoOptions } from "./options.js";

/** The station list with what the user adds to it. */
export interface Stations {
  dataset: Dataset;
  list: StationList;
  overrides: Overrides;
  warnings: string[];
  /** Loaded when first asked for. */
  atlas(): Promise<Atlas>;
}

let bundledAtlas: Promise<Atlas> | undefined;

/** The bundled atlas is built only once, so that locating many points one by one stays cheap. */
function atlasOf(boundaries?: string): Promise<Atlas> {
  if (boundaries !== undefined) return loadGeography(boundaries).then(createAtlas);
  bundledAtlas ??= loadGeography().then(createAtlas);
  return bundledAtlas;
}

export async function loadStations(source: string | Station[], options: GeoOptions & ListOptions): Promise<Stations> {
  const { dataset, list, warnings } =
    typeof source === "string"
      ? await readStationList(source, Object.values(DATASETS), options)
      : { dataset: DATASETS.gsod, list: { us: source, foreign: new Map() }, warnings: [] as string[] };
  // A boundaries file is read at once, so that an error in it shows before the long scan.
  const custom = options.boundaries === undefined ? undefined : await atlasOf(options.boundaries);
  const atlas = async (): Promise<Atlas> => custom ?? atlasOf();
  if (options.overrides === undefined) return { dataset, list, overrides: new Map(), warnings, atlas };

  const regions = [...(await atlasOf()).states, ...(custom?.states ?? [])].map(({ code }) => code);
  const known = new Set([...regions, ...Object.keys(BASIN_NAMES), ...list.us.flatMap(({ state }) => state ?? [])]);
  const { readOverrides } = await import("../stations/read-overrides.js");
  const overrides = await readOverrides(options.overrides, dataset.ids, known);
  const listed = new Set(list.us.map(({ id }) => id));
  const unlisted = [...overrides.keys()].filter((id) => !listed.has(id));
  if (unlisted.length > 0) {
    const these = `${counted(unlisted.length, "station")} not among the list's US stations: ${sampled(unlisted)}`;
    warnings.push(`${options.overrides}: it names ${these}. Their readings take the state given. Check the ids.`);
  }
  return { dataset, list, overrides, warnings, atlas };
}
