// Ordinary kriging: the weights with the least expected error. A near gauge counts more than a far one, and gauges that
// stand together share one gauge's weight.
import { earthRadius } from "@turf/turf";
import type { Vector } from "../geo/point-tree.js";

/** How many gauges make an estimate. */
export const MOST_GAUGES = 8;

/** What two gauges on one spot differ by, as if they stood about 3 km apart. */
const GAUGE_ERROR = 2;

const KM_PER_RADIUS = earthRadius / 1000;

/** In a straight line, which within reach is as good as along the ground. */
export function kmBetween(a: Vector, b: Vector): number {
  return kmOf(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

function kmOf(x: number, y: number, z: number): number {
  return KM_PER_RADIUS * Math.sqrt(x * x + y * y + z * z);
}

/** The expected squared difference in rain grows as the distance to the power 3/4. Its scale does not change the weights. */
function variogram(km: number): number {
  return Math.sqrt(km * Math.sqrt(km));
}

/**
 * The weights of a list of gauges at a place. They are proportional to the solution of `E w = 1`, where E is the covariance
 * of the gauges' errors as estimates of the place. E is held as its Cholesky factor, which grows by a row for each gauge.
 * So a list that starts as the last one did needs only its later rows.
 */
export class Kriging {
  readonly weights = new Float64Array(MOST_GAUGES);
  /** From the place to the first gauge. */
  firstKm = Number.NaN;
  private readonly vectors = new Float64Array(3 * MOST_GAUGES);
  private readonly toPlace = new Float64Array(MOST_GAUGES);
  /** On its diagonal are the reciprocals, which spares the divisions. */
  private readonly factor = new Float64Array(MOST_GAUGES * MOST_GAUGES);
  /** The solution of `factor x = 1`. */
  private readonly halfway = new Float64Array(MOST_GAUGES);

  /** Puts the gauge whose vector starts at `from[at]` at index `i` of the list. All later gauges must then be put again. */
  put(i: number, from: Float64Array, at: number, place: Vector): void {
    const { factor, vectors, toPlace, halfway } = this;
    const row = i * MOST_GAUGES;
    const x = from[at]!;
    const y = from[at + 1]!;
    const z = from[at + 2]!;
    const km = kmOf(x - place[0], y - place[1], z - place[2]);
    if (i === 0) this.firstKm = km;
    const own = variogram(km);
    let variance = 2 * own + GAUGE_ERROR;
    let rest = 1;
    for (let j = 0; j < i; j++) {
      const apart = variogram(kmOf(x - vectors[3 * j]!, y - vectors[3 * j + 1]!, z - vectors[3 * j + 2]!));
      factor[row + j] = own + toPlace[j]! - apart;
    }
    for (let j = 0; j < i; j++) {
      let shared = factor[row + j]!;
      for (let k = 0; k < j; k++) shared -= factor[row + k]! * factor[j * MOST_GAUGES + k]!;
      shared *= factor[j * MOST_GAUGES + j]!;
      factor[row + j] = shared;
      variance -= shared * shared;
      rest -= shared * halfway[j]!;
    }
    vectors[3 * i] = x;
    vectors[3 * i + 1] = y;
    vectors[3 * i + 2] = z;
    toPlace[i] = own;
    factor[row + i] = 1 / Math.sqrt(variance);
    halfway[i] = rest * factor[row + i]!;
  }

  /** Sets `weights` for the first `count` gauges. A negative weight could give negative rain, so it becomes 0. */
  solve(count: number): void {
    const { factor, weights, halfway } = this;
    let total = 0;
    for (let i = count - 1; i >= 0; i--) {
      let weight = halfway[i]!;
      for (let j = i + 1; j < count; j++) weight -= factor[j * MOST_GAUGES + i]! * weights[j]!;
      weights[i] = weight * factor[i * MOST_GAUGES + i]!;
      total += Math.max(0, weights[i]!);
    }
    for (let i = 0; i < count; i++) weights[i] = Math.max(0, weights[i]!) / total;
  }
}
