// How likely a correlation is by chance. docs/aggregate.md explains each allowance.
import jStat from "jstat";
import type { Resolution } from "../input/time/periods.js";
import { CYCLES, PERIODS_IN_YEAR, phaseOf } from "./adjust.js";
import { correlation } from "./statistics.js";

/** Autocorrelation is added up at least this far, and then for as long as it still matters. */
const LEAST_LAGS = 8;
const NEGLIGIBLE = 0.02;
const MOST_LAGS = 400;

/** The smallest p-value that is given. */
const LEAST_P = 1e-300;

/** How much autocorrelation widens the spread of a correlation (Bartlett's formula), with gaps left as gaps. */
function persistence(periods: Int32Array, x: Float64Array, y: Float64Array): number {
  const count = periods.length;
  let [factor, lastToMatter] = [1, 0];
  for (let lag = 1; lag <= Math.min(count / 4, MOST_LAGS); lag++) {
    let [ofX, ofY, pairs] = [0, 0, 0];
    for (let i = 0, j = 0; j < count; j++) {
      while (periods[i]! < periods[j]! - lag) i++;
      if (periods[i] !== periods[j]! - lag) continue;
      ofX += x[i]! * x[j]!;
      ofY += y[i]! * y[j]!;
      pairs++;
    }
    const term = pairs > 0 ? (2 * ofX * ofY * count) / pairs : 0;
    factor += term;
    // Taking out the trend makes the autocorrelation cross zero and come back, so one small term does not end it.
    if (Math.abs(term) >= NEGLIGIBLE) lastToMatter = lag;
    if (lag >= Math.max(LEAST_LAGS, 2 * lastToMatter)) break;
  }
  return Math.max(1, factor);
}

/** How much it widens the spread that both series vary more at the same times, such as in the wet season or by day. */
function sharedSpread(periods: Int32Array, x: Float64Array, y: Float64Array, cycle: number, steps: number): number {
  const sums = new Float64Array(3 * steps);
  for (let i = 0; i < periods.length; i++) {
    const at = 3 * Math.floor((phaseOf(periods[i]!, cycle) * steps) / cycle + 1e-9);
    sums[at]! += x[i]! ** 2;
    sums[at + 1]! += y[i]! ** 2;
    sums[at + 2]!++;
  }
  let factor = 0;
  for (let at = 0; at < sums.length; at += 3)
    if (sums[at + 2]! > 0) factor += (sums[at]! * sums[at + 1]! * periods.length) / sums[at + 2]!;
  return Math.max(1, factor);
}

/** Of a standardised series. */
function skewness(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]! * values[i]! * values[i]!;
  return sum * Math.sqrt(values.length);
}

/**
 * The two-sided chance of a t-value or, if it is greater, that of `z` standard deviations in a gamma distribution with
 * this skew. When both series are mostly zero, one coincidence gives a high correlation, and the t-test would trust it.
 */
export function tailChance(t: number, freedom: number, z: number, skew: number): number {
  const ofT = Number.isFinite(t) ? jStat.ibeta(freedom / (freedom + t * t), freedom / 2, 0.5) : 0;
  const shape = 4 / skew ** 2;
  const below = (deviations: number): number =>
    jStat.lowRegGamma(shape, Math.max(0, shape + deviations * Math.sqrt(shape)));
  if (!(shape < 10_000)) return Math.max(LEAST_P, ofT);
  const above = 1 - below(Math.abs(z));
  // Far out, that subtraction leaves only rounding error, and the first term of the tail's series is exact enough.
  const x = shape + Math.abs(z) * Math.sqrt(shape);
  const farAbove = Math.exp(shape * Math.log(x) - x - jStat.gammaln(shape)) / (x - shape + 1);
  return Math.min(1, Math.max(LEAST_P, ofT, (above > 1e-9 ? above : farAbove) + below(-Math.abs(z))));
}

/** The number of independent periods that two standardised series are worth, after `parameters` were fitted. */
export function effectiveSize(
  periods: Int32Array,
  x: Float64Array,
  y: Float64Array,
  parameters: number,
  resolution: Resolution,
): number {
  const [year, cycle] = [PERIODS_IN_YEAR[resolution], CYCLES[resolution].at(-1)];
  const isWorthIt = (steps: number): boolean => periods.length >= 8 * steps;
  const ofSeason = year > 12 && isWorthIt(12) ? sharedSpread(periods, x, y, year, 12) : 1;
  const ofCycle = cycle && isWorthIt(cycle) ? sharedSpread(periods, x, y, cycle, cycle) : 1;
  return (periods.length - parameters + 1) / (persistence(periods, x, y) * ofSeason * ofCycle);
}

/** For the correlation of two standardised series that are worth `size` independent periods. */
export function pValueOf(x: Float64Array, y: Float64Array, size: number): number {
  if (size < 3) return 1;
  const r = correlation(x, y);
  const skew = (skewness(x) * skewness(y)) / Math.sqrt(x.length);
  return tailChance(r * Math.sqrt((size - 2) / (1 - r * r)), size - 2, r * Math.sqrt(size - 1), skew);
}
