// Gauges of any network, with any ids. NOAA's files of GHCN-Daily may be among their tables.
import type { IdFormat } from "../../stations/station.js";
import type { Dataset } from "../dataset.js";
import { ghcn } from "../ghcn/dataset.js";
import { knownId } from "../ghcn/ids.js";
import { TABLE_LISTS } from "./list-layout.js";

function anyId(written = ""): string | undefined {
  return knownId(written) ?? (written || undefined);
}

const ANY_IDS: IdFormat = { columns: ["id"], parse: anyId, parseWhole: anyId, groupOf: (id) => id };

export const table: Dataset = {
  ...ghcn,
  name: "table",
  title: "a table of gauges",
  longTitle: "a table of gauges",
  ids: ANY_IDS,
  lists: TABLE_LISTS,
  // Without a stated hour, a date is taken as written.
  gauges: { ...ghcn.gauges, hourRead: (id, lon) => (knownId(id) ? ghcn.gauges.hourRead(id, lon) : 24) },
  terms: { ...ghcn.terms, bias: "It reads wet where observers report mostly when it rains." },
};
