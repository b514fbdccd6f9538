// The text of stored dates and times, which is the same for every format.
import { twoDigits } from "../../calendar.js";

const DAY_SECONDS = 86_400;
/** A Date reaches no further. Databases store "infinity" as a number beyond it. */
const MOST_DAYS = 100_000_000;

/** Writing a date is slow, and a column has the same ones again and again. */
const written = new Map<number, string>();
const MOST_WRITTEN = 100_000;

/** Takes days since 1970. */
export function dateText(days: number): string {
  if (!(Math.abs(days) < MOST_DAYS)) return days < 0 ? "-infinity" : "infinity";
  let text = written.get(days);
  if (text === undefined) {
    text = new Date(days * DAY_SECONDS * 1000).toISOString().slice(0, -14);
    if (written.size < MOST_WRITTEN) written.set(days, text);
  }
  return text;
}

/** A time of day or a length of time, such as "14:30:05.25" or "36:00:00". `nanos` is the fraction of a second. */
export function clockText(seconds: number, nanos = 0): string {
  const clock = `${twoDigits(Math.floor(seconds / 3600))}:${twoDigits(Math.floor(seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
  return nanos === 0 ? clock : `${clock}.${String(nanos).padStart(9, "0").replace(/0+$/, "")}`;
}

/** Takes seconds since 1970. With `offset`, in minutes ahead of UTC, the text is the local time and that offset. */
export function dateTimeText(seconds: number, nanos = 0, offset?: number): string {
  const local = seconds + 60 * (offset ?? 0);
  const days = Math.floor(local / DAY_SECONDS);
  if (!(Math.abs(days) < MOST_DAYS)) return dateText(days);
  const text = `${dateText(days)} ${clockText(local - days * DAY_SECONDS, nanos)}`;
  return offset === undefined
    ? text
    : `${text}${offset < 0 ? "-" : "+"}${clockText(60 * Math.abs(offset)).slice(0, 5)}`;
}

/** As JavaScript writes an instant, "2022-07-02T00:30:00.250Z", with more digits where it has them. */
export function utcText(seconds: number, nanos: number): string {
  const fraction = String(nanos)
    .padStart(9, "0")
    .replace(/0{1,6}$/, "");
  return dateTimeText(seconds).replace(/ (.*)/, `T$1.${fraction}Z`);
}

/** Whole seconds, rounded down, and the nanoseconds left, of a count with `perSecond` steps in a second. */
export function splitSeconds(count: bigint, perSecond: bigint): [seconds: number, nanos: number] {
  const rest = ((count % perSecond) + perSecond) % perSecond;
  return [Number((count - rest) / perSecond), Number((rest * 1_000_000_000n) / perSecond)];
}

/** A length of time, which may be negative. */
export function durationText(count: bigint, perSecond: bigint): string {
  return count < 0n ? `-${durationText(-count, perSecond)}` : clockText(...splitSeconds(count, perSecond));
}
