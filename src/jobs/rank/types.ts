import type { DatasetName } from "../../datasets/dataset.js";
import type { DroppedMonths } from "../../gauges/dropped.js";
import type { Contradiction } from "../../geo/infer.js";
import type { RegionKind } from "../../geo/region.js";
import type { RankedState, Validation, YearlyAverage } from "../../ranking/ranked-state.js";
import type { RowOutcomes } from "../../ranking/row-outcomes.js";
import type { IdParts, Station } from "../../stations/station.js";
import { listOf, oneOf, type Rules, SWITCH, WHOLE } from "../options/checks.js";
import {
  CACHE_RULES,
  type CacheOptions,
  CHOICES,
  type Choice,
  GEO_RULES,
  type GeoOptions,
  REGION_RULES,
  type RegionOptions,
  SCAN_RULES,
  type ScanOptions,
  TABLE_RULES,
  type TableOptions,
} from "../options/options.js";
import type { Decision } from "../stations/geo-stage.js";

export interface RankOptions extends GeoOptions, RegionOptions, ScanOptions, TableOptions, CacheOptions {
  /** Give untagged US stations a state, and return the audit. */
  inferStates?: boolean | undefined;
  /** Leave out station-years without any rain. */
  requireGauge?: boolean | undefined;
  /** Default "interpolated" for counties and points, and otherwise "standard" for GSOD and "gauge" for GHCN-Daily. */
  method?: Choice<"method"> | undefined;
  /** What a missing day counts as. Default "exclude". */
  missing?: Choice<"missing"> | undefined;
  /** Scale amounts that cover part of a day to 24 hours. Default true. */
  extrapolate?: boolean | undefined;
  /** Default "day". The monthly-total method is always per month. */
  per?: Choice<"per"> | undefined;
  units?: Choice<"units"> | undefined;
  /** Default: all. */
  years?: readonly number[] | undefined;
  sort?: Choice<"sort"> | undefined;
  /** Also return each state's mean for each date. */
  daily?: boolean | undefined;
  /** Also return each state's months for each year. */
  yearly?: boolean | undefined;
  /** Also return the stations of each state. */
  listStations?: boolean | undefined;
  /** Also return the rankings by the standard and the gauge method, unless regions of your own are interpolated. */
  compareMethods?: boolean | undefined;
}

export const RANK_RULES: Rules<RankOptions> = {
  ...GEO_RULES,
  ...SCAN_RULES,
  ...REGION_RULES,
  inferStates: SWITCH,
  requireGauge: SWITCH,
  method: oneOf(CHOICES.method),
  ...TABLE_RULES,
  ...CACHE_RULES,
  missing: oneOf(CHOICES.missing),
  extrapolate: SWITCH,
  per: oneOf(CHOICES.per),
  units: oneOf(CHOICES.units),
  years: listOf(WHOLE, 1),
  sort: oneOf(CHOICES.sort),
  daily: SWITCH,
  yearly: SWITCH,
  listStations: SWITCH,
  compareMethods: SWITCH,
};

/** The options that bear on the result, as they were in force. */
export interface RankSettings {
  method: Choice<"method">;
  missing: Choice<"missing">;
  extrapolate: boolean;
  per: Choice<"per">;
  units: Choice<"units">;
  years: number[] | null;
  sort: Choice<"sort">;
  inferStates: boolean;
  maxDistanceKm: number;
  /** How many stations the overrides file names. */
  overrides: number;
  customBoundaries: boolean;
  requireGauge: boolean;
  territories: boolean;
  /** Whether the user's regions are ranked in place of states. */
  customRegions: boolean;
  /** What those regions are. */
  regionKind?: RegionKind;
}

export interface AuditedStation extends Decision {
  /** Its station-days with a reading. Absent when no recordings were read. */
  readings?: number;
  /** Its days with rain. Absent likewise. */
  measured?: number;
}

export interface Audit {
  stations: AuditedStation[];
  contradictions: Contradiction[];
  /** The ranking from tags and overrides alone. Empty for the user's regions. */
  rankingWithout: RankedState[];
}

export interface DailyRainfall {
  /** As 2022-01-31. */
  time: string;
  region: string;
  rainfall: number;
}

/** A gauge, or some of its months, that the gauge method left out. */
export interface DroppedGauge extends IdParts, DroppedMonths {}

export interface MatchedStation extends Pick<Station, "id" | "name" | "lat" | "lon"> {
  state: string;
  /** Its days with a reading, before any method leaves some out. */
  readings: number;
}

export interface RankResult {
  dataset: DatasetName;
  settings: RankSettings;
  ranking: RankedState[];
  /** The years that have readings. */
  years: number[];
  rowsRead: number;
  rows: RowOutcomes;
  stations: {
    /** With rows, and a state. */
    matched: number;
    /** Those of them that never measured an amount. */
    withoutGauge: number;
    untagged: number;
    unknown: number;
  };
  /** The warning that stations without a gauge changed the order, if they did. */
  gaugeless?: string;
  /** Set when there was no list with states, so that positions placed the stations even without `inferStates`. */
  placedByPosition?: boolean;
  /** With `inferStates` or `regions`. */
  audit?: Audit;
  /** With the gauge and the interpolated method. */
  droppedGauges?: DroppedGauge[];
  /** With the interpolated method, unless no gauge has a neighbour. */
  validation?: Validation;
  daily?: DailyRainfall[];
  yearly?: YearlyAverage[];
  matchedStations?: MatchedStation[];
  comparison?: { standard: RankedState[]; gauge: RankedState[] };
  /** Those of the warnings that bear on how to read the ranking. */
  caveats: string[];
  warnings: string[];
  /** What was chosen where the input left a choice. */
  notes: string[];
  runtimeSeconds: number;
}
