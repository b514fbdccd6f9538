// The options for adding rain to rows. Enrich checks them on every run, so this file loads nothing heavy.

import type { TimeRefs } from "../../enrich/rain/time-columns.js";
import type { DateOrder } from "../../input/time/dates.js";
import { COLUMN, listOf, oneOf, type Rules, TEXT } from "../options/checks.js";
import { CACHE_RULES, CHOICES, type Choice, TABLE_RULES } from "../options/options.js";
import type { RainSource } from "./load.js";

export const MOST_RAIN_DAYS = 3660;

export interface RainOptions extends RainSource {
  /** The path of a folder from `fetch`, or of any recordings that `rank` takes. */
  rain?: string | undefined;
  /** The lengths of sums to add. 3 is the row's day and the two before. */
  rainDays?: readonly number[] | undefined;
  /** Default "in". */
  units?: Choice<"units"> | undefined;
  /** The zone on whose days to put epochs and times with an offset. Default: that of each row's own place. */
  timezone?: string | undefined;
  /** How to read dates such as 1/2/2022. By default the dates settle it. */
  dateOrder?: DateOrder | undefined;
}

export const RAIN_RULES: Rules<RainOptions> = {
  rain: TEXT,
  locations: TEXT,
  ...TABLE_RULES,
  ...CACHE_RULES,
  rainDays: listOf([
    `a whole number from 1 to ${MOST_RAIN_DAYS}`,
    (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= MOST_RAIN_DAYS,
  ]),
  units: oneOf(CHOICES.units),
  timezone: TEXT,
  dateOrder: oneOf(CHOICES.dateOrder),
};

export const ENRICH_RAIN_RULES: Rules<RainOptions & TimeRefs> = { ...RAIN_RULES, time: COLUMN, timeOfDay: COLUMN };

/** The names of the options that were given in vain, because `rain` was not. */
export function idleWithoutRain(options: RainOptions): string[] {
  return options.rain === undefined ? Object.keys(ENRICH_RAIN_RULES).filter((name) => name in options) : [];
}
