// The hours that a local clock skips in spring and repeats in autumn.
import { type LocalClock, localClock } from "../input/time/clock.js";

/** The rules of most places that change their clocks. They are tried when no zone is given. */
const COMMON_ZONES = [
  "America/New_York",
  "Europe/London",
  "Europe/Berlin",
  "Europe/Athens",
  "Australia/Sydney",
  "Pacific/Auckland",
];

/** In hours. No clock changes twice within this. */
const STEP = 14 * 24;

/** Hours since 1970 on the local clock. */
export interface ClockChanges {
  skipped: number[];
  repeated: number[];
}

function changesOf(clock: LocalClock, first: number, last: number): ClockChanges {
  const changes: ClockChanges = { skipped: [], repeated: [] };
  const local = (hour: number): number => Math.floor(clock(60 * hour) / 60);
  for (let from = first - 24; from < last + 24; from += STEP) {
    if (local(from + STEP) - local(from) === STEP) continue;
    for (let hour = from; hour < from + STEP; hour++) {
      const step = local(hour + 1) - local(hour);
      if (step === 2) changes.skipped.push(local(hour) + 1);
      if (step === 0) changes.repeated.push(local(hour));
    }
  }
  return changes;
}

/** Whether a table shows a change: it lacks just the skipped hour, or has the repeated one twice. */
type Shows = (changes: ClockChanges) => boolean;

/** The changes between two hours, in the zone given or else in the first common zone whose changes the table shows. */
export function clockChanges(first: number, last: number, timezone: string | undefined, shows: Shows): ClockChanges {
  if (timezone !== undefined) return changesOf(localClock(timezone), first, last);
  for (const zone of COMMON_ZONES) {
    const changes = changesOf(localClock(zone), first, last);
    if (shows(changes)) return changes;
  }
  return { skipped: [], repeated: [] };
}
