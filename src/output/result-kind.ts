// Recognises a file that rainrank wrote, in any version. Versions only append columns, so a CSV is told by its first ones.
import { basename } from "node:path";
import { FUNCTION_NAMES } from "../aggregate/functions.js";
import { HEAD_BYTES } from "../input/files/chunks.js";
import { firstBytes } from "../input/files/walk.js";

/** Every name that a ranking may write, and how our file of that name begins. Another file by the same name is not ours. */
export const OUTPUT_FILES = {
  "ranking.txt": ["States", "Counties", "Places", "Stations", "Regions"].map(
    (what) => `${what} by stability of rainfall`,
  ),
  "ranking.csv": "rank,state,highest_month,",
  "monthly.csv": "state,month,average,",
  "summary.json": '{\n  "formatVersion"',
  "audit.csv": "usaf,wban,name,lat,lon,state,method,",
  /** Takes the place of audit.csv when that is the overrides file. */
  "audit.new.csv": "usaf,wban,name,lat,lon,state,method,",
  "audit.geojson": '{"type":"FeatureCollection","features":[\n',
  "audit.txt": ["State inference for ", "Regions for "],
  "gauges.csv": "usaf,wban,name,state,year,months,",
  "yearly.csv": "state,year,month,average,",
  "daily.csv": "time,region,rainfall,",
  "report.html": '<!doctype html>\n<html lang="en" data-generator="rainrank">',
} as const;

export type OutputName = keyof typeof OUTPUT_FILES;

/** The command that wrote a file. The files of `rainrank stations` count as those of "rank". */
export type ResultKind = "rank" | "enrich" | "aggregate" | "correlate";

/** The columns that enrich appends first, as `headerOf` gives them. Others may follow, and a name that was taken has an ending. */
export const ENRICH_COLUMNS = /,region(?:_added\d*)?,region_method(?:_added\d*)?,region_distance_km(?:_added\d*)?,/;

const HEADERS: readonly (readonly [ResultKind, RegExp])[] = [
  ["enrich", ENRICH_COLUMNS],
  ["aggregate", new RegExp(`^time,region,count,(?:${FUNCTION_NAMES.join("|")})_`)],
  ["correlate", /^region,x,y,lag,n,pearson,/],
];

const KEPT = /\.kept-\d+(?=\.\w+$)/;

/** The words of a CSV's first row, each followed by a comma. Delimiters, quotes and a byte order mark make no difference. */
export function headerOf(head: string): string {
  const row = /^(?:[^"\r\n]+|"[^"]*")*/.exec(head)![0];
  return `${row.replace(/^\ufeff?"?/, "")},`.replace(/\W+/g, ",");
}

/** Whether a file is one of a ranking's. A file by any other name is not opened. */
export function isRankResult(path: string): boolean {
  return Object.hasOwn(OUTPUT_FILES, basename(path).replace(KEPT, "")) && resultKind(path) === "rank";
}

/** Which command wrote a file, if any did. The file may have been edited, saved by a spreadsheet or moved aside since. */
export function resultKind(path: string): ResultKind | undefined {
  const [name, head] = [basename(path).replace(KEPT, ""), firstBytes(path, HEAD_BYTES)];
  const header = headerOf(head);
  const starts = Object.hasOwn(OUTPUT_FILES, name) ? [OUTPUT_FILES[name as OutputName]].flat() : [];
  if (starts.some((start) => (name.endsWith(".csv") ? header : head).startsWith(start))) return "rank";
  return HEADERS.find(([, pattern]) => pattern.test(header))?.[0];
}
