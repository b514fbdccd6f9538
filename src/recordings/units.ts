// The unit of a column of amounts. NOAA's exports do not state theirs, so it is told from how the numbers are written.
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

/** A spreadsheet drops final zeros. That this many wet days all lost a decimal has a chance of 1 in 100,000. */
const ENOUGH_WET_DAYS = 5;

/** A day with over this many inches is so rare that the amount is taken as a sign of another unit. */
const UNLIKELY_INCHES = 10;

/** How many amounts of a file show each trait. */
type Traits = Partial<
  Record<
    "amounts" | "wet" | "large" | "padded" | "quoted" | "oneDecimal" | "twoDecimals" | "tenths" | "hundredths",
    number
  >
>;

/** Counts the traits of one amount. `written` has its padding, and `value` is its number. */
export function tallyAmount(traits: Traits, written: string, isQuoted: boolean, value: number): void {
  const count = (trait: keyof Traits, holds: boolean): void => {
    if (holds) traits[trait] = (traits[trait] ?? 0) + 1;
  };
  const decimals = /[.,](\d+)/.exec(written)?.[1]?.length ?? 0;
  const hundredths = Math.round(value * 100);
  count("amounts", true);
  count("wet", value > 0);
  count("large", value > UNLIKELY_INCHES);
  count("padded", written.length === 5 && written.startsWith(" ") && decimals === 0);
  count("quoted", isQuoted);
  count("oneDecimal", decimals === 1);
  count("twoDecimals", decimals === 2);
  count("tenths", hundredths % 100 !== 0);
  count("hundredths", hundredths % 10 !== 0);
}

/** The unit that a file's amounts settle, or else the one given. Undefined if there is neither. */
export function settleUnit(traits: Traits, given: AmountUnit | undefined): AmountUnit | undefined {
  const { wet = 0, large, padded, quoted, oneDecimal, twoDecimals, tenths, hundredths } = traits;
  if (hundredths) return "in";
  // A spreadsheet can show any unit with two decimals, so here the user's word comes first.
  if (twoDecimals) return given ?? "in";
  // NOAA quotes its exports and pads its access files. Both show that no other program has rewritten the numbers.
  if (oneDecimal && quoted) return "mm";
  if (tenths) return wet >= ENOUGH_WET_DAYS || large ? "mm" : given;
  // 41.0 is millimetres, or tenths that pandas has turned to floats.
  if (oneDecimal) return given;
  return padded ? "tenths-mm" : (given ?? (wet >= ENOUGH_WET_DAYS ? "tenths-mm" : undefined));
}
