// Turns a table into time series: one for each region and numeric column.

import { COUNTING_FUNCTIONS } from "../aggregate/functions.js";
import { ALL_REGIONS } from "../aggregate/job.js";
import { InputError } from "../errors.js";
import { addBadRow, judgeBadRows, type RowTally, wrongWidth } from "../input/bad-rows.js";
import type { ColumnRef } from "../input/columns.js";
import { findColumn, noSuchColumn } from "../input/columns.js";
import { checkDateOrder } from "../input/date-order.js";
import type { DateOrder } from "../input/dates.js";
import { columnKey, isBlank } from "../input/fields.js";
import { parseQuantity } from "../input/numbers.js";
import type { Resolution } from "../input/periods.js";
import type { Table } from "../input/table.js";
import { counted, quoted } from "../wording.js";
import { findTimeColumn, readTimes } from "./time-column.js";

export interface Series {
  column: string;
  values: Map<number, number>;
  /** Whether a period without a row is zero, inside the table's span. */
  zeroWhenAbsent: boolean;
}

export interface SeriesTable {
  file: string;
  resolution: Resolution;
  first: number;
  last: number;
  /** A table without regions has the one region "all". */
  regions: Map<string, Series[]>;
  warnings: string[];
}

export interface SeriesOptions {
  time: ColumnRef | undefined;
  /** The option that names the time column, for messages. */
  timeOption: string;
  /** Default: every numeric column. */
  columns: readonly ColumnRef[] | undefined;
  dateOrder: DateOrder | undefined;
}

function columnAt({ file, header, headerLine }: Table, ref: ColumnRef): number {
  const column = findColumn(header, ref);
  if (column === undefined)
    throw new InputError(`${noSuchColumn(header, ref)}. Name one of them.`, { file, line: headerLine });
  return column;
}

function valueColumns(table: Table, refs: SeriesOptions["columns"], taken: readonly number[]): number[] {
  const { file, header, rows, delimiter } = table;
  const isNumeric = (column: number): boolean => {
    const filled = rows.map(({ fields }) => fields[column] ?? "").filter((text) => !isBlank(text));
    return filled.filter((text) => parseQuantity(text, delimiter) !== undefined).length * 2 > filled.length;
  };
  if (refs?.length) return [...new Set(refs.map((ref) => columnAt(table, ref)))];
  const numeric = [...header.keys()].filter(
    (column) => !taken.includes(column) && header[column] !== "" && isNumeric(column),
  );
  if (numeric.length === 0)
    throw new InputError("it has no column of numbers to correlate. Count its rows with rainrank aggregate first.", {
      file,
    });
  return numeric;
}

export function toSeries(written: Table, options: SeriesOptions): SeriesTable {
  const { file, header, delimiter } = written;
  const table = { ...written, rows: written.rows.filter(({ fields }) => fields.join() !== header.join()) };
  if (table.rows.length === 0) throw new InputError("it has a header but no rows. Check the file.", { file });
  const timeAt = options.time === undefined ? findTimeColumn(table, options.timeOption) : columnAt(table, options.time);
  const regionAt = header.findIndex((name) => columnKey(name) === "REGION");
  const columns = valueColumns(table, options.columns, [timeAt, regionAt]);
  const { resolution, periods, evidence } = readTimes(table, timeAt, options.dateOrder);
  const warnings = options.dateOrder ? [] : checkDateOrder(file, evidence, true);

  const isAggregate = header.slice(0, 3).map(columnKey).join() === "TIME,REGION,COUNT";
  const counts = (column: number): boolean =>
    column === 2 || COUNTING_FUNCTIONS.some((name) => header[column]!.toLowerCase().startsWith(`${name}_`));
  const tally: RowTally = { name: file, rows: table.rows.length, badRows: 0, samples: [] };
  const regions = new Map<string, Series[]>();
  let [first, last, badValues] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (const [row, { line, fields }] of table.rows.entries()) {
    const period = periods[row];
    if (period === undefined || fields.slice(header.length).some((extra) => extra !== "")) {
      const badTime = `${quoted(fields[timeAt] ?? "")} is not a date that gives the ${resolution}`;
      addBadRow(tally, line, period === undefined ? badTime : wrongWidth(fields.length, header.length));
      continue;
    }
    const region = regionAt < 0 ? ALL_REGIONS : (fields[regionAt] ?? "");
    const all =
      regions.get(region) ??
      columns.map((column) => ({
        column: header[column]!,
        values: new Map(),
        zeroWhenAbsent: isAggregate && counts(column),
      }));
    regions.set(region, all);
    if (all[0]!.values.has(period)) {
      const where = regionAt < 0 ? "" : ` in ${quoted(region)}`;
      throw new InputError(
        `this is a second row for the ${resolution} of ${quoted(fields[timeAt]!)}${where}. Combine the rows with rainrank aggregate first.`,
        { file, line },
      );
    }
    [first, last] = [Math.min(first, period), Math.max(last, period)];
    columns.forEach((column, i) => {
      const text = fields[column] ?? "";
      const value = parseQuantity(text, delimiter);
      if (value === undefined && !isBlank(text)) badValues++;
      all[i]!.values.set(period, value ?? Number.NaN);
    });
  }
  warnings.push(...judgeBadRows([tally], false));
  if (regions.size === 0)
    throw new InputError(
      `no value in ${quoted(header[timeAt]!)} is a date. Name the date column with ${options.timeOption}.`,
      { file },
    );
  if (badValues > 0)
    warnings.push(`${file}: took ${counted(badValues, "value")} as missing that could not be read as a number.`);
  return { file, resolution, first, last, regions, warnings };
}
