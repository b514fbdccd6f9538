// Which files a run puts in OUTPUT.
import type { AuditedStation, RankResult } from "../jobs/rank/types.js";
import type { OutputName } from "../output/result-kind.js";
import { auditCsv, auditGeoJson } from "./audit-data.js";
import { auditText } from "./audit-text.js";
import { dailyCsv, gaugesCsv, monthlyCsv, rankingCsv, yearlyCsv } from "./ranking-csv.js";
import { rankingText } from "./ranking-text.js";
import { summaryJson } from "./summary-json.js";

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
