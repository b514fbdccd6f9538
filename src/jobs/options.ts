// The options of the jobs, their defaults and their checks. The command line and the library share them.
import { OptionError } from "../errors.js";
import { DEFAULT_MAX_DISTANCE_KM } from "../geo/place.js";
import type { DateOrder } from "../input/dates.js";
import type { Control } from "../progress.js";

export const CHOICES = {
  method: ["standard", "monthly-total", "gauge"],
  missing: ["exclude", "zero"],
  per: ["day", "month"],
  units: ["in", "mm"],
  sort: ["difference", "seasonality"],
  engine: ["local", "spark"],
  resolution: ["hour", "day", "week", "month", "year"],
  dateOrder: ["mdy", "dmy"],
} as const;

export type Choice<Name extends keyof typeof CHOICES> = (typeof CHOICES)[Name][number];

export const DEFAULTS = {
  method: "standard",
  missing: "exclude",
  per: "day",
  units: "in",
  sort: "difference",
  engine: "local",
  resolution: "day",
  master: "local[*]",
  maxDistanceKm: DEFAULT_MAX_DISTANCE_KM,
  seed: 1,
} as const;

export const MOST_THREADS = 256;

export interface GeoOptions {
  /** The reach of the nearest-station and shore rules. 0 turns them off. Default 50. */
  maxDistanceKm?: number | undefined;
  /** The path of a GeoJSON file to use in place of the bundled states. */
  boundaries?: string | undefined;
  /** The path of a CSV of usaf,wban,state. An edited audit.csv will do. */
  overrides?: string | undefined;
}

export interface ScanOptions extends Control {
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

type Checked = { [Name in keyof typeof CHOICES]?: unknown } & Pick<GeoOptions, "maxDistanceKm"> &
  Omit<ScanOptions, keyof typeof CHOICES>;

/** Types do not bind a JavaScript caller, and a misspelt choice must not pass for the default. */
export function checkOptions(options: Checked): void {
  options.signal?.throwIfAborted();
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    if (value !== undefined && !(choices as readonly unknown[]).includes(value)) {
      throw new OptionError(`${name} must be one of ${choices.join(", ")}, not ${JSON.stringify(value)}.`);
    }
  }
  const { maxDistanceKm = 0, threads = 1, partBytes = 1 } = options;
  if (!(Number.isFinite(maxDistanceKm) && maxDistanceKm >= 0))
    throw new OptionError("maxDistanceKm must be a number, 0 or more.");
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw new OptionError(`threads must be a whole number from 1 to ${MOST_THREADS}.`);
  }
  if (!(Number.isInteger(partBytes) && partBytes >= 1))
    throw new OptionError("partBytes must be a whole number, 1 or more.");
  if (options.engine !== "spark" && (options.master !== undefined || Object.keys(options.conf ?? {}).length > 0)) {
    throw new OptionError("--master and --conf are settings for Spark. Add --engine spark.");
  }
}
