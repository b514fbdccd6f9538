// Adds each row of a table to its group.
import type { NumberReader } from "../input/cells/number-column.js";
import type { TimeReader } from "../input/cells/time-column.js";
import type { Cursor } from "../input/table/cursor.js";
import type { RowReader } from "../input/table/reader.js";
import { columnKey } from "../input/text/fields.js";
import { periodOf } from "../input/time/periods.js";
import type { EventColumns } from "./columns.js";
import { isNumeric } from "./functions.js";
import type { Groups } from "./groups.js";
import { ALL_REGIONS, type EventsJob, NO_REGION } from "./job.js";
import { RowPlacer, type Space } from "./place-rows.js";

/** What the rows of one part share. */
export interface RowContext {
  job: EventsJob;
  groups: Groups;
  space: Space | undefined;
  /** The number that `groups` has for each of the regions. */
  regionNumbers: readonly number[];
}

export class EventRows implements RowReader {
  private readonly time: TimeReader | undefined;
  private readonly placer: RowPlacer | undefined;
  private readonly counts: { noTime: number; noPosition: number };
  private readonly nameKeys: ReadonlySet<string>;
  private hasPosition = false;
  /** For each value, the reader of its column, or the earlier value that has read that column already. */
  private readonly numbers: (NumberReader | number | undefined)[];
  private readonly read: Float64Array;
  private readonly nowhere: number;
  /** The current row's hours since 1970, what is wrong with its time, or undefined if it has none. */
  private hours: number | string | undefined = 0;

  constructor(
    private readonly context: RowContext,
    private readonly cells: Cursor,
    private readonly columns: EventColumns,
  ) {
    const { job, groups, space } = context;
    const { time, timeOfDay, values, by } = columns;
    this.time = time && cells.time(time, { timeOfDay, resolution: job.resolution });
    this.placer = space && new RowPlacer(cells, columns, space);
    this.counts = cells.counts({ noTime: 0, noPosition: 0 });
    this.nameKeys = new Set(["", ...columns.names.map(columnKey)]);
    this.numbers = values.map(({ function: kind, column, name }, i) => {
      if (!isNumeric(kind)) return undefined;
      const first = values.findIndex((other) => other.column === column && isNumeric(other.function));
      return first < i ? first : cells.number(column, name);
    });
    this.read = new Float64Array(values.length);
    this.nowhere = groups.numberOf(space || by !== undefined ? NO_REGION : ALL_REGIONS);
  }

  readKey(): boolean {
    const { time, placer, cells } = this;
    if (placer) this.hasPosition = placer.position.read();
    if (time) {
      this.hours = time.read(cells.line);
      return typeof this.hours === "number";
    }
    if (placer) return this.hasPosition;
    // No cell is sure to be in every row. A header starts with a name, and a comment is seldom as wide as the table.
    const { length } = cells.row;
    return length > 1 && length === this.columns.names.length && !this.nameKeys.has(columnKey(cells.row.field(0)));
  }

  add(): void {
    const { hours, cells, counts } = this;
    const { groups, job } = this.context;
    if (hours === undefined) counts.noTime++;
    else if (typeof hours === "string") cells.reject(hours);
    else
      this.addValues(
        groups.addRows(periodOf(hours, job.resolution), this.readRegion(), this.numbers.length),
        cells.line,
      );
  }

  private readRegion(): number {
    const { placer, cells, nowhere } = this;
    const { groups, regionNumbers } = this.context;
    if (placer) {
      const { index, state } = placer.place(this.hasPosition);
      return index >= 0 ? regionNumbers[index]! : state === undefined ? nowhere : groups.numberOf(state);
    }
    const { by } = this.columns;
    if (by === undefined) return nowhere;
    if (cells.has(by)) return groups.numberOf(cells.label());
    this.counts.noPosition++;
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
