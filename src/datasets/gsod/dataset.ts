// NOAA's Global Summary of the Day.

import type { Dataset } from "../dataset.js";
import { ALIASES } from "./columns.js";
import { LayoutDetector } from "./detect.js";
import { GSOD_IDS } from "./ids.js";
import { Kernel } from "./kernel.js";
import { GSOD_LISTS } from "./list-layout.js";
import { createMatcher } from "./match.js";
import { GsodReader } from "./reader.js";
import { settleUnit } from "./units.js";

const NO_FLAGS = "there is no PRCP_ATTRIBUTES column, so amounts without a flag count as measured over 24 hours.";

/** A day's amount is mostly that of the 24 hours up to 6 or 12 UTC. */
function hourRead(_: string, lon: number): number {
  return Math.max(1, Math.round(9 + lon / 15));
}

export const gsod: Dataset = {
  name: "gsod",
  title: "GSOD",
  longTitle: "Global Summary of the Day",
  ids: GSOD_IDS,
  lists: GSOD_LISTS,
  createMatcher,
  recognises: (head) => new LayoutDetector().recognises(head),
  createReader: (store, givenUnit) => new GsodReader(store, Kernel.create(), givenUnit),
  settleUnit,
  warningFor: ({ withFlag, withoutFlag }) => (withoutFlag && !withFlag ? NO_FLAGS : undefined),
  needsColumn: (key) => Object.values(ALIASES).some((names: readonly string[]) => names.includes(key)),
  defaultMethod: "standard",
  gauges: {
    leastCoverage: 0.8,
    leastDryDays: 0,
    skipsDryDays: false,
    isChecked: false,
    hourRead,
    changesByYear: false,
  },
  terms: {
    missing: "missing (99.99)",
    unmeasured: "only flags H and I, or missing",
    kept: "A measured amount was kept over H, I or missing, then the larger.",
    bias: "It takes a day without a report (flag I) as dry.",
  },
};
