// The flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { ENCODING } from "../jobs/options/checks.js";
import { CHOICES, DEFAULTS, MOST_THREADS } from "../jobs/options/options.js";
import type { Io } from "./terminal.js";

/** The headings in the help that several commands share. */
export const COMMON = "Common options:";
export const OTHER = "Other options:";

export function choice(flags: string, description: string, name: keyof typeof CHOICES): Option {
  return new Option(flags, description).choices(CHOICES[name]).default(DEFAULTS[name as keyof typeof DEFAULTS]);
}

export function repeated(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

export function parseInteger(text: string): number {
  if (!/^\s*-?\d{1,15}\s*$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

/** 2006, 2006-2009, or a comma list of either. */
export function parseYears(text: string): number[] {
  const years = text.split(",").flatMap((part) => {
    const [, first, last = first] = /^(\d{4})(?:\s*[-\u2013]\s*(\d{4}))?$/.exec(part.trim()) ?? [];
    if (!first || Number(last) < Number(first))
      throw new InvalidArgumentError("Give a year, a range such as 2006-2009, or a comma list.");
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) => Number(first) + i);
  });
  return [...new Set(years)].sort((a, b) => a - b);
}

export function parseKm(text: string): number {
  if (!/^(?:\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError("Give a distance in kilometres, 0 or more.");
  return Number(text);
}

function parseThreads(text: string): number {
  const threads = parseInteger(text);
  if (threads < 1 || threads > MOST_THREADS) throw new InvalidArgumentError(`Give a number from 1 to ${MOST_THREADS}.`);
  return threads;
}

function parseSetting(text: string, previous: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError("Give a setting as KEY=VALUE.");
  return { ...previous, [key]: value! };
}

function parseEncoding(text: string): string {
  const [expected, holds] = ENCODING;
  if (!holds(text)) throw new InvalidArgumentError(`Give ${expected}.`);
  return text;
}

export function encodingFlag(): Option {
  const purpose = "the encoding of text files that are not UTF-8, such as shift_jis";
  return new Option("--encoding <name>", purpose).argParser(parseEncoding);
}

export interface GeoFlags {
  maxDistance: number;
  overrides?: string;
  boundaries?: string;
  territories?: boolean;
}

export function maxDistanceFlag(): Option {
  const reach = "how far a shore or a station may be to give its region; 0 turns that off";
  return new Option("--max-distance <km>", reach).argParser(parseKm).default(DEFAULTS.maxDistanceKm);
}

export function addPositionFlags(command: Command): Command {
  return command
    .optionsGroup("Positions:")
    .option("--lat <column>", "latitude, or y (default: found by its name)")
    .option("--lon <column>", "longitude, or x")
    .option("--point <column>", "both in one column: POINT (lon lat), (lat, lon) or [lon, lat]")
    .addOption(choice("--point-order <order>", "the order in --point, where the file does not settle it", "pointOrder"))
    .option("--crs <code>", "the positions' coordinate system, such as EPSG:2263 (default: WGS 84 degrees)");
}

export function byFlag(): Option {
  return new Option("--by <column>", "take the region from this column, such as a station or a borough");
}

export function addCellFlags(command: Command): Command {
  return command
    .option("--timezone <zone>", "convert epochs and times with an offset to this zone")
    .option("--na <value>", "a code for a missing value; may be repeated", repeated);
}

export function regionsFlag(description: string): Option {
  return new Option("--regions <regions>", description);
}

export function regionPropertyFlag(): Option {
  return new Option("--region-property <name>", "the property that names a region in a --regions file");
}

export function addGeoFlags(command: Command): Command {
  return command
    .option("--overrides <file>", "a CSV of station ids and their states, such as an edited audit.csv")
    .addOption(maxDistanceFlag())
    .option("--boundaries <file>", "polygons to use in place of the bundled states")
    .option("--territories", "count GSOD stations listed under a US territory's own country code");
}

export function addTableFlags(command: Command): Command {
  return addColumnsFlag(command.optionsGroup("Your own gauges:"))
    .addOption(choice("--input-units <units>", "the unit of their rain", "inputUnits"))
    .option("--na <value>", "their code for a missing value; may be repeated", repeated);
}

export function dateOrderFlag(): Option {
  return choice("--date-order <order>", "how to read 1/2/2022, where the file does not settle it", "dateOrder");
}

export function strictFlag(): Option {
  return new Option("--strict", "fail on the first malformed row");
}

export function noCacheFlag(): Option {
  return new Option(
    "--no-cache",
    "neither use nor keep what was read of large recordings (RAINRANK_CACHE names the folder)",
  );
}

/** The library's `cache` for a command, which uses it unless told not to. */
export function cacheOf(isWanted: unknown, { env }: Io): boolean | string {
  return Boolean(isWanted) && (env.RAINRANK_CACHE || true);
}

export function addScanFlags(command: Command, ...more: Option[]): Command {
  command.optionsGroup("Speed and Spark:");
  for (const option of more) command.addOption(option);
  return command
    .option("--threads <n>", "threads that read (default: the processors available, up to 8)", parseThreads)
    .addOption(choice("--engine <engine>", "where to run", "engine"))
    .option("--master <url>", `Spark's master (default: ${DEFAULTS.master})`)
    .option("--conf <key=value>", "a Spark setting; may be repeated", parseSetting)
    .optionsGroup(OTHER)
    .addOption(strictFlag())
    .addOption(dateOrderFlag());
}

export function addColumnsFlag(command: Command): Command {
  return command.option(
    "--columns <roles>",
    "which column is which, as in station=Site,date=Day,rain=Catch",
    (text: string, before?: string) => (before ? `${before},${text}` : text),
  );
}
