// How a dataset describes its station lists to the list reader.
import { otherContent, type Problem } from "../input/problem.js";
import type { ColumnRef } from "../input/table/columns.js";
import type { Columns, KnownForm, Wanted } from "../input/table/wanted.js";
import type { Row } from "../input/text/row.js";
import type { Station } from "./station.js";

export type ListColumn = "name" | "state" | "lat" | "lon" | "elevation" | "end";

export interface ListLayout extends Columns {
  at: Partial<Record<ListColumn, number | undefined>>;
  /**
   * A row's id and country, or what is wrong with them. The country is "US" for the US, and undefined where the position
   * must tell. `state` stands in for an empty tag.
   */
  identify(row: Row): { id: string; country: string | undefined; state?: string | undefined } | string;
  /** Converts the whole list to degrees and metres, where it may be in other units. */
  rescale?(stations: readonly Station[]): void;
}

/** One of NOAA's lists, with a column of states. */
export interface TaggedList extends KnownForm {
  /** The layout that a header announces, what is wrong with the header, or undefined for any other line. */
  headerLayout(names: string[]): ListLayout | Problem | undefined;
  /** The layout of a row in a list without a header. */
  rowLayout(cells: string[]): ListLayout | undefined;
}

/** The columns that the user has named for the recordings, by role. A list may use the same names. */
export type NamedColumns = Partial<Record<string, ColumnRef | undefined>>;

export interface ListFormat {
  tagged?: TaggedList;
  /** A table of ids and positions. It is read only where there is no tagged list. */
  plain(given?: NamedColumns): Wanted<ListLayout>;
  /** Where the column names are too common to go by: what the start of a list must hold. */
  anyId?: RegExp;
  /** What to tell a user who gave no list. */
  description: string;
}

export function listLacks(column: string, noaaFile: string): Problem {
  return { kind: "noColumn", message: `the station list has no ${column} column`, remedy: `Use NOAA's ${noaaFile}.` };
}

export const NO_LIST = otherContent("it is no station list");
