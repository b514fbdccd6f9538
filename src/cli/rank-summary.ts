import { PLACEMENT_METHODS } from "../geo/place.js";
import type { Audit, RankResult } from "../jobs/rank/types.js";
import { countByMethod } from "../report/audit-text.js";
import { listedOutcomes } from "../report/phrases.js";
import { counted, grouped } from "../wording.js";

/** From this share of stations without a gauge on, their zeros visibly lower the averages. */
const NOTABLE_SHARE = 0.15;

function inferenceLine({ stations }: Audit): string {
  const counts = PLACEMENT_METHODS.flatMap((method) => {
    const count = countByMethod(stations, method);
    return count > 0 ? [`${grouped(count)} ${method}`] : [];
  });
  if (counts.length === 0) return "Every US station in the list has a state tag, so there was nothing to infer.";
  const doubtful = stations.filter(({ doubt }) => doubt).length;
  const doubts = doubtful > 0 ? ` audit.txt starts with the ${grouped(doubtful)} in doubt.` : "";
  const contributing = stations.filter(({ state, readings }) => state && readings).length;
  return `Audited ${counted(stations.length, "station")}: ${counts.join(", ")}. ${grouped(contributing)} of those placed had readings.${doubts}`;
}

/** The run's summary, a line at a time. */
export function rankSummary(result: RankResult): string[] {
  const { rowsRead, stations, audit, settings, runtimeSeconds } = result;
  const outcomes = listedOutcomes(result).map(({ phrase, count }) => `${grouped(count)} ${phrase}`);
  const lines = [`Read ${counted(rowsRead, "row")} in ${runtimeSeconds.toFixed(2)} s: ${outcomes.join(", ")}.`];
  if (audit) lines.push(inferenceLine(audit));
  else if (stations.untagged > 0) {
    lines.push(
      `${counted(stations.untagged, "untagged US station")} had readings. --infer-states would place them by their position.`,
    );
  }
  if (
    settings.method !== "gauge" &&
    !settings.requireGauge &&
    stations.withoutGauge >= stations.matched * NOTABLE_SHARE
  ) {
    const share = `${grouped(stations.withoutGauge)} of ${counted(stations.matched, "station")}`;
    lines.push(`${share} never measured rain, yet count as dry. --require-gauge or --method gauge leaves them out.`);
  }
  return lines;
}
