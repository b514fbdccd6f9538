// One station-day, packed in an integer. Of two reports for the same day, the larger integer is the one to keep.
//
//   bit 30         1 if the amount was measured
//   bits 7 to 29   the amount as reported
//   bits 3 to 6    the quality
//   bits 1 and 2   the dataset's own order among reports of one quality
//   bit 0          1 if two rows for the day disagreed
//
// 0 is a day without a row.

/** The unit of every amount is 0.002 mm, which divides both a hundredth of an inch and a tenth of a millimetre. */
export const UNITS_PER_INCH = 12_700;

/** From least to most trusted. From `hours6` on, the amount was measured, over that much of the day. */
export const Quality = { missing: 1, noReport: 2, hours6: 3, hours12: 4, hours18: 5, wholeDay: 6 } as const;

const MEASURED = 1 << 30;

export function packDay(amount: number, quality: number, order = 0): number {
  return withAmount((quality < Quality.hours6 ? 0 : MEASURED) | (quality << 3) | (order << 1), amount);
}

/** Adds the amount to a packed day that has none yet, if the day was measured. */
export function withAmount(day: number, amount: number): number {
  return day < MEASURED ? day : day | (amount << 7);
}

export function mergeDays(a: number, b: number): number {
  if (a === 0 || b === 0) return a | b;
  return Math.max(a, b) | ((a | b) & 1) | Number(a >> 1 !== b >> 1);
}

export function qualityOf(day: number): number {
  return (day >> 3) & 15;
}

/** Zero for a day that was not measured. */
export function amountOf(day: number): number {
  return (day >> 7) & 0x7fffff;
}

export function isMeasured(day: number): boolean {
  return day >= MEASURED;
}

/** 1 or 0, for loops that count without an `if`. */
export function measuredBit(day: number): number {
  return day >> 30;
}

export function isDisputed(day: number): boolean {
  return (day & 1) === 1;
}
