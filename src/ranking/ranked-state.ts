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
  months: MonthlyAverage[];
}

export interface YearlyAverage extends MonthlyAverage {
  state: string;
  year: number;
}

/** A gauge, or some of its months, that the gauge method left out. */
export interface DroppedMonths {
  id: string;
  name: string;
  state: string;
  year: number;
  /** From 1 to 12. */
  months: number[];
  reason: string;
}
