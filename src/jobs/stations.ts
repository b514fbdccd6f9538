import { OptionError } from "../errors.js";
import { type Atlas, createAtlas } from "../geo/atlas.js";
import { type Inference, inferStationStates } from "../geo/infer.js";
import type { Placement } from "../geo/place.js";
import { loadGeography } from "../geo/read-outlines.js";
import { BASIN_NAMES } from "../geo/waters.js";
import type { Control } from "../progress.js";
import { readStationList } from "../stations/read-list.js";
import { type Overrides, type Position, type Station, type StationList, stationId } from "../stations/station.js";
import { counted, sampled } from "../wording.js";
import { checkOptions, checkValue, NUMBER, OBJECT, type Rule, type Rules, TEXT } from "./option-checks.js";
import { DEFAULTS, GEO_RULES, type GeoOptions, SCAN_RULES, type ScanOptions } from "./options.js";

export interface StationOptions extends GeoOptions, Pick<ScanOptions, "strict" | "exclude">, Pick<Control, "signal"> {}

const { strict, exclude, signal } = SCAN_RULES;
const STATION_RULES: Rules<StationOptions> = { ...GEO_RULES, strict, exclude, signal };

const ID_PART: Rule = ["a string or a whole number", (value) => typeof value === "string" || Number.isInteger(value)];
const FIELD_RULES = { name: TEXT, state: TEXT, lat: NUMBER, lon: NUMBER, elevationM: NUMBER };

/** Null and NaN are how JSON and parseFloat say that a value is missing. */
function checkStation(station: Station, index: number): Station {
  checkValue(`stations[${index}]`, station, OBJECT);
  checkValue(`stations[${index}].usaf`, station.usaf, ID_PART);
  checkValue(`stations[${index}].wban`, station.wban, ID_PART);
  const fields = Object.entries(FIELD_RULES).flatMap(([name, rule]) => {
    const value = station[name as keyof Station];
    if (value === undefined || value === null || Number.isNaN(value)) return [];
    checkValue(`stations[${index}].${name}`, value, rule);
    return [[name, value]];
  });
  return { usaf: station.usaf, wban: station.wban, name: "", ...Object.fromEntries(fields) };
}

export interface StationsResult extends Inference {
  warnings: string[];
}

/** The station list with what the user adds to it. */
export interface Stations {
  list: StationList;
  overrides: Overrides;
  warnings: string[];
  /** Loaded when first asked for. */
  atlas(): Promise<Atlas>;
}

let bundledAtlas: Promise<Atlas> | undefined;

/** The bundled atlas is built once a process, so that locating many points one by one stays cheap. */
function atlasOf(boundaries: string | undefined): Promise<Atlas> {
  if (boundaries !== undefined) return loadGeography(boundaries).then(createAtlas);
  bundledAtlas ??= loadGeography().then(createAtlas);
  return bundledAtlas;
}

export async function loadStations(source: string | readonly Station[], options: StationOptions): Promise<Stations> {
  const { warnings, ...list } =
    typeof source === "string"
      ? await readStationList(source, options)
      : {
          us: source.map((station) => ({ ...station, id: stationId(station) })),
          elsewhere: new Map<string, string>(),
          warnings: [] as string[],
        };
  // A boundaries file is read at once, so that a fault in it shows before the long scan and whether or not it is needed.
  const custom = options.boundaries === undefined ? undefined : await atlasOf(options.boundaries);
  const atlas = async (): Promise<Atlas> => custom ?? atlasOf(undefined);
  if (options.overrides === undefined) return { list, overrides: new Map(), warnings, atlas };

  const regions = [...(await atlasOf(undefined)).states, ...(custom?.states ?? [])];
  const known = new Set([
    ...regions.map(({ code }) => code),
    ...Object.keys(BASIN_NAMES),
    ...list.us.flatMap(({ state }) => state ?? []),
  ]);
  const { readOverrides } = await import("../stations/read-overrides.js");
  const overrides = await readOverrides(options.overrides, known);
  const listed = new Set(list.us.map(({ id }) => id));
  const strangers = [...overrides.keys()].filter((id) => !listed.has(id));
  if (strangers.length > 0) {
    const these = `${counted(strangers.length, "station")} not among the list's US stations`;
    warnings.push(
      `${options.overrides}: it names ${these}: ${sampled(strangers)}. Their readings take the state given. Check the ids.`,
    );
  }
  return { list, overrides, warnings, atlas };
}

export async function runGeoStage({ list, overrides, atlas }: Stations, options: GeoOptions): Promise<Inference> {
  return inferStationStates(list.us, await atlas(), options.maxDistanceKm ?? DEFAULTS.maxDistanceKm, overrides);
}

/**
 * Gives each untagged US station a state. Takes the path of a station list, or the stations themselves; the tagged ones
 * among them serve as neighbours.
 *
 * @example
 * const { decisions } = await inferStates([{ usaf: "726520", wban: "99999", name: "PICKSTOWN", lat: 43.067, lon: -98.533 }]);
 * decisions[0].state; // "SD"
 */
export async function inferStates(
  stations: string | readonly Station[],
  given?: StationOptions,
): Promise<StationsResult> {
  if (!Array.isArray(stations)) checkValue("stations", stations, ["a path or a list of stations", TEXT[1]]);
  const { options, warnings } = checkOptions(given, STATION_RULES);
  const loaded = await loadStations(
    typeof stations === "string" ? stations : Array.from(stations, checkStation),
    options,
  );
  options.signal?.throwIfAborted();
  return { ...(await runGeoStage(loaded, options)), warnings: [...warnings, ...loaded.warnings] };
}

/**
 * Places one point by the same rules. There are no neighbours, so near a coast the shore decides.
 *
 * @example
 * await locate({ lat: 26, lon: -90 }); // { state: "GULF", method: "ocean", reason: "In the Gulf of Mexico, ..." }
 */
export async function locate(
  point: Position,
  options: Omit<GeoOptions, "overrides"> & Pick<Control, "signal"> = {},
): Promise<Placement & { warnings?: string[] }> {
  if (typeof point?.lat !== "number" || typeof point.lon !== "number")
    throw new OptionError("A point needs a numeric lat and lon.");
  const { decisions, warnings } = await inferStates(
    [{ usaf: "", wban: "", name: "", lat: point.lat, lon: point.lon }],
    options,
  );
  const { usaf, wban, name, lat, lon, ...placement } = decisions[0]!;
  return warnings.length > 0 ? { ...placement, warnings } : placement;
}
