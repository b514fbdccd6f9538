import { quantileSorted } from "d3-array";
import { seededRandom } from "../random.js";
import type { Contribution, StateClimate } from "./climate.js";

const RESAMPLES = 200;
/** With fewer stations, there are too few different resamples for the ends of an interval to mean anything. */
const LEAST_STATIONS = 5;

/** For each month, each station's sum and weight in turn, so that a resample reads them in order. */
function byMonth(contributions: readonly Contribution[]): Float64Array {
  const table = new Float64Array(24 * contributions.length);
  contributions.forEach((contribution, station) => {
    for (let month = 0; month < 12; month++) {
      const at = 2 * (month * contributions.length + station);
      table[at] = contribution[month]!;
      table[at + 1] = contribution[12 + month]!;
    }
  });
  return table;
}

/** `draws` counts how often each station was drawn. */
function resampledDifference(table: Float64Array, scales: Float64Array, draws: Float64Array): number {
  let highest = Number.NEGATIVE_INFINITY;
  let lowest = Number.POSITIVE_INFINITY;
  for (let month = 0, at = 0; month < 12; month++) {
    let sum = 0;
    let weight = 0;
    for (let station = 0; station < draws.length; station++, at += 2) {
      sum += draws[station]! * table[at]!;
      weight += draws[station]! * table[at + 1]!;
    }
    if (weight === 0) continue;
    const mean = (scales[month]! * sum) / weight;
    highest = Math.max(highest, mean);
    lowest = Math.min(lowest, mean);
  }
  return highest - lowest;
}

function redraw(draws: Float64Array, random: () => number): Float64Array {
  draws.fill(0);
  for (let i = 0; i < draws.length; i++) draws[Math.floor(random() * draws.length)]!++;
  return draws;
}

/** The middle 90% of the difference when a state's stations are drawn with replacement. `scales` converts each month. */
export function differenceInterval(
  { state, stations, contributions }: StateClimate,
  scales: Float64Array,
): [number, number] | undefined {
  if (stations < LEAST_STATIONS) return undefined;
  const random = seededRandom(state);
  const table = byMonth(contributions);
  const draws = new Float64Array(contributions.length);
  const resample = (): number => resampledDifference(table, scales, redraw(draws, random));
  const differences = [...new Float64Array(RESAMPLES).map(resample).sort()];
  return [quantileSorted(differences, 0.05)!, quantileSorted(differences, 0.95)!];
}
