// GSOD is in inches, but the R package GSODR writes millimetres. With only some of its columns, the amounts must tell.
import { parseMeasure } from "../../input/cells/numbers.js";
import type { AmountUnit } from "../../recordings/units.js";

type Counts = Record<string, number>;

/** Counts the wet days, and those whose amount is whole hundredths of an inch in millimetres, rounded as written. */
export function tallyAmount(counts: Counts, text: string): void {
  const value = parseMeasure(text) ?? 0;
  if (value <= 0 || value === 99.99) return;
  const converted = Math.round(value / 0.254) * 0.254;
  counts.wet = (counts.wet ?? 0) + 1;
  if (
    [1, 2, 3].some(
      (decimals) => Math.abs(converted - value) <= 0.5001 / 10 ** decimals && Number(value.toFixed(decimals)) === value,
    )
  ) {
    counts.converted = (counts.converted ?? 0) + 1;
    if (value > 2.5) counts.large = 1;
  }
}

export function settleUnit({ wet, converted, large }: Counts, given: AmountUnit | undefined): AmountUnit | undefined {
  return wet ? (given ?? (converted === wet && large ? "mm" : "in")) : undefined;
}
