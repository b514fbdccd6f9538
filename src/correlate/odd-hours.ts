// The hours at which an hourly table on a local clock has no proper value, because the clocks changed.
import { periodLabel } from "../input/time/periods.js";
import { sampled } from "../wording.js";
import { clockChanges } from "./clock-changes.js";
import { ROW_WIDTH, type Rows } from "./read-rows.js";

export interface OddHours {
  /** Their rows are left out, and they are never filled in as zero. */
  hours: Set<number>;
  notes: string[];
}

/** In an aggregate, the one row of a repeated hour holds the events of two. */
export function oddHours({ regions, report }: Rows, isAggregate: boolean, timezone: string | undefined): OddHours {
  const [present, twice] = [new Set<number>(), new Set<number>()];
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { times, length } of regions.values()) {
    const own = new Set<number>();
    for (let at = 0; at < ROW_WIDTH * length; at += ROW_WIDTH) {
      const hour = times[at]!;
      (own.has(hour) ? twice : own).add(hour);
      present.add(hour);
      [first, last] = [Math.min(first, hour), Math.max(last, hour)];
    }
  }
  const isLoneGap = (hour: number): boolean => !present.has(hour) && present.has(hour - 1) && present.has(hour + 1);
  const changes = clockChanges(
    first,
    last,
    timezone,
    ({ skipped, repeated }) =>
      !skipped.some((hour) => present.has(hour)) &&
      (skipped.some(isLoneGap) || repeated.some((hour) => twice.has(hour))),
  );
  const skipped = changes.skipped.filter((hour) => hour > first && hour < last && !present.has(hour));
  const repeated = changes.repeated.filter((hour) => (isAggregate ? present : twice).has(hour));
  const say = (hours: number[], why: string): string[] =>
    hours.length === 0
      ? []
      : [
          `${report.name}: left out ${sampled(
            hours.map((hour) => periodLabel(hour, "hour")),
            3,
          )}, ${why}.`,
        ];
  return {
    hours: new Set([...skipped, ...repeated]),
    notes: [...say(skipped, "which summer time skips"), ...say(repeated, "which comes twice when summer time ends")],
  };
}
