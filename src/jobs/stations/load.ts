import { existsSync } from "node:fs";
import type { Dataset } from "../../datasets/dataset.js";
import { DATASETS, recognise } from "../../datasets/registry.js";
import type { Engine } from "../../engines/plan.js";
import { scan } from "../../engines/scan.js";
import { InputError, OptionError } from "../../errors.js";
import { type Atlas, createAtlas } from "../../geo/atlas.js";
import { type NameOf, nameOfState } from "../../geo/places/names.js";
import { bundledName, geographyOf, kindOf, loadGeography, loadRegions } from "../../geo/read-outlines.js";
import type { RegionKind } from "../../geo/region.js";
import { BASIN_NAMES } from "../../geo/waters.js";
import { type ListOf, type ListOptions, readStationLists } from "../../stations/read-list.js";
import type { KnownRegions } from "../../stations/read-overrides.js";
import { postalCode } from "../../stations/states.js";
import type { Overrides, Station, StationList } from "../../stations/station.js";
import { counted, sampled } from "../../wording.js";
import { tableRules } from "../options/columns.js";
import type { GeoOptions, RegionOptions, TableOptions } from "../options/options.js";
import { withoutAbroad } from "./abroad.js";

/** The station list with what the user adds to it. */
export interface Stations {
  dataset: Dataset;
  /** With the user's own regions, `us` holds the stations of every country, without their tags. */
  list: StationList;
  /** False when recordings were given in place of a list. */
  hasList: boolean;
  overrides: Overrides;
  warnings: string[];
  notes: string[];
  /** Set with --regions. */
  regionKind: RegionKind | undefined;
  nameOf: NameOf;
  /** Loaded when first asked for. */
  atlas(): Promise<Atlas>;
}

/** Without a list that gives states, positions decide even without --infer-states. */
export function isPlacedUnasked({ hasList, list }: Stations): boolean {
  return !hasList || list.plainFiles !== undefined;
}

type Options = GeoOptions & RegionOptions & ListOptions & TableOptions;

/** The recordings, where they help to tell the dataset. */
interface Recordings {
  path: string;
  engine: Engine;
}

let bundledAtlas: Promise<Atlas> | undefined;

/** It is built only once, so that locating many points one by one stays cheap. */
export function statesAtlas(): Promise<Atlas> {
  bundledAtlas ??= loadGeography().then(createAtlas);
  return bundledAtlas;
}

/** The user's outlines are read at once, so that an error in them shows before the long scan. */
async function ownAtlas({
  boundaries,
  regions,
  regionProperty,
  encoding,
}: Options): Promise<{ own?: Atlas; notes: string[]; warnings?: string[] }> {
  if (regions === undefined) {
    if (regionProperty !== undefined)
      throw new OptionError("--region-property names a property of the regions. Add --regions.");
    if (boundaries === undefined) return { notes: [] };
    const { notes, warnings, ...geography } = await loadGeography(boundaries, encoding);
    return { own: createAtlas(geography), notes, warnings };
  }
  if (boundaries !== undefined)
    throw new OptionError("--regions replaces the states, so --boundaries would do nothing. Give one of them.");
  if (bundledName(regions) === "stations") {
    if (regionProperty === undefined) return { notes: [] };
    throw new OptionError("With --regions stations the key is each station's id. Leave out --region-property.");
  }
  const loaded = await loadRegions(regions, regionProperty, encoding);
  return { own: createAtlas(geographyOf(loaded.regions)), notes: loaded.notes, warnings: loaded.warnings };
}

async function datasetsOf({ engine, path }: Recordings, options: Options): Promise<Dataset[]> {
  const { reports } = await scan(
    engine,
    "recordings",
    { ...tableRules(options, path), dataset: undefined, groups: [] },
    "mdy",
  );
  return Object.values(DATASETS).filter(({ name }) => reports.some(({ assumed }) => assumed?.dataset === name));
}

async function datasetOf(recordings: Recordings, options: Options): Promise<Dataset | undefined> {
  return (await datasetsOf(recordings, options))[0];
}

