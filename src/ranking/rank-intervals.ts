// The ranks that a state could have, from many draws of every state's value.

/** From 1, the smallest first. Of equal values the earlier comes first. */
function ranksOf(values: Float64Array): Int32Array {
  const sorted = values.slice().sort();
  const taken = new Int32Array(values.length);
  const ranks = new Int32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const first = countBelow(sorted, values[i]!);
    ranks[i] = first + ++taken[first]!;
  }
  return ranks;
}

/** d3's bisectLeft calls a comparator at each step, which is slow for a million searches. */
function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let size = sorted.length; size > 1; size -= size >> 1) {
    low += (size >> 1) * Number(sorted[low + (size >> 1)]! < value);
  }
  return low + Number(sorted[low]! < value);
}

/** The shortest run of ranks that holds `coverage` of the draws. Of several, the one that holds the most. */
function shortestInterval(sorted: Float64Array, coverage: number): [number, number] {
  const span = Math.round(coverage * sorted.length) - 1;
  const width = (i: number): number => sorted[i + span]! - sorted[i]!;
  const held = (i: number): number => countBelow(sorted, sorted[i + span]! + 1) - countBelow(sorted, sorted[i]!);
  let best = 0;
  for (let i = 1; i + span < sorted.length; i++) if ((width(i) - width(best) || held(best) - held(i)) < 0) best = i;
  return [sorted[best]!, sorted[best + span]!];
}

function valuesOf(draws: readonly Float64Array[], draw: number): Float64Array {
  const values = new Float64Array(draws.length);
  for (let state = 0; state < draws.length; state++) values[state] = draws[state]![draw]!;
  return values;
}

/** `draws` has an array for each state. A state's interval is stretched to include the rank of its estimate. */
export function rankIntervals(
  draws: readonly Float64Array[],
  estimates: readonly number[],
  coverage: number,
): { rankLow: number; rankHigh: number }[] {
  const drawnRanks = Array.from(draws[0]!, (_, draw) => ranksOf(valuesOf(draws, draw)));
  const own = new Int32Array(drawnRanks.length);
  return Array.from(ranksOf(Float64Array.from(estimates)), (rank, state) => {
    for (let draw = 0; draw < own.length; draw++) own[draw] = drawnRanks[draw]![state]!;
    const [low, high] = shortestInterval(new Float64Array(own.sort()), coverage);
    return { rankLow: Math.min(low, rank), rankHigh: Math.max(high, rank) };
  });
}
