// The difference that a long record would show. In a few years, wettest minus driest month is mostly the noise of weather.
// docs/method.md explains the method and its limits.
import { mean, range, sum } from "d3-array";
import { seededFill } from "../random.js";
import { rankIntervals } from "./rank-intervals.js";

export interface ShortRecord {
  state: string;
  /** The twelve monthly means, as rain per day. */
  means: readonly number[];
  /** Each year's monthly means, with NaN for a missing month. */
  years: readonly (readonly number[])[];
}

export interface LongRun {
  estimate: number;
  low: number;
  high: number;
  rankLow: number;
  rankHigh: number;
}

export const LEAST_YEARS = 3;

/** Three whole years give 22 degrees of freedom for the noise. This allows a few months to be missing. */
const LEAST_FREEDOM = 16;

const DRAWS = 500;
/** Thousands of regions get fewer draws, which would otherwise take longer than the rest of their ranking. */
const [MANY_REGIONS, FEWER_DRAWS] = [2000, 200];
const COVERAGE = 0.9;

/** The Fourier basis of twelve months without the mean: eleven unit vectors. `cycles` is a wave's cycles in a year. */
const WAVES = range(1, 7)
  .flatMap((cycles) => (cycles < 6 ? [Math.cos, Math.sin] : [Math.cos]).map((wave) => ({ cycles, wave })))
  .map(({ cycles, wave }) => {
    const values = range(12).map((month) => wave((cycles * month * Math.PI) / 6));
    return { cycles, values: values.map((value) => value / Math.hypot(...values)) };
  });

/** Groups of waves that share one strength. Waves of four cycles and more are all weak, so they form one band. */
const BANDS = [1, 2, 3, 4].map((band) =>
  range(WAVES.length).filter((wave) => Math.min(WAVES[wave]!.cycles, 4) === band),
);

/** The possible strengths of a wave. A strength is the wave's variance divided by the variance of one year's noise. */
const STRENGTHS = range(28).map((step) => (0.008 * 1.5 ** step) ** 2);

/** States share their weather, so they are weaker evidence than their number suggests. More rounds would overfit. */
const ROUNDS = 5;

/** The prior counts this many extra states that favour no strength, so that every strength stays possible. */
const UNSEEN_STATES = 2;

interface Fit {
  state: string;
  level: number;
  /** The size of each wave. */
  sizes: Float64Array;
  /** The variance of a month from year to year. */
  noise: number;
  /** The effective number of years: the harmonic mean of the twelve months' counts. */
  years: number;
}

/** A year that is wet all through does not change the difference, so its own level is taken out. */
function squaredAnomalies(year: readonly number[], centres: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let month = 0; month < 12; month++) {
    if (Number.isNaN(year[month])) continue;
    total += year[month]! - centres[month]!;
    count++;
  }
  let squares = 0;
  for (let month = 0; month < 12; month++) {
    if (!Number.isNaN(year[month])) squares += (year[month]! - centres[month]! - total / count) ** 2;
  }
  return squares;
}

function fitOf({ state, means, years }: ShortRecord): Fit[] {
  const counts = new Float64Array(12);
  const totals = new Float64Array(12);
  for (const year of years) {
    for (let month = 0; month < 12; month++) {
      if (Number.isNaN(year[month])) continue;
      counts[month]!++;
      totals[month]! += year[month]!;
    }
  }
  if (years.length < LEAST_YEARS || counts.includes(0)) return [];
  const centres = totals.map((total, month) => total / counts[month]!);
  const squares = years.map((year) => squaredAnomalies(year, centres));
  const freedom = sum(counts) - 11 - years.length;
  if (freedom < LEAST_FREEDOM) return [];
  const sizes = Float64Array.from(WAVES, ({ values }) => sum(values, (value, month) => value * means[month]!));
  return [
    {
      state,
      level: mean(means)!,
      sizes,
      noise: sum(squares) / freedom,
      years: 1 / mean(counts, (count) => 1 / count)!,
    },
  ];
}

/** Sets `chances` to the likelihoods times `usual`, scaled to add up to 1. */
function weigh(chances: Float64Array, likelihoods: Float64Array, usual: Float64Array): void {
  let total = 0;
  for (let i = 0; i < chances.length; i++) total += likelihoods[i]! * usual[i]!;
  for (let i = 0; i < chances.length; i++) chances[i] = (likelihoods[i]! * usual[i]!) / total;
}

