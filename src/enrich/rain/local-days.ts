// Puts a row's time on a calendar day.
import { OptionError } from "../../errors.js";
import { type LocalClock, localClock } from "../../input/time/clock.js";
import type { Moment } from "../../input/time/dates.js";
import type { Position } from "../../stations/station.js";

const DAY_MINUTES = 1440;

/** `hours` are on the clock as written, or on that of the zone that the user named. */
export type RowTime = Pick<Moment, "hours" | "instant" | "offset">;

/** Gives days since 1970. */
export type DayOf = (time: RowTime, position: Position) => number;

export const dayAsRead: DayOf = ({ hours }) => Math.floor(hours / 24);

/** What the times of one table show about how to put them on days. */
export class Instants {
  count = 0;
  private midnights = 0;

  constructor(private readonly timezone: string | undefined) {}

  add({ instant, offset }: RowTime): void {
    if (instant === undefined) return;
    this.count++;
    // On a named zone's clock, the offset is no longer the one that was written.
    if (instant % DAY_MINUTES === 0 && (offset === 0 || this.timezone !== undefined)) this.midnights++;
  }

  /** Data tools store a date as midnight in UTC. On an American clock that would be the evening before. */
  get areMidnights(): boolean {
    return this.count > 0 && this.midnights === this.count;
  }

  get needZones(): boolean {
    return this.count > 0 && !this.areMidnights && this.timezone === undefined;
  }
}

function clockOf(zone: string): LocalClock {
  try {
    return localClock(zone);
  } catch {
    throw new OptionError(
      `A row lies in the time zone ${zone}, which this Node lacks. Update Node, or pass --timezone.`,
    );
  }
}

/** Puts an instant on the clock of the row's own place. */
export async function loadDayAtPlace(): Promise<DayOf> {
  const { default: zoneAt } = await import("@photostructure/tz-lookup");
  const clocks = new Map<string, LocalClock>();
  return (time, position) => {
    if (time.instant === undefined) return dayAsRead(time, position);
    const zone = zoneAt(position.lat, position.lon);
    if (!clocks.has(zone)) clocks.set(zone, clockOf(zone));
    return Math.floor(clocks.get(zone)!(time.instant) / DAY_MINUTES);
  };
}
