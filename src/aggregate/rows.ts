// Adds each row of a table to its group.
import type { RegionLookup } from "../geo/region-index.js";
import type { NumberReader } from "../input/cells/number-column.js";
import type { PositionReader } from "../input/cells/position.js";
import type { TimeReader } from "../input/cells/time-column.js";
import type { Cursor } from "../input/table/cursor.js";
import type { RowReader } from "../input/table/reader.js";
import { periodOf } from "../input/time/periods.js";
import type { EventColumns } from "./columns.js";
import { isNumeric } from "./functions.js";
import type { Groups } from "./groups.js";
import { ALL_REGIONS, type EventsJob, NO_REGION } from "./job.js";

/** What a scan counts beside its groups. */
export interface EventCounts {
  noTime: number;
  noPosition: number;
  /** Of those without a position, the ones with a coordinate that is neither blank nor a number. */
  badPosition: number;
  outsideRegions: number;
  /** Of those outside, the ones that would be inside with latitude and longitude exchanged. */
  insideIfSwapped: number;
}

/** What the rows of one part share. */
export interface RowContext {
  job: EventsJob;
  groups: Groups;
  /** Gives the number that `groups` has for the region at a point, or -1. */
  regionAt: RegionLookup;
  counts: EventCounts;
}

export class EventRows implements RowReader {
  private readonly time: TimeReader;
  private readonly position: PositionReader | undefined;
  /** For each value, the reader of its column, or the earlier value that has read that column already. */
  private readonly numbers: (NumberReader | number | undefined)[];
  private readonly read: Float64Array;
  private readonly nowhere: number;
  /** The current row's hours since 1970, what is wrong with its time, or undefined if it has none. */
  private hours: number | string | undefined;

  constructor(
    private readonly context: RowContext,
    private readonly cells: Cursor,
    private readonly columns: EventColumns,
  ) {
    const { job, groups } = context;
    const { values, position, by } = columns;
    this.time = cells.time(columns.time, { timeOfDay: columns.timeOfDay, resolution: job.resolution });
    this.position = position.length > 0 ? cells.position(position) : undefined;
    this.numbers = values.map(({ function: kind, column, name }, i) => {
      if (!isNumeric(kind)) return undefined;
      const first = values.findIndex((other) => other.column === column && isNumeric(other.function));
      return first < i ? first : cells.number(column, name);
    });
    this.read = new Float64Array(values.length);
    this.nowhere = groups.numberOf(this.position || by !== undefined ? NO_REGION : ALL_REGIONS);
  }

  readKey(): boolean {
    this.hours = this.time.read(this.cells.line);
    return typeof this.hours === "number";
  }

  add(): void {
    const { hours, cells } = this;
    const { counts, groups, job } = this.context;
    if (hours === undefined) counts.noTime++;
    else if (typeof hours === "string") cells.reject(hours);
    else
      this.addValues(
        groups.addRows(periodOf(hours, job.resolution), this.readRegion(), this.numbers.length),
        cells.line,
      );
  }

  private readRegion(): number {
    const { position, cells, nowhere } = this;
    const { counts, groups, regionAt } = this.context;
    const { by } = this.columns;
    if (by !== undefined && cells.has(by)) return groups.numberOf(cells.label());
    if (by === undefined && !position) return nowhere;
    if (!position?.read()) {
      counts.noPosition++;
      if (position?.isGarbled()) counts.badPosition++;
      return nowhere;
    }
    const region = regionAt(position.lon, position.lat);
    if (region >= 0) return region;
    counts.outsideRegions++;
    if (regionAt(position.lat, position.lon) >= 0) counts.insideIfSwapped++;
    return nowhere;
  }

  private addValues(group: number, line: number): void {
    const { cells, numbers, read } = this;
    const { groups } = this.context;
    const { values } = this.columns;
    for (let i = 0; i < values.length; i++) {
      const reader = numbers[i];
      if (reader !== undefined) {
        read[i] = typeof reader === "number" ? read[reader]! : reader.read(line);
        if (!Number.isNaN(read[i])) groups.add(group, i, read[i]);
      } else if (cells.has(values[i]!.column))
        groups.add(group, i, values[i]!.function === "distinct" ? cells.label() : undefined);
    }
  }
}
