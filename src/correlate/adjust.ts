// Takes out of a series what the calendar explains: the hour, the weekday, the season and the trend.
import type { Resolution } from "../input/time/periods.js";
import { dot, standardise } from "./statistics.js";

/** Values in order of time, without the periods that have none. */
export interface Series {
  periods: Int32Array;
  values: Float64Array;
  /** The hours on the local clock, which a daily rhythm follows, where the periods are hours in UTC. */
  onClock?: Int32Array | undefined;
}

export interface Adjusted extends Series {
  /** How many numbers were fitted to it, the mean included. */
  parameters: number;
}

export const PERIODS_IN_YEAR: Readonly<Record<Resolution, number>> = {
  hour: 8765.82,
  day: 365.2425,
  week: 52.1775,
  month: 12,
  year: 1,
};

/** The repeating cycles of each resolution, the longest first. */
export const CYCLES: Readonly<Record<Resolution, readonly number[]>> = {
  hour: [168, 24],
  day: [7],
  week: [],
  month: [12],
  year: [],
};

/** With fewer values for each fitted number, the fit would take the signal too. */
const VALUES_PER_CYCLE_STEP = 3;
const VALUES_PER_KNOT = 8;

/** A line that bends this often follows the season. Where the season is fitted apart, the trend bends about yearly. */
const KNOTS_IN_YEAR = 8;
const SEASON_KNOTS = 12;
const LEAST_PERIODS_BETWEEN_KNOTS = 10;

/** The effects are fitted in turn, each to what the others leave. With gaps they overlap, so that is repeated. */
const ROUNDS = 3;

interface Effect {
  parameters: number;
  remove(values: Float64Array): void;
}

export function phaseOf(period: number, length: number): number {
  return period - length * Math.floor(period / length);
}

/** The mean of each step of a cycle. */
function cycleEffect(periods: Int32Array, length: number): Effect {
  const counts = new Float64Array(length);
  const steps = new Uint8Array(periods.length);
  for (let i = 0; i < periods.length; i++) steps[i] = phaseOf(periods[i]!, length);
  for (let i = 0; i < steps.length; i++) counts[steps[i]!]!++;
  return {
    parameters: counts.filter(Boolean).length - 1,
    remove(values) {
      const sums = new Float64Array(length);
      for (let i = 0; i < steps.length; i++) sums[steps[i]!]! += values[i]!;
      for (let i = 0; i < steps.length; i++) values[i]! -= sums[steps[i]!]! / counts[steps[i]!]!;
    },
  };
}

/** The least-squares line that bends at each whole position, from 0 to `pieces`. */
function bentLine(positions: Float64Array, pieces: number): Effect {
  // The normal equations have only three diagonals. The small start keeps a knot in a gap from dividing by zero.
  const diagonal = new Float64Array(pieces + 2).fill(1e-9);
  const beside = new Float64Array(pieces + 2);
  for (let i = 0; i < positions.length; i++) {
    const knot = positions[i]! | 0;
    const share = positions[i]! - knot;
    diagonal[knot]! += (1 - share) ** 2;
    diagonal[knot + 1]! += share ** 2;
    beside[knot]! += share * (1 - share);
  }
  const parameters = diagonal.filter((weight) => weight > 1e-6).length - 1;
  for (let knot = 1; knot < diagonal.length; knot++) diagonal[knot]! -= beside[knot - 1]! ** 2 / diagonal[knot - 1]!;
  return {
    parameters,
    remove(values) {
      const heights = new Float64Array(diagonal.length + 1);
      for (let i = 0; i < positions.length; i++) {
        const knot = positions[i]! | 0;
        const share = positions[i]! - knot;
        heights[knot]! += (1 - share) * values[i]!;
        heights[knot + 1]! += share * values[i]!;
      }
      for (let knot = 1; knot < diagonal.length; knot++)
        heights[knot]! -= (beside[knot - 1]! / diagonal[knot - 1]!) * heights[knot - 1]!;
      for (let knot = diagonal.length - 1; knot >= 0; knot--)
        heights[knot] = (heights[knot]! - beside[knot]! * heights[knot + 1]!) / diagonal[knot]!;
      for (let i = 0; i < positions.length; i++) {
        const knot = positions[i]! | 0;
        const share = positions[i]! - knot;
        values[i]! -= (1 - share) * heights[knot]! + share * heights[knot + 1]!;
      }
    },
  };
}

function positionsOf(periods: Int32Array, positionOf: (period: number) => number): Float64Array {
  const positions = new Float64Array(periods.length);
  for (let i = 0; i < periods.length; i++) positions[i] = positionOf(periods[i]!);
  return positions;
}

/** As many effects as the series' span and length allow. */
function effectsOf({ periods, onClock = periods }: Series, resolution: Resolution): Effect[] {
  const [count, first, year] = [periods.length, periods[0]!, PERIODS_IN_YEAR[resolution]];
  const span = periods.at(-1)! - first;
  const effects: Effect[] = [];
  const cycle = CYCLES[resolution].find(
    (length) => Math.min(count, span + 1) >= (length === 12 ? 2 : VALUES_PER_CYCLE_STEP) * length,
  );
  if (cycle) effects.push(cycleEffect(onClock, cycle));
  const fitsSeason = year > 12 && span >= 2 * year && count >= SEASON_KNOTS * VALUES_PER_KNOT;
  if (fitsSeason)
    effects.push(
      bentLine(
        positionsOf(periods, (period) => (phaseOf(period, year) / year) * SEASON_KNOTS),
        SEASON_KNOTS,
      ),
    );
  const between = Math.max(
    fitsSeason ? year : year / KNOTS_IN_YEAR,
    resolution === "week" ? 0 : LEAST_PERIODS_BETWEEN_KNOTS,
  );
  const pieces = Math.max(1, Math.min(Math.ceil(span / between), Math.floor(count / VALUES_PER_KNOT)));
  if (count >= VALUES_PER_KNOT)
    effects.push(
      bentLine(
        positionsOf(periods, (period) => ((period - first) / span) * pieces),
        pieces,
      ),
    );
  return effects;
}

/** Undefined if the series is constant, or the calendar explains all of it. */
export function adjust(series: Series, resolution: Resolution): Adjusted | undefined {
  const { periods, values } = series;
  const left = standardise(values);
  if (!left) return undefined;
  const effects = effectsOf(series, resolution);
  for (let round = 0; round < (effects.length > 1 ? ROUNDS : 1); round++)
    for (const effect of effects) effect.remove(left);
  const parameters = effects.reduce((sum, effect) => sum + effect.parameters, 1);
  return dot(left, left) < 1e-9 ? undefined : { periods, values: left, parameters };
}
