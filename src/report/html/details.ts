// What the page's script gets for each state, to draw when it is chosen.

/** Twelve amounts as whole numbers, in the last decimal that is shown. Null for a month without readings. */
export type Curve = (number | null)[];

export interface StateDetails {
  name: string;
  summary: string;
  mean: Curve;
  years: [year: number, months: Curve][];
  /** An SVG path with a dot for each station. */
  dots: string;
  stationCount: number;
  /** Those with the most readings. */
  stations: [name: string, readings: number][];
}

export interface Details {
  decimals: number;
  states: [code: string, details: StateDetails][];
}
