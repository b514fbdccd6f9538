// Recognises ghcnd-stations.txt and ghcnd-inventory.txt, and the same as tables.

import { isBlank } from "../../input/cells/empty.js";
import { parseMeasure } from "../../input/cells/numbers.js";
import type { Wanted } from "../../input/table/wanted.js";
import { findColumns } from "../../input/text/fields.js";
import type { ListFormat, ListLayout, NamedColumns } from "../../stations/list-format.js";
import { quoted } from "../../wording.js";
import { plainLayout } from "../table/list-layout.js";
import { homeOf, ID, knownId, parseId } from "./ids.js";

const ALIASES = {
  id: ["ID", "STATIONID", "STATION", "GHCNID", "GHCNDID"],
  lat: ["LATITUDE", "LAT"],
  lon: ["LONGITUDE", "LON", "LONG"],
  elevation: ["ELEVATION", "ELEV", "ELEVATIONM", "ELEVM"],
  state: ["STATE", "ST"],
  name: ["NAME", "STATIONNAME"],
} as const;

const NOAA_ORDER = ["ID", "LATITUDE", "LONGITUDE", "ELEVATION", "STATE", "NAME", "GSN", "HCN", "WMO"];
const STARTS = [0, 11, 20, 30, 37, 40, 71, 75, 79];
const IN_POSITION = new RegExp(String.raw`^${ID} [ \d.-]{7}\d [ \d.-]{8}\d [ \d.-]{5}\d [A-Z ]{2}(?: |$)`);
const STARTS_WITH_ID = new RegExp(`^"?(?:GHCND:)?${ID}`);

function layoutOf(names: string[]): ListLayout {
  const at = findColumns(names, ALIASES);
  return {
    names,
    at,
    freeText: at.name,
    identify(row) {
      const id = parseId(row.field(at.id!));
      if (id === undefined) return `${quoted(row.field(at.id!))} is not a GHCN station id`;
      return { id, ...homeOf(id) };
    },
  };
}

function headerLayout(names: string[]): ListLayout | undefined {
  const { id, lat, lon, state } = findColumns(names, ALIASES);
  return [id, lat, lon, state].includes(undefined) ? undefined : layoutOf(names);
}

function rowLayout(cells: string[]): ListLayout | undefined {
  if (cells.length < 6 || !STARTS_WITH_ID.test(cells[0]!)) return undefined;
  const isPlace = cells.slice(1, 4).every((cell) => Math.abs(parseMeasure(cell) ?? Number.NaN) < 10_000);
  if (!isPlace || !(isBlank(cells[4]!) || /^[A-Z]{2}$/.test(cells[4]!))) return undefined;
  return { ...layoutOf(NOAA_ORDER.slice(0, cells.length)), lacksHeader: true };
}

const INVENTORY_ORDER = ["ID", "LATITUDE", "LONGITUDE", "ELEMENT", "FIRSTYEAR", "LASTYEAR"];
const INVENTORY_STARTS = [0, 11, 20, 30, 35, 40];
const IN_INVENTORY = new RegExp(String.raw`^${ID} [ \d.-]{7}\d [ \d.-]{8}\d [A-Z]\S{3} \d{4} \d{4}`);
const INVENTORY_CELLS = new RegExp(String.raw`^${ID} [-\d.,]+ [-\d.,]+ [A-Z]\S{3} \d{4} \d{4}$`);

/** The inventory, or any table of GHCN's ids and positions. */
function plain(given?: NamedColumns): Wanted<ListLayout> {
  return {
    form: {
      rowStart: STARTS_WITH_ID,
      columnStarts: (line) => (IN_INVENTORY.test(line) ? INVENTORY_STARTS : undefined),
    },
    find(sample, first) {
      if (!INVENTORY_CELLS.test(sample.names.join(" ")))
        return plainLayout(sample, !first, { parse: knownId, homeOf }, given);
      return { ...layoutOf(INVENTORY_ORDER), lacksHeader: true };
    },
  };
}

export const GHCN_LISTS: ListFormat = {
  tagged: {
    headerLayout,
    rowLayout,
    columnStarts: (line) => (IN_POSITION.test(line) ? STARTS : undefined),
    rowStart: STARTS_WITH_ID,
  },
  plain,
  anyId: new RegExp(String.raw`\b${ID}\b`),
  description: "GHCN-Daily's ghcnd-stations.txt",
};