/** For each state, the chance of each strength of a band. Which strengths are usual is learnt from all the states. */
function chancesOf(fits: readonly Fit[], band: readonly number[]): Float64Array[] {
  const likelihoods = fits.map(({ sizes, noise, years }) => {
    // Where all years are alike there is no noise, and the strongest is certain.
    const power = Math.min(1e12, sum(band, (wave) => sizes[wave]! ** 2) / (noise || Number.MIN_VALUE));
    const logs = STRENGTHS.map(
      (strength) => -(band.length * Math.log(strength + 1 / years) + power / (strength + 1 / years)) / 2,
    );
    const most = Math.max(...logs);
    return new Float64Array(logs.map((log) => Math.exp(log - most)));
  });
  const chances = fits.map(() => new Float64Array(STRENGTHS.length));
  let usual = new Float64Array(STRENGTHS.length).fill(1);
  for (let round = 0; round < ROUNDS; round++) {
    const totals = new Float64Array(STRENGTHS.length);
    chances.forEach((own, state) => {
      weigh(own, likelihoods[state]!, usual);
      for (let i = 0; i < own.length; i++) totals[i]! += own[i]!;
    });
    usual = totals.map((total) => total + UNSEEN_STATES / STRENGTHS.length);
  }
  return chances;
}

/** For each month, the value of each wave. */
const WAVES_BY_MONTH = Float64Array.from(range(12).flatMap((month) => WAVES.map(({ values }) => values[month]!)));

/** A draw takes one random number for the strength of each band, and two for the size of each wave. */
const randoms = new Float64Array(DRAWS * (BANDS.length + 2 * WAVES.length));
const drawnSizes = new Float64Array(DRAWS * WAVES.length);

/** Fills `drawnSizes` with the waves of many climates that could have given the record. */
function drawSizes({ state, sizes, noise, years }: Fit, chances: readonly Float64Array[], count: number): void {
  seededFill(`long run ${state}`)(randoms.subarray(0, (randoms.length / DRAWS) * count));
  const kept = new Float64Array(STRENGTHS).map((strength) => (noise === 0 ? 1 : strength / (strength + 1 / years)));
  const spreads = kept.map((share) => Math.sqrt((share * noise) / years));
  for (let at = 0, next = 0; at < count * WAVES.length; ) {
    for (let band = 0; band < BANDS.length; band++) {
      const ofBand = chances[band]!;
      const waves = BANDS[band]!;
      let step = 0;
      for (let left = randoms[next++]! - ofBand[0]!; left > 0 && step < ofBand.length - 1; ) left -= ofBand[++step]!;
      for (let i = 0; i < waves.length; i++) {
        const normal = Math.sqrt(-2 * Math.log(1 - randoms[next++]!)) * Math.cos(2 * Math.PI * randoms[next++]!);
        drawnSizes[at++] = kept[step]! * sizes[waves[i]!]! + normal * spreads[step]!;
      }
    }
  }
}

/** The difference of each climate in `drawnSizes`. `scales` converts each month. */
function drawnDifferences(level: number, scales: readonly number[], count: number): Float64Array {
  const differences = new Float64Array(count);
  const waves = WAVES.length;
  for (let draw = 0; draw < count; draw++) {
    let highest = 0;
    let lowest = Number.POSITIVE_INFINITY;
    // Three months share each pass over the waves.
    for (let month = 0; month < 12; month += 3) {
      let first = level;
      let second = level;
      let third = level;
      for (let wave = 0, at = waves * month; wave < waves; wave++, at++) {
        const size = drawnSizes[waves * draw + wave]!;
        first += size * WAVES_BY_MONTH[at]!;
        second += size * WAVES_BY_MONTH[at + waves]!;
        third += size * WAVES_BY_MONTH[at + 2 * waves]!;
      }
      first *= scales[month]!;
      second *= scales[month + 1]!;
      third *= scales[month + 2]!;
      highest = Math.max(highest, first, second, third);
      lowest = Math.min(lowest, first, second, third);
    }
    differences[draw] = highest - Math.max(0, lowest);
  }
  return differences;
}

/** The long run of each state whose record is long enough. Only those states are ranked. */
export function longRuns(records: readonly ShortRecord[], scales: readonly number[]): Map<string, LongRun> {
  const fits = records.flatMap(fitOf);
  if (fits.length === 0) return new Map();
  const chances = BANDS.map((band) => chancesOf(fits, band));
  const count = fits.length > MANY_REGIONS ? FEWER_DRAWS : DRAWS;
  const draws = fits.map((fit, i) => {
    drawSizes(
      fit,
      chances.map((ofBand) => ofBand[i]!),
      count,
    );
    return drawnDifferences(fit.level, scales, count);
  });
  const estimates = draws.map((differences) => differences.reduce((total, value) => total + value) / count);
  const ranks = rankIntervals(draws, estimates, COVERAGE);
  const tail = Math.round((count * (1 - COVERAGE)) / 2);
  return new Map(
    fits.map(({ state }, i) => {
      const sorted = draws[i]!.sort();
      return [state, { estimate: estimates[i]!, low: sorted[tail]!, high: sorted[count - 1 - tail]!, ...ranks[i]! }];
    }),
  );
}
