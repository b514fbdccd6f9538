// What goes into a ranking method, and what comes out.

import type Fraction from "fraction.js";
import type { MultiDay } from "../recordings/store.js";
import type { Station } from "../stations/station.js";
import type { DroppedMonths } from "./ranked-state.js";

export interface RecordedYear {
  year: number;
  /** Packed, see recordings/day.ts. */
  days: Int32Array;
  multiDay?: MultiDay[] | undefined;
}

/** Everything that one station recorded. */
export interface StationRecord {
  id: string;
  /** Absent when the id is in no list and got its state from a related id. */
  station: Station | undefined;
  /** In order. */
  years: RecordedYear[];
}

/** Each state's stations, in order of id. */
export type RecordsByState = ReadonlyMap<string, readonly StationRecord[]>;

export interface MonthMean {
  /** Exact, so that equal values tie and the sixth decimal is right. */
  inches: Fraction;
  readings: number;
  stations: number;
}

/**
 * One station's part in a state's months: 12 weighted sums, then 12 weights. Over all stations, the sums divided by the
 * weights give the monthly means, which is what lets the bootstrap resample stations without redoing the method.
 */
export type Contribution = Float64Array;

/** January to December. */
export type Months = (MonthMean | undefined)[];

export interface StateYear {
  year: number;
  months: Months;
}

export interface StateClimate {
  state: string;
  months: Months;
  /** The monthly means of each year alone, in order of year. */
  yearly(): StateYear[];
  stations: number;
  /** Whether any reading is a measured amount. */
  measured: boolean;
  contributions: Contribution[];
}

export interface DailyMean {
  date: string;
  state: string;
  inches: Fraction;
}

export interface MethodResult {
  climates: StateClimate[];
  /** Whether the months are totals or daily means. */
  per: "day" | "month";
  daily(): DailyMean[];
  warnings?: string[];
  dropped?(): DroppedMonths[];
}

/** A method that takes long tells `onShare` how much of its work is done. */
export type Method = (states: RecordsByState, onShare?: (share: number) => void) => MethodResult;