async function readList(path: string, options: Options, recordings: Recordings | undefined): Promise<ListOf<Dataset>> {
  // Only Spark can look into a URI.
  const remote = path === recordings?.path && !existsSync(path) ? await datasetOf(recordings, options) : undefined;
  if (remote) return { dataset: remote, list: undefined, warnings: [] };
  const rules = tableRules(options, path);
  const lists = await readStationLists(path, Object.values(DATASETS), {
    ...options,
    worldwide: options.regions !== undefined,
    recognise: (document) => recognise(document, rules),
    namedColumns: rules.columns,
    withAnyIds: async () => recordings && (await datasetsOf(recordings, options)).find(({ name }) => name === "table"),
    // The scan will then say what is wrong with the recordings.
    fallback: path === recordings?.path ? DATASETS.table : undefined,
  });
  const [first] = lists;
  if (!first!.list && recordings && recordings.path !== path && !(await datasetOf(recordings, options))) {
    throw new InputError("this holds recordings, not a station list. The order is LOCATIONS, then RECORDINGS.", {
      file: path,
    });
  }
  if (lists.length === 1) return first!;
  const wanted = recordings && (await datasetOf(recordings, options));
  if (!wanted)
    first!.warnings.push(
      `${path}: it holds station lists of several datasets. Only that of ${first!.dataset.title} was used.`,
    );
  return lists.find(({ dataset }) => dataset === wanted) ?? first!;
}

function knownRegions(list: StationList, own: Atlas | undefined, options: Options): KnownRegions {
  if (bundledName(options.regions) === "stations")
    return {
      find: () => undefined,
      advice: "has no meaning with --regions stations. Remove the row to rank the station",
    };
  const codes = new Set(own?.states.map(({ code }) => code));
  if (options.regions !== undefined) {
    return {
      find: (written) => (codes.has(written) ? written : undefined),
      advice: `is not one of the regions. Use a name such as ${[...codes][0]}`,
    };
  }
  const known = new Set([...codes, ...Object.keys(BASIN_NAMES), ...list.us.flatMap(({ state }) => state ?? [])]);
  return {
    find: (written) => (known.has(written.toUpperCase()) ? written.toUpperCase() : postalCode(written)),
    advice: "is not a state. Use a postal code such as TX, or PACIFIC, ATLANTIC or GULF",
  };
}

export async function loadStations(
  source: string | Station[],
  options: Options,
  recordings?: Recordings,
): Promise<Stations> {
  const found: ListOf<Dataset> =
    typeof source === "string"
      ? await readList(source, options, recordings)
      : { dataset: DATASETS.gsod, list: { us: source, foreign: new Map() }, warnings: [] };
  const { dataset, list: whole = { us: [], foreign: new Map() }, warnings } = found;
  const { own, notes, warnings: ofRegions = [] } = await ownAtlas(options);
  const needsCountries = options.regions === undefined && whole.us.some(({ mayBeAbroad }) => mayBeAbroad);
  const list = needsCountries ? withoutAbroad(whole, own ?? (await statesAtlas())) : whole;
  const stations = {
    dataset,
    list,
    hasList: found.list !== undefined,
    warnings: [...warnings, ...ofRegions],
    notes,
    regionKind: options.regions === undefined ? undefined : kindOf(options.regions, own?.states ?? []),
    nameOf: own && options.regions !== undefined ? own.nameOf : nameOfState,
    atlas: async () => own ?? statesAtlas(),
  };
  if (options.overrides === undefined) return { ...stations, overrides: new Map() };

  const { readOverrides } = await import("../../stations/read-overrides.js");
  const read = await readOverrides(options.overrides, dataset.ids, knownRegions(list, own, options), options.encoding);
  return { ...stations, overrides: read.overrides, warnings: [...stations.warnings, ...read.warnings] };
}

/** Warns of overrides for stations that are neither in the list nor described by their own rows. */
export function checkOverrides(
  { list, overrides }: Stations,
  file: string | undefined,
  described: Iterable<string> = [],
): string[] {
  if (overrides.size === 0) return [];
  const known = new Set([...list.us.map(({ id }) => id), ...described]);
  const unlisted = [...overrides.keys()].filter((id) => !known.has(id));
  const these = `${counted(unlisted.length, "station")} not among the list's US stations: ${sampled(unlisted)}`;
  return unlisted.length === 0
    ? []
    : [`${file}: it names ${these}. Their readings take the state given. Check the ids.`];
}
