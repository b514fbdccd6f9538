// The options of the jobs, their defaults and their checks. The command line and the library share them.
import type { GivenColumns } from "../../datasets/table/forms.js";
import { DEFAULT_MAX_DISTANCE_KM } from "../../geo/place.js";
import type { ColumnRef } from "../../input/table/columns.js";
import type { DateOrder } from "../../input/time/dates.js";
import type { Control } from "../../progress.js";
import { COLUMN, ENCODING, listOf, OBJECT, oneOf, type Rules, SWITCH, TEXT } from "./checks.js";

export const CHOICES = {
  method: ["standard", "monthly-total", "gauge", "interpolated"],
  missing: ["exclude", "zero"],
  per: ["day", "month"],
  units: ["in", "mm"],
  inputUnits: ["in", "mm", "tenths-mm"],
  dataset: ["gsod", "ghcn", "hcn"],
  sort: ["difference", "seasonality", "long-run"],
  engine: ["local", "spark"],
  resolution: ["hour", "day", "week", "month", "year"],
  dateOrder: ["mdy", "dmy"],
  pointOrder: ["lat-lon", "lon-lat"],
  absent: ["zero", "missing"],
} as const;

export type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

export const DEFAULTS = {
  dataset: "gsod",
  missing: "exclude",
  per: "day",
  units: "in",
  sort: "difference",
  engine: "local",
  resolution: "day",
  master: "local[*]",
  maxDistanceKm: DEFAULT_MAX_DISTANCE_KM,

  timeoutSeconds: 30,
} as const;

export const MOST_THREADS = 256;

export interface GeoOptions {
  /** The reach of the nearest-station and shore rules. 0 turns them off. Default 50. */
  maxDistanceKm?: number | undefined;
  /** The path of a file of polygons to use in place of the bundled states. */
  boundaries?: string | undefined;
  /** The path of a CSV of station ids and states. An edited audit.csv will do. */
  overrides?: string | undefined;
  /** Count the GSOD stations that are listed under a US territory's own country code. */
  territories?: boolean | undefined;
}

export interface RegionOptions {
  /** The path of a file of polygons or points, "states" or "counties". `rank` also takes "stations", for each gauge alone. */
  regions?: string | undefined;
  /** The property that names a region. */
  regionProperty?: string | undefined;
}

/** How aggregate and correlate read a table's cells. */
export interface CellOptions {
  /** The column that names each row's region, such as a station or a borough. */
  by?: ColumnRef | undefined;
  /** A zone such as "America/New_York", on whose clock to put epochs and times with an offset. */
  timezone?: string | undefined;
  /** Codes that stand for a missing value, such as -9999. */
  na?: readonly (string | number)[] | undefined;
}

/** How to read tables of gauges. */
export interface TableOptions extends Pick<CellOptions, "na"> {
  /** The columns, where their names are not the usual ones, as in `{ station: "Site", rain: "Catch" }` or "station=Site,rain=Catch". */
  columns?: GivenColumns | string | undefined;
  /** The unit of the tables that leave theirs open, or of all tables if none does. NOAA's own formats keep theirs. */
  inputUnits?: Choice<"inputUnits"> | undefined;
}

export interface CacheOptions {
  /** Keep what was read of large recordings, and use it in later runs: true for the usual folder, or a folder. Default false. */
  cache?: boolean | string | undefined;
}

export interface EncodingOptions {
  /** The encoding of text files, as a WHATWG label such as "shift_jis". A file that is UTF-8 stays so. */
  encoding?: string | undefined;
}

export interface ScanOptions extends Control, EncodingOptions {
  /** Fail on a malformed row instead of skipping it. */
  strict?: boolean | undefined;
  /** How to read dates such as 1/2/2022. By default each file settles it. */
  dateOrder?: DateOrder | undefined;
  /** Files and folders to pass over inside an input folder. */
  exclude?: readonly string[] | undefined;
  /** Default: the processors available, up to 8. */
  threads?: number | undefined;
  /** The size of the pieces into which a large plain file is cut. It never changes the result. */
  partBytes?: number | undefined;
  engine?: Choice<"engine"> | undefined;
  /** Spark's master URL. Default `local[*]`. */
  master?: string | undefined;
  /** Spark settings. */
  conf?: Readonly<Record<string, string>> | undefined;
}

export const CONTROL_RULES: Rules<Control> = {
  signal: ["an AbortSignal", (value) => typeof (value as AbortSignal).throwIfAborted === "function"],
  onProgress: ["a function", (value) => typeof value === "function"],
};

export const GEO_RULES: Rules<GeoOptions> = {
  maxDistanceKm: ["a number, 0 or more", (value) => Number.isFinite(value) && Number(value) >= 0],
  boundaries: TEXT,
  overrides: TEXT,
  territories: SWITCH,
};

export const REGION_RULES: Rules<RegionOptions> = { regions: TEXT, regionProperty: TEXT };

export const CELL_RULES: Rules<CellOptions> = {
  by: COLUMN,
  timezone: TEXT,
  na: listOf(["a string or a number", (value) => typeof value === "string" || typeof value === "number"]),
};

export const TABLE_RULES: Rules<TableOptions> = {
  columns: [
    "an object with a column's name or index for each role",
    (value) =>
      TEXT[1](value) ||
      (OBJECT[1](value) && Object.values(value as object).every((ref) => ref === undefined || COLUMN[1](ref))),
  ],
  na: CELL_RULES.na,
  inputUnits: oneOf(CHOICES.inputUnits),
};

export const CACHE_RULES: Rules<CacheOptions> = {
  cache: ["true, false or a folder", (value) => SWITCH[1](value) || TEXT[1](value)],
};

export const SCAN_RULES: Rules<ScanOptions> = {
  ...CONTROL_RULES,
  encoding: ENCODING,
  strict: SWITCH,
  dateOrder: oneOf(CHOICES.dateOrder),
  exclude: listOf(TEXT),
  threads: [
    `a whole number from 1 to ${MOST_THREADS}`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MOST_THREADS,
  ],
  partBytes: ["a whole number, 1 or more", (value) => Number.isInteger(value) && Number(value) >= 1],
  engine: oneOf(CHOICES.engine),
  master: TEXT,
  conf: OBJECT,
};
