import type { RankResult } from "../jobs/rank/types.js";

const FORMAT_VERSION = 1;

/** Holds no path, thread count or engine, so that equal input gives equal bytes but for the runtime. */
export function summaryJson(result: RankResult): string {
  const { dataset, settings: options, years, rowsRead, rows, stations, runtimeSeconds } = result;
  const ranking = result.ranking.map(({ months, ...state }) => state);
  const summary = {
    formatVersion: FORMAT_VERSION,
    dataset,
    options,
    years,
    rowsRead,
    rows,
    stations,
    ranking,
    runtimeSeconds,
    validation: result.validation,
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}
