import { existsSync } from "node:fs";
import type { Dataset } from "../datasets/dataset.js";
import { DATASETS } from "../datasets/registry.js";
import { type Atlas, createAtlas } from "../geo/atlas.js";
import { loadGeography } from "../geo/read-outlines.js";
import { BASIN_NAMES } from "../geo/waters.js";
import { eachDocument, fileSource } from "../input/documents.js";
import { listFiles } from "../input/walk.js";
import { type ListOf, type ListOptions, readStationLists } from "../stations/read-list.js";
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

/** The dataset of the first recordings at a local path. */
async function datasetAt(path: string, options: ListOptions): Promise<Dataset | undefined> {
  let found: Dataset | undefined;
  for (const file of existsSync(path) ? listFiles(path, options.exclude).files : []) {
    await eachDocument(fileSource(file), async ({ head }) => {
      found ??= Object.values(DATASETS).find((dataset) => dataset.recognises(head));
    });
    if (found) break;
  }
  return found;
}

/** Where there are lists of both datasets, the recordings decide. */
async function readList(path: string, options: ListOptions, recordings: string | undefined): Promise<ListOf<Dataset>> {
  const lists = await readStationLists(path, Object.values(DATASETS), options);
  if (lists.length === 1) return lists[0]!;
  const wanted = recordings === undefined ? undefined : await datasetAt(recordings, options);
  const chosen = lists.find(({ dataset }) => dataset === wanted) ?? lists[0]!;
  if (!wanted)
    chosen.warnings.push(
      `${path}: it holds station lists of both datasets. Only that of ${chosen.dataset.title} was used.`,
    );
  return chosen;
}

export async function loadStations(
  source: string | Station[],
  options: GeoOptions & ListOptions,
  recordings?: string,
): Promise<Stations> {
  const { dataset, list, warnings } =
    typeof source === "string"
      ? await readList(source, options, recordings)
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
