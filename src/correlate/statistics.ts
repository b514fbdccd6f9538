/** Centred and scaled to length 1, so that a dot product is a correlation. Undefined for a constant series. */
export function standardise(values: Float64Array): Float64Array | undefined {
  let [largest, isConstant] = [0, true];
  for (let i = 0; i < values.length; i++) {
    largest = Math.max(largest, Math.abs(values[i]!));
    isConstant &&= values[i] === values[0];
  }
  if (isConstant) return undefined;
  let mean = 0;
  for (let i = 0; i < values.length; i++) mean += values[i]! / largest;
  mean /= values.length;
  const centred = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) centred[i] = values[i]! / largest - mean;
  const length = Math.sqrt(dot(centred, centred));
  for (let i = 0; i < values.length; i++) centred[i]! /= length;
  return length > 0 ? centred : undefined;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i]! * y[i]!;
  return sum;
}

/** Of two standardised series. */
export function correlation(x: Float64Array, y: Float64Array): number {
  return Math.max(-1, Math.min(1, dot(x, y)));
}

/** Ranks from 1. Ties share the mean of their ranks. */
function meanRanks(values: Float64Array): Float64Array {
  const sorted = values.slice().sort();
  const ranks = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    let start = 0;
    for (let end = sorted.length; start < end; ) {
      const middle = (start + end) >> 1;
      if (sorted[middle]! < value) start = middle + 1;
      else end = middle;
    }
    ranks[i] = start;
  }
  const ties = new Int32Array(values.length);
  for (let i = 0; i < ranks.length; i++) ties[ranks[i]!]!++;
  for (let i = 0; i < ranks.length; i++) ranks[i]! += (ties[ranks[i]!]! + 1) / 2;
  return ranks;
}

/** Of two series that are not constant. */
export function spearman(x: Float64Array, y: Float64Array): number {
  return correlation(standardise(meanRanks(x))!, standardise(meanRanks(y))!);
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
