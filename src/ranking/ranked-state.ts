// The rows of a ranking, as the library returns them.

export interface MonthlyAverage {
  /** From 1 to 12. */
  month: number;
  average: number;
  readings: number;
  stations: number;
}

/** Amounts are rounded to six decimals. All but the counts are null for a state without a reading. */
export interface RankedState {
  /** Null for a state that cannot be ranked. The note says why. */
  rank: number | null;
  state: string;
  highestMonth: string | null;
  highest: number | null;
  lowestMonth: string | null;
  lowest: number | null;
  difference: number | null;
  /** Station-days averaged. */
  readings: number;
  stations: number;
  note: string;
  /** Walsh and Lawler's index: 0 when all months are alike, 1.83 when all rain falls in one. Needs twelve months. */
  seasonality: number | null;
  /** The 90% bootstrap interval of the difference. Needs five stations. */
  differenceLow: number | null;
  differenceHigh: number | null;
  /** How many years have readings. Null in a ranking that is only there for comparison. */
  years: number | null;
  /** The difference that a long record would show, with its 90% interval. Needs three years. */
  longRun: number | null;
  longRunLow: number | null;
  longRunHigh: number | null;
  /** The 90% interval of its rank by `longRun`. */
  rankLow: number | null;
  rankHigh: number | null;
  /** Its name for people, such as "Imperial, CA". */
  name: string;
  /** The mean distance from its land to the nearest working gauge. Null unless the method is "interpolated". */
  gaugeKm: number | null;
  months: MonthlyAverage[];
}

export interface YearlyAverage extends MonthlyAverage {
  state: string;
  year: number;
}

/**
 * The error of the interpolated method at gauges that were hidden in turn. Errors are in the unit of the ranking. The mean
 * of a region is nearer the truth than the value at one point.
 */
export interface Validation {
  /** How many gauges were hidden. */
  gauges: number;
  /** How many of their months were estimated. */
  months: number;
  /** The mean absolute error of one month of one year. */
  monthError: number;
  /** The same for a calendar month's average over the years. */
  averageError: number;
  /** The estimated total over the measured total. */
  ratio: number;
  /** The mean distance from a hidden gauge to the nearest working one. */
  nearestKm: number;
}
