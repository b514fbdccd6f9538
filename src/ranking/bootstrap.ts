import { quantileSorted } from "d3-array";
import { seededFill } from "../random.js";
import type { StateClimate } from "./climate.js";

const RESAMPLES = 200;
/** With fewer stations, there are too few different resamples for the ends of an interval to mean anything. */
const LEAST_STATIONS = 5;

/** The stations of one resample: where each starts in the table of contributions, and how often it was drawn. */
class Resample {
  readonly starts: Int32Array;
  readonly counts: Float64Array;
  size = 0;
  private readonly randoms: Float64Array;

  constructor(stations: number) {
    this.starts = new Int32Array(stations);
    this.counts = new Float64Array(stations);
    this.randoms = new Float64Array(stations);
  }

  redraw(fill: (numbers: Float64Array) => void): void {
    const { starts, counts, randoms } = this;
    fill(randoms);
    counts.fill(0);
    for (let i = 0; i < counts.length; i++) counts[(randoms[i]! * counts.length) | 0]!++;
    // Over a third of the stations are not drawn, and need no adding.
    let size = 0;
    for (let station = 0; station < counts.length; station++) {
      const count = counts[station]!;
      starts[size] = 24 * station;
      counts[size] = count;
      size += Number(count > 0);
    }
    this.size = size;
  }
}

function differenceOf({ starts, counts, size }: Resample, table: Float64Array, scales: Float64Array): number {
  let highest = Number.NEGATIVE_INFINITY;
  let lowest = Number.POSITIVE_INFINITY;
  // Two months share each pass over the stations.
  for (let month = 0; month < 12; month += 2) {
    let sum = 0;
    let weight = 0;
    let nextSum = 0;
    let nextWeight = 0;
    for (let i = 0; i < size; i++) {
      const at = starts[i]! + month;
      const count = counts[i]!;
      sum += count * table[at]!;
      nextSum += count * table[at + 1]!;
      weight += count * table[at + 12]!;
      nextWeight += count * table[at + 13]!;
    }
    // A month that no drawn station has gives NaN, which fails every comparison.
    const mean = (scales[month]! * sum) / weight;
    const next = (scales[month + 1]! * nextSum) / nextWeight;
    if (mean > highest) highest = mean;
    if (mean < lowest) lowest = mean;
    if (next > highest) highest = next;
    if (next < lowest) lowest = next;
  }
  return highest - lowest;
}

/** The middle 90% of the difference when a state's stations are drawn with replacement. `scales` converts each month. */
export function differenceInterval(
  { state, stations, contributions }: StateClimate,
  scales: Float64Array,
): [number, number] | undefined {
  if (stations < LEAST_STATIONS) return undefined;
  const fill = seededFill(state);
  const table = new Float64Array(24 * contributions.length);
  for (const [station, contribution] of contributions.entries()) table.set(contribution, 24 * station);
  const resample = new Resample(contributions.length);
  const differences = new Float64Array(RESAMPLES);
  for (let i = 0; i < RESAMPLES; i++) {
    resample.redraw(fill);
    differences[i] = differenceOf(resample, table, scales);
  }
  const sorted = Array.from(differences.sort());
  return [quantileSorted(sorted, 0.05)!, quantileSorted(sorted, 0.95)!];
}
