// Streams a table into arrays of times and numbers, one set for each region.

import { ALL_REGIONS, NO_REGION } from "../aggregate/job.js";
import type { PartReport } from "../input/scanner.js";
import { type FileOptions, readOneTable } from "../input/table/one-file.js";
import type { Table } from "../input/table/reader.js";
import type { Sample } from "../input/table/wanted.js";
import { type SeriesChoice, type SeriesColumns, seriesTable } from "./columns.js";

export const TIME_FORMS = ["clock", "hour", "day", "week", "month", "year"] as const;

/** The rows of one region, in the order of the file. */
export class RegionRows {
  length = 0;
  /** For each row its hours since 1970, its line, and the place of its form in TIME_FORMS. */
  times = new Int32Array(0);
  /** An array is made only for a column that has a number. */
  readonly columns: (Float64Array | undefined)[] = [];

  add(hours: number, line: number, form: number): void {
    if (3 * this.length === this.times.length) this.grow(Math.ceil(1.5 * this.length) + 8);
    const at = 3 * this.length++;
    this.times[at] = hours;
    this.times[at + 1] = line;
    this.times[at + 2] = form;
  }

  /** Sets a value of the last row. */
  set(column: number, value: number): void {
    this.columns[column] ??= new Float64Array(this.times.length / 3).fill(Number.NaN);
    this.columns[column][this.length - 1] = value;
  }

  private grow(rows: number): void {
    const times = new Int32Array(3 * rows);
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
  report: PartReport;
}

async function readSeries({ heading, columns: first, read }: Table<SeriesColumns>): Promise<Rows> {
  const regions = new Map<string, RegionRows>();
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
        rows.add(hours, cells.line, time.form === "epoch" ? 0 : TIME_FORMS.indexOf(time.form));
        for (let i = 0; i < numbers.length; i++) {
          const value = numbers[i]!.read(cells.line);
          if (!Number.isNaN(value)) rows.set(i, value);
        }
      },
    };
  });
  return { heading, columns: first, regions, report };
}

export function readRows(path: string, options: SeriesChoice & FileOptions): Promise<Rows> {
  return readOneTable(path, seriesTable(options), options, readSeries);
}
