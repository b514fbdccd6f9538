// Recognises ghcnd-stations.txt, and the same as CSV.

import { parseMeasure } from "../../input/cells/numbers.js";
import { DELIMITERS, findColumns, isBlank, splitFields } from "../../input/text/fields.js";
import { type ListFormat, type ListLayout, splitAtDelimiter, splitAtPositions } from "../../stations/list-format.js";
import { quoted } from "../../wording.js";
import { homeOf, ID, parseId } from "./ids.js";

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

function layoutOf(header: string[], split: ListLayout["split"]): ListLayout {
  const columns = findColumns(header, ALIASES);
  return {
    header,
    columns,
    split,
    identify(fields) {
      const id = parseId(fields.field(columns.id!));
      if (id === undefined) return `${quoted(fields.field(columns.id!))} is not a GHCN station id`;
      return { id, ...homeOf(id) };
    },
  };
}

function delimitedLayout(header: string[], delimiter: string): ListLayout {
  return layoutOf(header, splitAtDelimiter(delimiter, header.length, findColumns(header, ALIASES).name));
}

function headerLayout(line: string): ListLayout | string | undefined {
  if (!/LAT/i.test(line)) return undefined;
  for (const delimiter of DELIMITERS) {
    const header = splitFields(line, delimiter);
    const { id, lat, lon, state } = findColumns(header, ALIASES);
    if (id === undefined || lat === undefined || lon === undefined) continue;
    return state === undefined
      ? "the station list has no STATE column. Use NOAA's ghcnd-stations.txt."
      : delimitedLayout(header, delimiter);
  }
  return undefined;
}

function rowLayout(line: string): ListLayout | undefined {
  if (IN_POSITION.test(line)) return layoutOf(NOAA_ORDER, splitAtPositions(STARTS));
  if (!STARTS_WITH_ID.test(line)) return undefined;
  for (const delimiter of DELIMITERS) {
    const fields = splitFields(line, delimiter);
    const isPlace = fields.slice(1, 4).every((field) => Math.abs(parseMeasure(field) ?? Number.NaN) < 10_000);
    if (fields.length >= 6 && isPlace && (isBlank(fields[4]!) || /^[A-Z]{2}$/.test(fields[4]!)))
      return delimitedLayout(NOAA_ORDER.slice(0, fields.length), delimiter);
  }
  return undefined;
}

export const GHCN_LISTS: ListFormat = {
  headerLayout,
  rowLayout,
  rowStart: STARTS_WITH_ID,
  anyId: new RegExp(String.raw`\b${ID}\b`),
  description: "GHCN-Daily's ghcnd-stations.txt",
};
