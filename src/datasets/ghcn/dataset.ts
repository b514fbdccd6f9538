// NOAA's Global Historical Climatology Network, daily.

import { isProblem } from "../../input/problem.js";
import type { Dataset } from "../dataset.js";
import { opening, refusal } from "./detect.js";
import { GHCN_IDS } from "./ids.js";
import { GHCN_LISTS } from "./list-layout.js";
import { createMatcher } from "./match.js";
import { createReader } from "./reader.js";

/** Airports and automatic stations close their day at midnight. Observers read their gauges in the morning. */
function hourRead(id: string): number {
  return /^(?:..W|USS|USR)/.test(id) ? 24 : 7;
}

export const ghcn: Dataset = {
  name: "ghcn",
  title: "GHCN-Daily",
  longTitle: "Global Historical Climatology Network (GHCN-Daily)",
  ids: GHCN_IDS,
  lists: GHCN_LISTS,
  createMatcher,
  recognises: (head) => !isProblem(opening(head)),
  refusal,
  createReader,
  defaultMethod: "gauge",
  gauges: { leastCoverage: 0.9, leastDryDays: 300, skipsDryDays: true, isChecked: true, hourRead, changesByYear: true },
  terms: {
    missing: "missing",
    unmeasured: "every day is missing",
    kept: "A measured amount was kept over a missing one, then the larger.",
    bias: "It reads wet where volunteers report mostly when it rains.",
  },
};
