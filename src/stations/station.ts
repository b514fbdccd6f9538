/** A place on the globe, in decimal degrees. East and north are positive. */
export interface Position {
  lat: number;
  lon: number;
}

/** A longitude from -180 to 180, where it was written from 0 to 360. */
export function signedLon(lon: number): number {
  return lon > 180 && lon <= 360 ? lon - 360 : lon;
}

export const METRES_PER_FOOT = 0.3048;

/** A US station. */
export interface Station {
  /** Only its dataset knows what the id is made of. */
  id: string;
  name: string;
  /** NOAA's state tag. Undefined for an untagged station. */
  state?: string | undefined;
  lat?: number | undefined;
  lon?: number | undefined;
  elevationM?: number | undefined;
  /** Set where the list gives no country. */
  mayBeAbroad?: boolean | undefined;
}

/** One row of a station list. */
export interface ListedStation extends Station {
  /** The last day of record as written, which tells the newer of two rows. */
  end: string;
}

export interface StationList {
  /** In order of id. */
  us: Station[];
  /** The country of each other station, by id. It is empty where the list gives none. */
  foreign: Map<string, string>;
  /** Those other stations in full, where they were asked for. */
  abroad?: Station[] | undefined;
  /** The documents that it was read from, if they are plain tables of ids and positions. */
  plainFiles?: string[] | undefined;
}

/** The state that the user gives a station, by id. Undefined leaves the station without one. */
export type Overrides = ReadonlyMap<string, string | undefined>;

/** The two parts of a GSOD id, which the outputs and the library show. They are empty for other datasets. */
export interface IdParts {
  usaf: string;
  wban: string;
}

/** How a dataset writes its station ids. */
export interface IdFormat {
  /** The columns that hold an id in a table, and how to read their cells. */
  columns: readonly string[];
  parse(...cells: string[]): string | undefined;
  /** Reads an id that stands in one cell. */
  parseWhole(text: string): string | undefined;
  /** Absent where an id has no such parts. */
  split?(id: string): IdParts;
  /** A reading can take its state only from a station in the same group. */
  groupOf(id: string): string;
}

export function partsOf(id: string, format: IdFormat): IdParts {
  return format.split?.(id) ?? { usaf: "", wban: "" };
}

/** Where a station's readings go, or why they go nowhere. */
export type Match =
  | { state: string /** Set when the state is that of a related id. */; isBorrowed?: boolean }
  | { state?: undefined; outcome: "foreign" | "untagged" | "unknownStation" | "outsideRegions" };

/** Takes the states that inference adds, and returns the lookup from a reading's id to its state. */
export type Matcher = (inferred?: ReadonlyMap<string, string>) => (id: string) => Match;
