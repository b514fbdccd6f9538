import { PLACEMENT_METHODS } from "../geo/place.js";
import { isScreened } from "../jobs/rank/methods.js";
import type { Audit, RankResult, RankSettings } from "../jobs/rank/types.js";
import type { Validation } from "../ranking/ranked-state.js";
import { countByMethod } from "../report/audit-text.js";
import { listedOutcomes, unitPhrase } from "../report/phrases.js";
import { counted, grouped } from "../wording.js";

/** From this share of stations without a gauge on, their zeros visibly lower the averages. */
const NOTABLE_SHARE = 0.15;

function inferenceLine({ stations }: Audit): string {
  const counts = PLACEMENT_METHODS.flatMap((method) => {
    const count = countByMethod(stations, method);
    return count > 0 ? [`${grouped(count)} ${method}`] : [];
  });
  if (counts.length === 0) return "Every US station in the list has a state, so there was nothing to infer.";
  const doubtful = stations.filter(({ doubt }) => doubt).length;
  const doubts = doubtful > 0 ? ` audit.txt starts with the ${grouped(doubtful)} in doubt.` : "";
  const contributing = stations.filter(({ state, readings }) => state && readings).length;
  return `Audited ${counted(stations.length, "station")}: ${counts.join(", ")}. ${grouped(contributing)} of those placed had readings.${doubts}`;
}

function validationLine({ gauges, monthError, averageError, ratio }: Validation, settings: RankSettings): string {
  const [ofMonth, ofAverage] = [monthError, averageError].map((error) => error.toPrecision(2));
  const average = ofAverage === ofMonth ? "" : `, and by ${ofAverage} in a month's average over the years`;
  return `At ${counted(gauges, "gauge")} hidden in turn, the estimate was typically off by ${ofMonth} ${unitPhrase(settings)} in a single month${average}. It gave ${Math.round(100 * ratio)}% of their rain.`;
}

/** The run's summary, a line at a time. */
export function rankSummary(result: RankResult): string[] {
  const { rowsRead, stations, audit, settings, validation, runtimeSeconds } = result;
  const outcomes = listedOutcomes(result).map(({ phrase, count }) => `${grouped(count)} ${phrase}`);
  const lines = [`Read ${counted(rowsRead, "row")} in ${runtimeSeconds.toFixed(2)} s: ${outcomes.join(", ")}.`];
  if (validation) lines.push(validationLine(validation, settings));
  if (audit) lines.push(inferenceLine(audit));
  else if (stations.untagged > 0 && !result.placedByPosition && settings.regionKind !== "stations") {
    lines.push(
      `${counted(stations.untagged, "untagged US station")} had readings. --infer-states would place them by their position.`,
    );
  }
  if (
    !isScreened(settings.method) &&
    settings.regionKind !== "stations" &&
    !settings.requireGauge &&
    stations.withoutGauge >= stations.matched * NOTABLE_SHARE
  ) {
    const share = `${grouped(stations.withoutGauge)} of ${counted(stations.matched, "station")}`;
    lines.push(`${share} never measured rain, yet count as dry. --require-gauge or --method gauge leaves them out.`);
  }
  return lines;
}
