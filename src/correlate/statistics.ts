import { shuffler } from "d3-array";

/** With all the shifts of a longer series, the test would take the square of its length. */
const MOST_SHIFTS = 1999;

/** Centred and scaled to length 1, so that a dot product is a correlation. Undefined for a constant series. */
export function standardise(values: Float64Array): Float64Array | undefined {
  if (values.every((value) => value === values[0])) return undefined;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scaled = values.map((value) => value / largest);
  const mean = scaled.reduce((sum, value) => sum + value, 0) / values.length;
  const length = Math.sqrt(scaled.reduce((sum, value) => sum + (value - mean) ** 2, 0));
  return length > 0 ? scaled.map((value) => (value - mean) / length) : undefined;
}

/** The correlation of two standardised series, with the second rotated by `shift` places. */
export function correlation(x: Float64Array, y: Float64Array, shift = 0): number {
  const split = x.length - shift;
  let sum = 0;
  for (let i = 0; i < split; i++) sum += x[i]! * y[i + shift]!;
  for (let i = split; i < x.length; i++) sum += x[i]! * y[i - split]!;
  return Math.max(-1, Math.min(1, sum));
}

/** Ranks from 1. Ties share the mean of their ranks. */
function meanRanks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const ranks = new Map<number, number>();
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    ranks.set(sorted[start]!, (start + end + 1) / 2);
  }
  return values.map((value) => ranks.get(value)!);
}

/** Of two series that are not constant. */
export function spearman(x: Float64Array, y: Float64Array): number {
  return correlation(standardise(meanRanks(x))!, standardise(meanRanks(y))!);
}

/**
 * How often the series correlate as strongly, in either direction, when one is rotated in time. Rotating keeps each
 * series' own autocorrelation, which shuffling would destroy. The unshifted case counts too, so the result is never 0.
 */
export function shiftPValue(x: Float64Array, y: Float64Array, random: () => number): number {
  const all = Array.from({ length: x.length - 1 }, (_, i) => i + 1);
  const shifts = all.length > MOST_SHIFTS ? shuffler(random)(all).slice(0, MOST_SHIFTS) : all;
  const observed = Math.abs(correlation(x, y)) - 1e-12;
  return (1 + shifts.filter((shift) => Math.abs(correlation(x, y, shift)) >= observed).length) / (1 + shifts.length);
}

/** Benjamini and Hochberg's adjusted p-values, in the order given. */
export function qValues(pValues: readonly number[]): number[] {
  const q = new Array<number>(pValues.length);
  let least = 1;
  [...pValues.keys()]
    .sort((a, b) => pValues[b]! - pValues[a]!)
    .forEach((index, fromTop) => {
      least = Math.min(least, (pValues[index]! * pValues.length) / (pValues.length - fromTop));
      q[index] = least;
    });
  return q;
}
