// The units in which recordings give their amounts.
import { UNITS_PER_INCH } from "./day.js";

export type AmountUnit = "in" | "mm" | "tenths-mm";

export const UNIT_NAMES: Readonly<Record<AmountUnit, string>> = {
  in: "inches",
  mm: "millimetres",
  "tenths-mm": "tenths of a millimetre",
};

/** In the unit of the daily store. */
export const UNIT_SIZES: Readonly<Record<AmountUnit, number>> = { in: UNITS_PER_INCH, mm: 500, "tenths-mm": 50 };

/** The most rain ever measured in a day is 1,825 mm, on Reunion in 1966. */
export const MOST_IN_A_DAY = 72 * UNITS_PER_INCH;
