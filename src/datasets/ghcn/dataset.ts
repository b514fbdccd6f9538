// NOAA's Global Historical Climatology Network, daily.
import { settleUnit } from "../../recordings/units.js";
import type { Dataset } from "../dataset.js";
import { opening, refusal } from "./detect.js";
import { GHCN_IDS } from "./ids.js";
import { GHCN_LISTS } from "./list-layout.js";
import { createMatcher } from "./match.js";
import { createReader } from "./reader.js";

export const ghcn: Dataset = {
  name: "ghcn",
  title: "GHCN-Daily",
  longTitle: "Global Historical Climatology Network (GHCN-Daily)",
  ids: GHCN_IDS,
  lists: GHCN_LISTS,
  createMatcher,
  recognises: (head) => typeof opening(head) === "object",
  refusal,
  createReader,
  settleUnit: (counts, given) => (counts.amounts ? (settleUnit(counts, given) ?? "open") : undefined),
  needsColumn: (key) =>
    /^(?:ID|STATION|DATE|YEARMONTHDAY|NAME|LAT|LON|ELE|DATAVALUE|VALUE|QFLAG|QUALITYFLAG|PRCP|MDPR|DAPR)/.test(key),
  defaultMethod: "gauge",
  gauges: { leastCoverage: 0.9, leastDryDays: 300, skipsDryDays: true, changesByYear: true },
  terms: {
    missing: "missing",
    unmeasured: "every day is missing",
    kept: "A measured amount was kept over a missing one, then the larger.",
    bias: "It reads wet where volunteers report mostly when it rains.",
  },
};
