// Sums without rounding error, by Shewchuk's method: a sum is held as a few doubles, which add up to it exactly. Ordinary
// floating-point addition depends on its order, so the number of threads could change the last decimal.

/** The exact x + y minus `sum`, their floating-point sum. */
export function roundingError(sum: number, x: number, y: number): number {
  const ofY = sum - x;
  return x - (sum - ofY) + (y - ofY);
}

export function addExactly(partials: number[], value: number): void {
  let carried = value;
  let kept = 0;
  for (const partial of partials) {
    const sum = carried + partial;
    const lost = roundingError(sum, carried, partial);
    if (lost !== 0) partials[kept++] = lost;
    carried = sum;
  }
  partials.splice(kept, partials.length, carried);
}
