// Which files a run puts in OUTPUT.
import type { AuditedStation, RankResult } from "../jobs/rank/types.js";
import { auditCsv, auditGeoJson } from "./audit-data.js";
import { auditText } from "./audit-text.js";
import { dailyCsv, gaugesCsv, monthlyCsv, rankingCsv, yearlyCsv } from "./ranking-csv.js";
import { rankingText } from "./ranking-text.js";
import { summaryJson } from "./summary-json.js";

/** Every name that a run may write, and how our file of that name begins. Another file by the same name is not ours. */
export const OUTPUT_FILES = {
  "ranking.txt": ["States by stability of rainfall", "Regions by stability of rainfall"],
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
  "daily.csv": "time,region,rainfall\n",
  "report.html": '<!doctype html>\n<html lang="en" data-generator="rainrank">',
} as const;

export type OutputName = keyof typeof OUTPUT_FILES;
export type Outputs = Partial<Record<OutputName, string>>;

export function stationOutputs(stations: readonly AuditedStation[]): Outputs {
  return { "audit.csv": auditCsv(stations), "audit.geojson": auditGeoJson(stations) };
}

export function rankOutputs(result: RankResult, withYearly = false): Outputs {
  const { ranking, audit, droppedGauges, daily } = result;
  return {
    "ranking.txt": rankingText(result),
    "ranking.csv": rankingCsv(ranking),
    "monthly.csv": monthlyCsv(ranking),
    "summary.json": summaryJson(result),
    ...(audit && { ...stationOutputs(audit.stations), "audit.txt": auditText(result, audit) }),
    ...(droppedGauges && { "gauges.csv": gaugesCsv(droppedGauges) }),
    ...(withYearly && { "yearly.csv": yearlyCsv(result.yearly!) }),
    ...(daily && { "daily.csv": dailyCsv(daily) }),
  };
}
