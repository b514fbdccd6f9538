import { quantileSorted } from "d3-array";
import { seededRandom } from "../random.js";
import type { Share, StateClimate } from "./climate.js";

const RESAMPLES = 200;
/** With fewer, there are too few different resamples for the ends of an interval to mean anything. */
const LEAST_STATIONS = 5;

/** Reused by every resample. */
const TOTAL = new Float64Array(24);

function resampledDifference(
  shares: readonly Share[],
  scales: readonly number[],
  random: () => number,
  draws: Int32Array,
): number {
  draws.fill(0);
  for (let i = 0; i < shares.length; i++) draws[Math.floor(random() * shares.length)]!++;
  const total = TOTAL.fill(0);
  for (let i = 0; i < shares.length; i++) {
    const times = draws[i]!;
    if (times === 0) continue;
    const share = shares[i]!;
    for (let at = 0; at < 24; at++) total[at]! += times * share[at]!;
  }
  let highest = Number.NEGATIVE_INFINITY;
  let lowest = Number.POSITIVE_INFINITY;
  for (let month = 0; month < 12; month++) {
    if (total[12 + month] === 0) continue;
    const mean = (scales[month]! * total[month]!) / total[12 + month]!;
    highest = Math.max(highest, mean);
    lowest = Math.min(lowest, mean);
  }
  return highest - lowest;
}

/** The middle 90% of the difference when a state's stations are drawn with replacement. `scales` converts each month. */
export function differenceInterval(
  { state, stations, shares }: StateClimate,
  scales: readonly number[],
): [number, number] | undefined {
  if (stations < LEAST_STATIONS) return undefined;
  const random = seededRandom(state);
  const draws = new Int32Array(shares.length);
  const differences = [
    ...new Float64Array(RESAMPLES).map(() => resampledDifference(shares, scales, random, draws)).sort(),
  ];
  return [quantileSorted(differences, 0.05)!, quantileSorted(differences, 0.95)!];
}
