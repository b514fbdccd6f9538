// Sums without rounding error, by Shewchuk's method: the sum is held as a few doubles that do not overlap. Ordinary
// floating-point addition depends on its order, which would let the number of threads show in the last decimal.

export function addExactly(partials: number[], value: number): void {
  let x = value;
  let kept = 0;
  for (let i = 0; i < partials.length; i++) {
    const y = partials[i]!;
    const sum = x + y;
    const lost = Math.abs(x) < Math.abs(y) ? x - (sum - y) : y - (sum - x);
    if (lost !== 0) partials[kept++] = lost;
    x = sum;
  }
  partials[kept] = x;
  if (partials.length > kept + 1) partials.length = kept + 1;
}
