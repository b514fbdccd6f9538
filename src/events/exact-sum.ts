// Sums without rounding error, by Shewchuk's method: a sum is held as a few doubles, which add up to it exactly. Ordinary
// floating-point addition depends on its order, which would let the number of threads show in the last decimal.

/** What rounding took from `sum`, the floating-point sum of x and y. */
export function lostIn(sum: number, x: number, y: number): number {
  const ofY = sum - x;
  return x - (sum - ofY) + (y - ofY);
}

export function addExactly(partials: number[], value: number): void {
  let carried = value;
  let kept = 0;
  for (const partial of partials) {
    const sum = carried + partial;
    const lost = lostIn(sum, carried, partial);
    if (lost !== 0) partials[kept++] = lost;
    carried = sum;
  }
  partials.splice(kept, partials.length, carried);
}
