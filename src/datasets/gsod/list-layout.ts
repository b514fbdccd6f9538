// Recognises isd-history.csv and its older forms.

import { isBlank } from "../../input/cells/empty.js";
import { parseMeasure } from "../../input/cells/numbers.js";
import type { Problem } from "../../input/problem.js";
import { findColumns } from "../../input/text/fields.js";
import { type ListFormat, type ListLayout, listLacks } from "../../stations/list-format.js";
import { TERRITORIES } from "../../stations/states.js";
import { quoted } from "../../wording.js";
import { plainList } from "../table/list-layout.js";
import { GSOD_IDS, parseId, splitStation } from "./ids.js";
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

function headerLayout(header: string[]): ListLayout | Problem | undefined {
  const columns = findColumns(header, ALIASES);
  const hasPair = columns.usaf !== undefined && columns.wban !== undefined;
  // Other lists have one column of ids too, but they do not call the country CTRY.
  if (!hasPair && (columns.id === undefined || !header.some((name) => /^CTRY$/i.test(name)))) {
    return columns.usaf !== undefined && columns.country !== undefined
      ? listLacks("WBAN", "isd-history.csv")
      : undefined;
  }
  const missing = REQUIRED.filter((column) => columns[column] === undefined).map((column) => ALIASES[column][0]);
  if (missing.length > 0) return listLacks(missing.join(" or "), "isd-history.csv");
  return {
    names: header,
    at: columns,
    freeText: columns.name,
    identify(row) {
      const { usaf, wban } = hasPair
        ? { usaf: row.field(columns.usaf!), wban: row.field(columns.wban!) }
        : splitStation(row.field(columns.id!));
      const id = parseId(usaf, isBlank(wban) ? "" : wban);
      if (id === undefined) return `${quoted(usaf)} and ${quoted(wban)} are not a USAF and a WBAN number`;
      const written = row.field(columns.country!).toUpperCase();
      const country = written.length > 2 && /^(?:USA|UNITED STATES(?: OF AMERICA)?)$/.test(written) ? "US" : written;
      const fips = row.field(columns.fips ?? row.length);
      // The list of 2012 has the territories' letters in a column of their own.
      return { id, country: country !== "US" && fips in TERRITORIES ? fips : country };
    },
    rescale: (stations) => toDegreesAndMetres(stations, header[columns.elevation ?? -1] ?? ""),
  };
}

function columnStarts(line: string): number[] | undefined {
  return /^USAF +WBAN /i.test(line) ? [...line.matchAll(/STATION NAME|\S+/gi)].map(({ index }) => index) : undefined;
}

function rowLayout(cells: string[]): ListLayout | undefined {
  const header = HEADERLESS[cells.length]?.split(",");
  if (!header || !cells[1] || !parseId(cells[0], cells[1])) return undefined;
  const cell = (name: string): string => cells[header.indexOf(name)]!;
  const isCode = (name: string): boolean => /^(?:[a-z]{2})?$/i.test(cell(name));
  const isNumber = (name: string): boolean => isBlank(cell(name)) || parseMeasure(cell(name)) !== undefined;
  const fits = isCode("CTRY") && isCode("ST") && isNumber("LAT") && isNumber("LON");
  if (!fits || !/^(?:[\d/.-]{8,10})?$/.test(cell("BEGIN"))) return undefined;
  return { ...(headerLayout(header) as ListLayout), lacksHeader: true };
}

export const GSOD_LISTS: ListFormat = {
  tagged: { headerLayout, rowLayout, columnStarts, rowStart: /^"?\w?\d{5}\b/ },
  // Shorter numbers are more likely another network's than GSOD's without their zeros.
  plain: plainList({ parse: (text) => (/^\w\d{5}[-_ ]?\d{5}$/.test(text) ? GSOD_IDS.parseWhole(text) : undefined) }),
  description: "GSOD's isd-history.csv",
};
