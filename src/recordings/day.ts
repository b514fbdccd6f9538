// One station-day, packed in an integer so that of two reports for a day the one to keep is simply the larger.
//
//   bit 19 and up   1 if the amount was measured
//   bits 5 to 18    the amount as reported, in hundredths of an inch
//   bits 1 to 4     the flag
//   bit 0           1 if two rows for the day disagreed
//
// 0 is a day without a row.

/** GSOD's precipitation flags, from least to most trusted. */
export const Flag = { missing: 1, I: 2, H: 3, A: 4, E: 5, B: 6, C: 7, none: 8, D: 9, F: 10, G: 11 } as const;

const MISSING_HUNDREDTHS = 9999;
const MEASURED = 1 << 19;

/** The flag for each character code, and 0 for a character that is no flag. */
export const FLAG_OF_BYTE = new Uint8Array(256);
FLAG_OF_BYTE[" ".charCodeAt(0)] = Flag.none;
for (const letter of ["A", "B", "C", "D", "E", "F", "G", "H", "I"] as const)
  FLAG_OF_BYTE[letter.charCodeAt(0)] = Flag[letter];

export function packDay(hundredths: number, flag: number): number {
  if (hundredths === MISSING_HUNDREDTHS) return Flag.missing << 1;
  return flag < Flag.A ? flag << 1 : MEASURED | (hundredths << 5) | (flag << 1);
}

export function mergeDays(a: number, b: number): number {
  if (a === 0 || b === 0) return a | b;
  return Math.max(a, b) | ((a | b) & 1) | Number(a >> 1 !== b >> 1);
}

export function flagOf(day: number): number {
  return (day >> 1) & 15;
}

/** Zero for H, I and missing. */
export function hundredthsOf(day: number): number {
  return (day >> 5) & 0x3fff;
}

export function isMeasured(day: number): boolean {
  return day >= MEASURED;
}

export function isDisputed(day: number): boolean {
  return (day & 1) === 1;
}
