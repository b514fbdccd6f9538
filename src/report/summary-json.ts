import type { RankResult } from "../jobs/rank-types.js";

const FORMAT_VERSION = 1;

/** Holds no path, thread count or engine, so that equal input gives equal bytes but for the runtime. */
export function summaryJson({
  settings,
  years,
  rowsRead,
  rows,
  stations,
  ranking,
  runtimeSeconds,
}: RankResult): string {
  const summary = {
    formatVersion: FORMAT_VERSION,
    options: settings,
    years,
    rowsRead,
    rows,
    stations,
    ranking: ranking.map(({ months, ...state }) => state),
    runtimeSeconds,
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}
