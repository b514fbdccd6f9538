// The difference that a long record would show. In a few years, wettest minus driest month is mostly the noise of weather.
// docs/method.md explains the method and its limits.
import { bisectLeft, bisectRight, least, mean, range, sum } from "d3-array";
import { seededRandom } from "../random.js";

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
  sizes: number[];
  /** The variance of a month from year to year. */
  noise: number;
  /** The effective number of years: the harmonic mean of the twelve months' counts. */
  years: number;
}

function fitOf({ state, means, years }: ShortRecord): Fit[] {
  const ofMonth = range(12).map((month) => years.map((year) => year[month]!).filter((value) => !Number.isNaN(value)));
  if (years.length < LEAST_YEARS || ofMonth.some(({ length }) => length === 0)) return [];
  const centres = ofMonth.map((values) => mean(values)!);
  // A year that is wet all through does not change the difference, so its own level is taken out.
  const squares = years.map((year) => {
    const anomalies = year.map((value, month) => value - centres[month]!);
    const level = mean(anomalies)!;
    return sum(anomalies, (anomaly) => (anomaly - level) ** 2);
  });
  const freedom = sum(ofMonth, ({ length }) => length) - 11 - years.length;
  if (freedom < LEAST_FREEDOM) return [];
  const sizes = WAVES.map(({ values }) => sum(values, (value, month) => value * means[month]!));
  return [
    {
      state,
      level: mean(means)!,
      sizes,
      noise: sum(squares) / freedom,
      years: 1 / mean(ofMonth, ({ length }) => 1 / length)!,
    },
  ];
}

function normalised(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** For each state, the chance of each strength of a band. Which strengths are usual is learnt from all the states. */
function chancesOf(fits: readonly Fit[], band: readonly number[]): number[][] {
  const likelihoods = fits.map(({ sizes, noise, years }) => {
    // Where all years are alike there is no noise, and the strongest is certain.
    const power = Math.min(1e12, sum(band, (wave) => sizes[wave]! ** 2) / (noise || Number.MIN_VALUE));
    const logs = STRENGTHS.map(
      (strength) => -(band.length * Math.log(strength + 1 / years) + power / (strength + 1 / years)) / 2,
    );
    const most = Math.max(...logs);
    return logs.map((log) => Math.exp(log - most));
  });
  let chances = likelihoods.map(normalised);
  for (let round = 1; round < ROUNDS; round++) {
    const usual = STRENGTHS.map((_, i) => sum(chances, (own) => own[i]) + UNSEEN_STATES / STRENGTHS.length);
    chances = likelihoods.map((own) => normalised(own.map((likelihood, i) => likelihood * usual[i]!)));
  }
  return chances;
}

/** The differences of many climates that could have given the record. `scales` converts each month. */
function drawDifferences(
  { state, level, sizes, noise, years }: Fit,
  chances: readonly number[][],
  scales: readonly number[],
): Float64Array {
  const random = seededRandom(`long run ${state}`);
  const months = new Float64Array(12);
  const differences = new Float64Array(DRAWS);
  for (let draw = 0; draw < DRAWS; draw++) {
    months.fill(level);
    for (let band = 0; band < BANDS.length; band++) {
      let step = 0;
      for (let left = random() - chances[band]![0]!; left > 0 && step < STRENGTHS.length - 1; )
        left -= chances[band]![++step]!;
      const kept = noise === 0 ? 1 : STRENGTHS[step]! / (STRENGTHS[step]! + 1 / years);
      for (const wave of BANDS[band]!) {
        const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
        const size = kept * sizes[wave]! + normal * Math.sqrt((kept * noise) / years);
        const { values } = WAVES[wave]!;
        for (let month = 0; month < 12; month++) months[month]! += size * values[month]!;
      }
    }
    let highest = 0;
    let lowest = Number.POSITIVE_INFINITY;
    for (let month = 0; month < 12; month++) {
      const value = Math.max(0, months[month]!) * scales[month]!;
      highest = Math.max(highest, value);
      lowest = Math.min(lowest, value);
    }
    differences[draw] = highest - lowest;
  }
  return differences;
}

/** From 1, the smallest first. Of equal values the earlier comes first. */
function ranksOf(values: readonly number[]): number[] {
  const ranks = new Array<number>(values.length);
  const order = range(values.length).sort((a, b) => values[a]! - values[b]!);
  for (const [rank, index] of order.entries()) ranks[index] = rank + 1;
  return ranks;
}

/** The shortest run of ranks that holds 90% of the draws. Of several, the one that holds the most. */
function shortestInterval(sorted: Int32Array): [number, number] {
  const span = Math.round(COVERAGE * sorted.length) - 1;
  const runs = range(sorted.length - span).map((i): [number, number] => [sorted[i]!, sorted[i + span]!]);
  const held = ([low, high]: [number, number]): number => bisectRight(sorted, high) - bisectLeft(sorted, low);
  return least(runs, (a, b) => a[1] - a[0] - (b[1] - b[0]) || held(b) - held(a))!;
}

/** The long run of each state whose record is long enough. Only those states are ranked. */
export function longRuns(records: readonly ShortRecord[], scales: readonly number[]): Map<string, LongRun> {
  const fits = records.flatMap(fitOf);
  if (fits.length === 0) return new Map();
  const chances = BANDS.map((band) => chancesOf(fits, band));
  const draws = fits.map((fit, i) =>
    drawDifferences(
      fit,
      chances.map((ofBand) => ofBand[i]!),
      scales,
    ),
  );
  const drawnRanks = range(DRAWS).map((draw) => ranksOf(draws.map((differences) => differences[draw]!)));
  const estimates = draws.map((differences) => mean(differences)!);
  const ranks = ranksOf(estimates);
  const tail = Math.round((DRAWS * (1 - COVERAGE)) / 2);
  return new Map(
    fits.map(({ state }, i) => {
      const sorted = draws[i]!.sort();
      const [low, high] = shortestInterval(Int32Array.from(drawnRanks, (drawn) => drawn[i]!).sort());
      const bounds = { rankLow: Math.min(low, ranks[i]!), rankHigh: Math.max(high, ranks[i]!) };
      return [state, { estimate: estimates[i]!, low: sorted[tail]!, high: sorted[DRAWS - 1 - tail]!, ...bounds }];
    }),
  );
}
