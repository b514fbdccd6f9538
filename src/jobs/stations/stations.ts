import { OptionError } from "../../errors.js";
import { placeStation } from "../../geo/decide.js";
import type { Placement } from "../../geo/place.js";
import type { Control } from "../../progress.js";
import type { IdParts, Position, Station } from "../../stations/station.js";
import { counted, sampled } from "../../wording.js";
import { checkOptions, checkValue, NUMBER, OBJECT, type Rule, type Rules, TEXT } from "../options/checks.js";
import {
  DEFAULTS,
  GEO_RULES,
  type GeoOptions,
  SCAN_RULES,
  type ScanOptions,
  TABLE_RULES,
  type TableOptions,
} from "../options/options.js";
import { readDescriptions } from "./descriptions.js";
import { type Inference, startGeoStage } from "./geo-stage.js";
import { checkOverrides, loadStations } from "./load.js";

/** A US station, as a caller gives it. */
export interface GivenStation extends IdParts, Omit<Station, "id"> {}

export interface StationOptions
  extends GeoOptions,
    Pick<ScanOptions, "strict" | "exclude" | "encoding">,
    Pick<TableOptions, "columns">,
    Pick<Control, "signal"> {}

const { strict, exclude, encoding, signal } = SCAN_RULES;
const STATION_RULES: Rules<StationOptions> = {
  ...GEO_RULES,
  columns: TABLE_RULES.columns,
  strict,
  exclude,
  encoding,
  signal,
};

const ID_PART: Rule = ["a string or a whole number", (value) => typeof value === "string" || Number.isInteger(value)];
const FIELD_RULES = { name: TEXT, state: TEXT, lat: NUMBER, lon: NUMBER, elevationM: NUMBER };

/** Null and NaN are how JSON and parseFloat say that a value is missing. */
function checkStation(station: GivenStation, index: number): Station {
  checkValue(`stations[${index}]`, station, OBJECT);
  checkValue(`stations[${index}].usaf`, station.usaf, ID_PART);
  checkValue(`stations[${index}].wban`, station.wban, ID_PART);
  const fields = Object.entries(FIELD_RULES).flatMap(([name, rule]) => {
    const value = station[name as keyof GivenStation];
    if (value === undefined || value === null || Number.isNaN(value)) return [];
    checkValue(`stations[${index}].${name}`, value, rule);
    return [[name, value]];
  });
  return { id: `${station.usaf}-${station.wban}`, name: "", ...Object.fromEntries(fields) };
}

export interface StationsResult extends Inference {
  warnings: string[];
  /** What was chosen in reading the boundaries. */
  notes: string[];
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
  stations: string | readonly GivenStation[],
  given?: StationOptions,
): Promise<StationsResult> {
  if (!Array.isArray(stations)) checkValue("stations", stations, ["a path or a list of stations", TEXT[1]]);
  const { options, warnings } = checkOptions(given, STATION_RULES);
  const loaded = await loadStations(
    typeof stations === "string" ? stations : Array.from(stations, checkStation),
    options,
  );
  options.signal?.throwIfAborted();
  const descriptions = loaded.hasList ? new Map() : await readDescriptions(stations as string, loaded.dataset, options);
  const inference = (await startGeoStage(loaded, options))(descriptions);
  const decided = new Set(inference.decisions.map(({ id }) => id));
  // Of NOAA's stations most are abroad, and nobody expects otherwise.
  const left =
    loaded.dataset.name === "table"
      ? [...loaded.list.foreign.keys(), ...descriptions.keys()].filter((id) => !decided.has(id))
      : [];
  if (left.length > 0)
    warnings.push(
      `Left out ${counted(left.length, "station")} without a position in the US (${sampled(left.sort(), 3)}).`,
    );
  return {
    ...inference,
    warnings: [...warnings, ...loaded.warnings, ...checkOverrides(loaded, options.overrides, descriptions.keys())],
    notes: loaded.notes,
  };
}

/**
 * Places one point by the same rules. There are no neighbours, so near a coast the shore decides.
 *
 * @example
 * await locate({ lat: 26, lon: -90 }); // { state: "GULF", method: "ocean", reason: "In the Gulf of Mexico, ..." }
 */
export async function locate(
  point: Position,
  given: Omit<GeoOptions, "overrides" | "territories"> & Pick<Control, "signal"> = {},
): Promise<Placement & { warnings?: string[] }> {
  if (typeof point?.lat !== "number" || typeof point.lon !== "number")
    throw new OptionError("A point needs a numeric lat and lon.");
  const { options, warnings } = checkOptions<StationOptions>(given, STATION_RULES);
  const loaded = await loadStations([], options);
  const atlas = await loaded.atlas();
  warnings.push(...loaded.warnings);
  options.signal?.throwIfAborted();
  const placement = placeStation(
    { name: "", lat: point.lat, lon: point.lon, mayBeAbroad: true },
    { atlas, maxDistanceKm: options.maxDistanceKm ?? DEFAULTS.maxDistanceKm, nearestTrusted: () => undefined },
  );
  return warnings.length > 0 ? { ...placement, warnings } : placement;
}
