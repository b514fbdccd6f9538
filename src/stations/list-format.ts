// How a dataset describes its station lists to the list reader.
import type { Problem } from "../input/problem.js";
import type { Columns, KnownForm } from "../input/table/wanted.js";
import type { Row } from "../input/text/row.js";
import type { Station } from "./station.js";

export type ListColumn = "name" | "state" | "lat" | "lon" | "elevation" | "end";

export interface ListLayout extends Columns {
  at: Partial<Record<ListColumn, number>>;
  /** A row's id and country, with "US" for the US, or what is wrong with them. `state` stands in for an empty tag. */
  identify(row: Row): { id: string; country: string; state?: string | undefined } | string;
  /** Converts the whole list to degrees and metres, where it may be in other units. */
  rescale?(stations: readonly Station[]): void;
}

export interface ListFormat extends KnownForm {
  /** The layout that a header announces, what is wrong with the header, or undefined for any other line. */
  headerLayout(names: string[]): ListLayout | Problem | undefined;
  /** The layout of a row in a list without a header. */
  rowLayout(cells: string[]): ListLayout | undefined;
  /** Where the column names are too common to go by: what the start of a list must hold. */
  anyId?: RegExp;
  /** What to tell a user who gave no list. */
  description: string;
}

export function listLacks(column: string, noaaFile: string): Problem {
  return { kind: "noColumn", message: `the station list has no ${column} column`, remedy: `Use NOAA's ${noaaFile}.` };
}
