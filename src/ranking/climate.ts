// What goes into a ranking method, and what comes out.

import type Fraction from "fraction.js";
import type { DroppedMonths } from "../gauges/dropped.js";
import type { StationRecord } from "../recordings/records.js";
import type { Validation } from "./ranked-state.js";

/** The key of the stations that are in no region. Only the interpolated method gets any. */
export const NO_REGION = "";

/** Each state's stations, in order of id. */
export type RecordsByState = ReadonlyMap<string, readonly StationRecord[]>;

/** A mean of readings is an exact fraction, so that equal values tie and the sixth decimal is right. An estimate is a number. */
export type Inches = Fraction | number;

export interface MonthMean {
  inches: Inches;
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
  /** The mean distance from its land to the nearest working gauge, where rain is estimated. */
  gaugeKm?: number | undefined;
  /** What the reader should know about its months, or why it has none. */
  note?: string | undefined;
}

export interface DailyMean {
  date: string;
  state: string;
  inches: Inches;
}

export interface MethodResult {
  climates: StateClimate[];
  /** Whether the months are totals or daily means. */
  per: "day" | "month";
  daily(): DailyMean[];
  warnings?: string[];
  /** How many readings were used, where regions share them. */
  readings?: number;
  /** `scales` turns each month into the unit of the ranking. */
  validate?(scales: readonly number[]): Validation | undefined;
  dropped?(): DroppedMonths[];
}

/** A method that takes long tells `onShare` how much of its work is done. */
export type Method = (states: RecordsByState, onShare?: (share: number) => void) => MethodResult;
