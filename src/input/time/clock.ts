// Times of day, their offsets, and local clocks.
import { OptionError } from "../../errors.js";

const CLOCK =
  /^(\d\d?)(?:[:.h]([0-5]?\d)|([0-5]\d))?(?:[:.]?(?:[0-5]?\d|60)(?:[.,:]\d+)?)??\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT|[A-Z]{1,3}[SDE]T)?\s*(?:([+-]\d\d?)(?::?(\d\d))?)?\s*(?:(Z|[A-Z]{3,4})|\(([A-Z]{3,4})\)|\[.*\]|\(.*\))?$/i;

/** These follow a clock and name no zone. NOAA's LST is local standard time. */
const NO_ZONE = ["HRS", "HR", "UHR", "LST", "LDT", "LOC"];

export interface Clock {
  /** Since midnight. 24:00 is 1440. */
  minutes: number;
  /** Minutes ahead of UTC, if the text says. */
  offset: number | undefined;
  /** The abbreviation of its zone, in capitals. */
  zone?: string | undefined;
}

/** Reads 14:30, 1430, 2:30:00 PM, 2pm or 14:30-04:00. */
export function parseClock(text: string): Clock | undefined {
  const [, hours, marked, joined, half, before, ahead, aheadMinutes = 0, after, bracketed] = CLOCK.exec(text) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const minutes = 60 * hour + Number(marked ?? joined ?? 0);
  if (minutes > 1440) return undefined;
  if (ahead) return { minutes, offset: 60 * Number(ahead) + (ahead.startsWith("-") ? -1 : 1) * Number(aheadMinutes) };
  const zone = (before ?? after ?? bracketed)?.toUpperCase();
  if (zone === undefined || NO_ZONE.includes(zone)) return { minutes, offset: undefined };
  if (zone === "Z" || zone === "UTC") return { minutes, offset: 0 };
  return { minutes, offset: zone === "GMT" ? 0 : undefined, zone };
}

/** Takes minutes since 1970 in UTC, and gives them on a zone's clock. */
export type LocalClock = (minutes: number) => number;

export function localClock(timeZone: string): LocalClock {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new OptionError(`There is no time zone "${timeZone}". Give a name such as America/New_York or UTC.`);
  }
  const offsetAt = (minutes: number): number => {
    const [, sign, hours = 0, rest = 0] =
      /([+\u2212-])(\d\d):(\d\d)/.exec(format.format(minutes * 60_000).split("GMT")[1] ?? "") ?? [];
    return (sign === "+" ? 1 : -1) * (60 * Number(hours) + Number(rest));
  };
  // Asking Intl is slow, so it is asked twice for a day, and for each time only on the days when the clocks change.
  const byDay = new Map<number, number | undefined>();
  return (minutes) => {
    const day = Math.floor(minutes / 1440);
    if (!byDay.has(day)) {
      const first = offsetAt(day * 1440);
      byDay.set(day, first === offsetAt((day + 1) * 1440) ? first : undefined);
    }
    return minutes + (byDay.get(day) ?? offsetAt(minutes));
  };
}
