// Recognises a station list from its first lines, and splits its rows.
import { DELIMITERS, findColumns, isBlank, rejoinName, splitFields } from "../input/fields.js";
import { parseMeasure } from "../input/numbers.js";
import { parseStationId } from "./station.js";

const ALIASES = {
  usaf: ["USAF", "USAFID", "STN"],
  wban: ["WBAN", "WBANID"],
  name: ["STATIONNAME", "NAME"],
  country: ["CTRY", "COUNTRY"],
  state: ["STATE", "ST"],
  lat: ["LAT", "LATITUDE"],
  lon: ["LON", "LONG", "LONGITUDE"],
  elevation: ["ELEVM", "ELEV1M", "ELEV", "ELEVATION", "ELEVATIONM"],
  end: ["END"],
} as const;

export type Column = keyof typeof ALIASES;
export type Columns = Partial<Record<Column, number>>;

const REQUIRED: readonly Column[] = ["usaf", "wban", "country", "state"];

/** NOAA's column orders, by the number of columns, for lists that lost their header. */
const HEADERLESS: Record<number, string> = {
  10: "USAF,WBAN,NAME,CTRY,ST,LAT,LON,ELEV,BEGIN,END",
  11: "USAF,WBAN,NAME,CTRY,ST,ICAO,LAT,LON,ELEV,BEGIN,END",
  12: "USAF,WBAN,NAME,CTRY,FIPS,ST,CALL,LAT,LON,ELEV,BEGIN,END",
};

export interface ListLayout {
  columns: Columns;
  header: string[];
  /** Undefined for fixed-width text. */
  delimiter: string | undefined;
  split(line: string): string[];
}

function delimited(header: string[], delimiter: string): ListLayout {
  const columns = findColumns(header, ALIASES);
  const split = (line: string): string[] => {
    const fields = splitFields(line, delimiter);
    rejoinName(fields, header.length, columns.name);
    return fields;
  };
  return { columns, header, delimiter, split };
}

function fixedWidth(line: string): ListLayout {
  const titles = [...line.matchAll(/STATION NAME|\S+/gi)];
  const header = titles.map(([title]) => title);
  const split = (row: string): string[] => titles.map(({ index }, i) => row.slice(index, titles[i + 1]?.index).trim());
  return { columns: findColumns(header, ALIASES), header, delimiter: undefined, split };
}

export function missingColumns({ columns }: ListLayout): string[] {
  return REQUIRED.filter((column) => columns[column] === undefined).map((column) => ALIASES[column][0]);
}

/** The layout that a line announces, if it is a header with USAF and WBAN. Other columns may still be missing. */
export function headerLayout(line: string): ListLayout | undefined {
  if (!/WBAN/i.test(line)) return undefined;
  const layouts = DELIMITERS.map((delimiter) => delimited(splitFields(line, delimiter), delimiter));
  if (/^USAF +WBAN /i.test(line)) layouts.push(fixedWidth(line));
  return layouts.find(({ columns }) => columns.usaf !== undefined && columns.wban !== undefined);
}

/** The layout of a line that is a row in one of NOAA's column orders. */
export function rowLayout(line: string): ListLayout | undefined {
  for (const delimiter of DELIMITERS) {
    const fields = splitFields(line, delimiter);
    const header = HEADERLESS[fields.length];
    if (!header || !fields[1] || !parseStationId(fields[0]!, fields[1])) continue;
    const layout = delimited(header.split(","), delimiter);
    const { country, state, lat, lon } = layout.columns;
    const isCode = (at: number): boolean => /^(?:[a-z]{2})?$/i.test(fields[at]!);
    const isNumber = (at: number): boolean => isBlank(fields[at]!) || parseMeasure(fields[at]!) !== undefined;
    const fits = isCode(country!) && isCode(state!) && isNumber(lat!) && isNumber(lon!);
    if (fits && /^(?:[\d/.-]{8,10})?$/.test(fields.at(-2)!)) return layout;
  }
  return undefined;
}
