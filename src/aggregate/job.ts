import type { Placing } from "../geo/locator.js";
import type { PointOrder } from "../input/cells/position.js";
import type { ColumnRef } from "../input/table/columns.js";
import type { Resolution } from "../input/time/periods.js";
import type { FunctionName } from "./functions.js";

export interface ValueSpec {
  function: FunctionName;
  column: ColumnRef;
}

/** Column names from a file of their own. A value equal to its column's default is not valid. */
export interface Header {
  names: string[];
  /** Empty where a column has none. */
  defaults: string[];
}

export interface EventSpace {
  /** Empty for the columns that each document shows. */
  position: ColumnRef[];
  placing: Placing;
  crs?: string | undefined;
  pointOrder?: PointOrder | undefined;
}

export interface EventsJob {
  /** Without it, each region has one group. */
  time?: ColumnRef | undefined;
  timeOfDay?: ColumnRef | undefined;
  space?: EventSpace | undefined;
  /** The column that names each row's region, in place of `space`. */
  by?: ColumnRef | undefined;
  timezone?: string | undefined;
  /** Codes for a missing value. */
  na?: readonly string[] | undefined;
  /** Without `values`, the order in which to count the columns, where the files differ in theirs. */
  order?: string[] | undefined;
  resolution: Resolution;
  header?: Header | undefined;
  /** Empty for the count of every column. */
  values: ValueSpec[];
}

export const NO_REGION = "unknown";
export const ALL_REGIONS = "all";
export const ALL_TIMES = "all";
