// Learns when a gauge is read, from how its readings follow the calendar days of the gauges around it.

export const MIDNIGHT = 24;
export const MORNING = 7;
/** A morning reading that the observer enters under the day before. */
export const NEXT_MORNING = MIDNIGHT + MORNING;
const AFTERNOON = 17;

/** With fewer wet days, a year cannot tell one hour from another. */
const LEAST_WET_DAYS = 15;
/** Neighbours that correlate less see other weather. */
const LEAST_FIT = 0.3;
/** Another hour must correlate better by this, divided by the root of the number of wet days. */
const CLEARLY_BETTER = 0.15;

/**
 * The sums for a correlation. x is the reading. a, b and c are the reference on the day before, the day and the day after.
 * All are square roots, so that one storm does not decide.
 */
type Sums = Record<
  "count" | "wet" | "x" | "xx" | "a" | "b" | "c" | "aa" | "bb" | "cc" | "ab" | "bc" | "xa" | "xb" | "xc",
  number
>;

function sumsOf(readings: Float32Array, reference: Float32Array): Sums {
  const sums = {
    count: 0,
    wet: 0,
    x: 0,
    xx: 0,
    a: 0,
    b: 0,
    c: 0,
    aa: 0,
    bb: 0,
    cc: 0,
    ab: 0,
    bc: 0,
    xa: 0,
    xb: 0,
    xc: 0,
  };
  let a = Math.sqrt(reference[0]!);
  let b = Math.sqrt(reference[1]!);
  for (let i = 1; i + 1 < readings.length; i++) {
    const c = Math.sqrt(reference[i + 1]!);
    const x = Math.sqrt(readings[i]!);
    if (!Number.isNaN(x + a + b + c)) {
      sums.count++;
      sums.wet += Number(x > 0);
      sums.x += x;
      sums.xx += x * x;
      sums.a += a;
      sums.b += b;
      sums.c += c;
      sums.aa += a * a;
      sums.bb += b * b;
      sums.cc += c * c;
      sums.ab += a * b;
      sums.bc += b * c;
      sums.xa += x * a;
      sums.xb += x * b;
      sums.xc += x * c;
    }
    a = b;
    b = c;
  }
  return sums;
}

/** The hour whose readings best match the reference. It is the `expected` hour unless another fits clearly better. */
export function learntHour(readings: Float32Array, reference: Float32Array, expected: number): number {
  const { count, wet, x, xx, a, b, c, aa, bb, cc, ab, bc, xa, xb, xc } = sumsOf(readings, reference);
  if (wet < LEAST_WET_DAYS) return expected;

  /** The correlation of the readings with what a gauge would have caught at this hour. */
  const fit = (hour: number): number => {
    const [p, q, r] = hour > MIDNIGHT ? [0, 48 - hour, hour - 24] : [24 - hour, hour, 0];
    const y = p * a + q * b + r * c;
    const yy = p * p * aa + q * q * bb + r * r * cc + 2 * p * q * ab + 2 * q * r * bc;
    return (p * xa + q * xb + r * xc - (x * y) / count) / Math.sqrt((xx - (x * x) / count) * (yy - (y * y) / count));
  };
  let [best, bestFit] = [expected, Math.max(LEAST_FIT, fit(expected) + CLEARLY_BETTER / Math.sqrt(wet))];
  for (const hour of [MORNING, AFTERNOON, MIDNIGHT, NEXT_MORNING])
    if (fit(hour) > bestFit) [best, bestFit] = [hour, fit(hour)];
  return best;
}
