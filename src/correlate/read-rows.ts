// Streams a table into arrays of times and numbers, one set for each region.

import { ALL_REGIONS, NO_REGION } from "../aggregate/job.js";
import type { PartReport } from "../input/scanner.js";
import { type FileOptions, readOneTable } from "../input/table/one-file.js";
import type { Table } from "../input/table/reader.js";
import type { Sample } from "../input/table/wanted.js";
import { type SeriesChoice, type SeriesColumns, seriesTable } from "./columns.js";

export const TIME_FORMS = ["clock", "hour", "day", "week", "month", "year"] as const;

/** How many numbers `RegionRows.times` has for each row. */
export const ROW_WIDTH = 4;

/** The rows of one region, in the order of the file. */
export class RegionRows {
  length = 0;
  /** For each row its hours since 1970, its line, the index of its form in TIME_FORMS, and its whole hours ahead of UTC. */
  times = new Int32Array(0);
  /** An array is made only for a column that has a number. */
  readonly columns: (Float64Array | undefined)[] = [];

  add(hours: number, line: number, form: number, ahead: number): void {
    if (ROW_WIDTH * this.length === this.times.length) this.grow(Math.ceil(1.5 * this.length) + 8);
    const at = ROW_WIDTH * this.length++;
    this.times[at] = hours;
    this.times[at + 1] = line;
    this.times[at + 2] = form;
    this.times[at + 3] = ahead;
  }

  /** Sets a value of the last row. */
  set(column: number, value: number): void {
    this.columns[column] ??= new Float64Array(this.times.length / ROW_WIDTH).fill(Number.NaN);
    this.columns[column][this.length - 1] = value;
  }

  private grow(rows: number): void {
    const times = new Int32Array(ROW_WIDTH * rows);
    times.set(this.times);
    this.times = times;
    this.columns.forEach((values, column) => {
      this.columns[column] = new Float64Array(rows).fill(Number.NaN, this.length);
      this.columns[column].set(values!);
    });
  }
}

export interface Rows {
  heading: Sample;
  columns: SeriesColumns;
  regions: Map<string, RegionRows>;
  /** The offsets from UTC that its times have, in minutes. Undefined stands for a time without one. */
  offsets: Set<number | undefined>;
  report: PartReport;
}

async function readSeries({ heading, columns: first, read }: Table<SeriesColumns>): Promise<Rows> {
  const regions = new Map<string, RegionRows>();
  const offsets = new Set<number | undefined>();
  const report = await read((cells, { time: timeColumns, region, values }) => {
    const time = cells.time(timeColumns);
    const numbers = values.map((column, i) => cells.number(column, first.names[first.values[i]!]!));
    let hours: number | string | undefined;
    return {
      readKey() {
        hours = time.read(cells.line);
        return typeof hours === "number";
      },
      add() {
        if (typeof hours !== "number") return cells.reject(hours ?? "the row has no time");
        const name = region === undefined ? ALL_REGIONS : cells.has(region) ? cells.label() : NO_REGION;
        const rows = regions.get(name) ?? regions.set(name, new RegionRows()).get(name)!;
        const offset = time.instant?.offset;
        offsets.add(offset);
        rows.add(
          hours,
          cells.line,
          time.form === "epoch" ? 0 : TIME_FORMS.indexOf(time.form),
          Math.floor((offset ?? 0) / 60),
        );
        for (let i = 0; i < numbers.length; i++) {
          const value = numbers[i]!.read(cells.line);
          if (!Number.isNaN(value)) rows.set(i, value);
        }
      },
    };
  });
  return { heading, columns: first, regions, offsets, report };
}

export function readRows(path: string, options: SeriesChoice & FileOptions): Promise<Rows> {
  return readOneTable(path, seriesTable(options), options, readSeries);
}
