/** A place on the globe, in decimal degrees. East and north are positive. */
export interface Position {
  lat: number;
  lon: number;
}

/** A US station. */
export interface Station {
  usaf: string;
  wban: string;
  name: string;
  /** NOAA's state tag. Undefined for an untagged station. */
  state?: string | undefined;
  lat?: number | undefined;
  lon?: number | undefined;
  elevationM?: number | undefined;
}

export interface IdentifiedStation extends Station {
  /** As 724050-13743. */
  id: string;
}

/** One row of a station list. */
export interface ListedStation extends IdentifiedStation {
  /** The last day of record as written, which tells the newer of two rows. */
  end: string;
}

export interface StationList {
  /** One entry for each USAF-WBAN pair listed with CTRY = US, in order of id. */
  us: IdentifiedStation[];
  /** The country of each other pair, by id. It is empty where the list gives none. */
  elsewhere: Map<string, string>;
}

/** The state that the user gives a station, by id. Undefined leaves the station without one. */
export type Overrides = ReadonlyMap<string, string | undefined>;

/** Stands for "no USAF number" in stations all over the country. */
export const PLACEHOLDER_USAF = "999999";

export function stationId({ usaf, wban }: Pick<Station, "usaf" | "wban">): string {
  return `${usaf}-${wban}`;
}

export function usafOf(id: string): string {
  return id.slice(0, id.indexOf("-"));
}

const STANDARD_ID = /^[A-Z\d]\d{5}-\d{5}$/;

/** The id of a USAF and a WBAN as written, with the leading zeros that a spreadsheet drops. Undefined if they are none. */
export function parseStationId(usaf: string, wban: string): string | undefined {
  const id = `${usaf}-${wban}`;
  if (STANDARD_ID.test(id)) return id;
  const match = /^(?:(\d{1,6})(?:\.0)?|([a-z]\d{1,5}))-(\d{0,5})(?:\.0)?$/i.exec(id);
  if (!match) return undefined;
  return `${match[1]?.padStart(6, "0") ?? match[2]!.toUpperCase()}-${(match[3] || "99999").padStart(5, "0")}`;
}
