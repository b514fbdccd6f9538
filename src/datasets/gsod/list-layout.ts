// Recognises isd-history.csv and its older forms.

import { parseMeasure } from "../../input/cells/numbers.js";
import { DELIMITERS, findColumns, isBlank, splitFields } from "../../input/text/fields.js";
import { type ListFormat, type ListLayout, splitAtDelimiter, splitAtPositions } from "../../stations/list-format.js";
import { TERRITORIES } from "../../stations/states.js";
import { quoted } from "../../wording.js";
import { parseId, splitStation } from "./ids.js";
import { toDegreesAndMetres } from "./list-scale.js";

const ALIASES = {
  usaf: ["USAF", "USAFID", "STN"],
  wban: ["WBAN", "WBANID"],
  id: ["STNID", "STATIONID", "STATION", "ID"],
  name: ["STATIONNAME", "NAME"],
  country: ["CTRY", "COUNTRY"],
  fips: ["FIPS"],
  state: ["STATE", "ST"],
  lat: ["LAT", "LATITUDE"],
  lon: ["LON", "LONG", "LONGITUDE"],
  elevation: ["ELEVM", "ELEV1M", "ELEV", "ELEVATION", "ELEVATIONM"],
  end: ["END"],
} as const;

const REQUIRED = ["country", "state"] as const;

/** NOAA's column orders, by the number of columns, for lists that lost their header. */
const HEADERLESS: Record<number, string> = {
  10: "USAF,WBAN,NAME,CTRY,ST,LAT,LON,ELEV,BEGIN,END",
  11: "USAF,WBAN,NAME,CTRY,ST,ICAO,LAT,LON,ELEV,BEGIN,END",
  12: "USAF,WBAN,NAME,CTRY,FIPS,ST,CALL,LAT,LON,ELEV,BEGIN,END",
};

/** `cut` is a delimiter, or where each column of fixed-width text starts. */
function layoutOf(header: string[], cut: string | number[]): ListLayout | string | undefined {
  const columns = findColumns(header, ALIASES);
  const hasPair = columns.usaf !== undefined && columns.wban !== undefined;
  // Other lists have one column of ids too, but they do not call the country CTRY.
  if (!hasPair && (columns.id === undefined || !header.some((name) => /^CTRY$/i.test(name)))) {
    return columns.usaf !== undefined && columns.country !== undefined
      ? "the station list has no WBAN column. Use NOAA's isd-history.csv."
      : undefined;
  }
  const missing = REQUIRED.filter((column) => columns[column] === undefined).map((column) => ALIASES[column][0]);
  if (missing.length > 0) return `the station list has no ${missing.join(" or ")} column. Use NOAA's isd-history.csv.`;
  return {
    header,
    columns,
    split: typeof cut === "string" ? splitAtDelimiter(cut, header.length, columns.name) : splitAtPositions(cut),
    identify(fields) {
      const { usaf, wban } = hasPair
        ? { usaf: fields.field(columns.usaf!), wban: fields.field(columns.wban!) }
        : splitStation(fields.field(columns.id!));
      const id = parseId(usaf, isBlank(wban) ? "" : wban);
      if (id === undefined) return `${quoted(usaf)} and ${quoted(wban)} are not a USAF and a WBAN number`;
      const written = fields.field(columns.country!).toUpperCase();
      const country = written.length > 2 && /^(?:USA|UNITED STATES(?: OF AMERICA)?)$/.test(written) ? "US" : written;
      const fips = fields.field(columns.fips ?? fields.length);
      // The list of 2012 has the territories' letters in a column of their own.
      return { id, country: country !== "US" && fips in TERRITORIES ? fips : country };
    },
    rescale: (stations) => toDegreesAndMetres(stations, header[columns.elevation ?? -1] ?? ""),
  };
}

function headerLayout(line: string): ListLayout | string | undefined {
  if (!/WBAN|CTRY/i.test(line)) return undefined;
  const titles = /^USAF +WBAN /i.test(line) ? [...line.matchAll(/STATION NAME|\S+/gi)] : [];
  const starts = titles.map(({ index }) => index);
  const delimited = DELIMITERS.map((delimiter) => layoutOf(splitFields(line, delimiter), delimiter));
  return delimited.find(Boolean) ?? layoutOf(titles.map(String), starts);
}

function rowLayout(line: string): ListLayout | undefined {
  for (const delimiter of DELIMITERS) {
    const fields = splitFields(line, delimiter);
    const header = HEADERLESS[fields.length]?.split(",");
    if (!header || !fields[1] || !parseId(fields[0], fields[1])) continue;
    const field = (name: string): string => fields[header.indexOf(name)]!;
    const isCode = (name: string): boolean => /^(?:[a-z]{2})?$/i.test(field(name));
    const isNumber = (name: string): boolean => isBlank(field(name)) || parseMeasure(field(name)) !== undefined;
    const fits = isCode("CTRY") && isCode("ST") && isNumber("LAT") && isNumber("LON");
    if (fits && /^(?:[\d/.-]{8,10})?$/.test(field("BEGIN"))) return layoutOf(header, delimiter) as ListLayout;
  }
  return undefined;
}

export const GSOD_LISTS: ListFormat = {
  headerLayout,
  rowLayout,
  rowStart: /^"?\w?\d{5}\b/,
  description: "a CSV with the columns USAF, WBAN, CTRY and STATE, such as isd-history.csv",
};
