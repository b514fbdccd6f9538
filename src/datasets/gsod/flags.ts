// What GSOD's amounts and precipitation flags mean.

import { packDay, Quality, UNITS_PER_INCH, withAmount } from "../../recordings/day.js";
import { MOST_IN_A_DAY } from "../../recordings/units.js";

export const MISSING_HUNDREDTHS = 9999;

export const MOST_HUNDREDTHS = (100 * MOST_IN_A_DAY) / UNITS_PER_INCH;

/** Each flag's quality, and its order among the flags of that quality. A space is no flag. */
export const FLAGS: Readonly<Record<string, readonly [quality: number, order: number]>> = {
  I: [Quality.noReport, 0],
  H: [Quality.noReport, 1],
  A: [Quality.hours6, 0],
  E: [Quality.hours12, 0],
  B: [Quality.hours12, 1],
  C: [Quality.hours18, 0],
  " ": [Quality.wholeDay, 0],
  D: [Quality.wholeDay, 1],
  F: [Quality.wholeDay, 2],
  G: [Quality.wholeDay, 3],
};

/** The packed day without its amount, by the character code of the flag. */
const DRY_DAYS = new Int32Array(128);
for (const [flag, [quality, order]] of Object.entries(FLAGS)) DRY_DAYS[flag.charCodeAt(0)] = packDay(0, quality, order);

/** The packed day for an amount and the character code of a flag. */
export function dayOf(hundredths: number, flag: number): number {
  if (hundredths === MISSING_HUNDREDTHS) return packDay(0, Quality.missing);
  return withAmount(DRY_DAYS[flag]!, hundredths * (UNITS_PER_INCH / 100));
}
