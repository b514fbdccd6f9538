// Turns a table into time series: one for each region and numeric column.
import { sum } from "d3-array";
import { COUNTING_FUNCTIONS, FUNCTION_NAMES } from "../aggregate/functions.js";
import { InputError } from "../errors.js";
import type { PartReport } from "../input/scanner.js";
import { addBadRow, judgeBadRows } from "../input/table/bad-rows.js";
import { columnKey } from "../input/text/fields.js";
import { periodLabel, periodOf, type Resolution } from "../input/time/periods.js";
import { quoted } from "../wording.js";
import { oddHours } from "./odd-hours.js";
import { mayBeLateRain } from "./rain-columns.js";
import { type RegionRows, ROW_WIDTH, type Rows } from "./read-rows.js";
import { type Spacing, spacingOf } from "./resolution.js";

export interface SeriesColumn {
  name: string;
  /** Whether a period without a row is zero, inside the table's span. */
  zeroWhenAbsent: boolean;
  /** Whether it is rain that may be dated by the gauges' own days. */
  mayBeLateRain: boolean;
}

/** One region's rows, in order of time. */
export interface RegionSeries {
  periods: Int32Array;
  /** Where the periods are hours in UTC, how far ahead the local clock is at each. */
  ahead: Int32Array | undefined;
  /** For each column, with NaN for a cell without a number. Undefined if all are. */
  values: (Float64Array | undefined)[];
}

export interface SeriesTable {
  file: string;
  resolution: Resolution;
  first: number;
  last: number;
  isAggregate: boolean;
  /** Hours that have no value, because the clocks changed. */
  oddHours: ReadonlySet<number>;
  /** Whether its periods are hours in UTC, and not on its own clock. */
  isInUtc: boolean;
  columns: SeriesColumn[];
  /** A table without regions has the one region "all". */
  regions: Map<string, RegionSeries>;
  /** The names of the columns of the time and of the region. */
  timeName: string;
  regionName: string | undefined;
  report: PartReport;
  warnings: string[];
}

/** Names the column that tells the rows of one period apart, where there is one. */
function secondRow({ heading, columns, report }: Rows, period: string, region: string, line: number): InputError {
  const { names, rows } = heading;
  const candidates = [...names.keys()].filter((column) => !columns.time.includes(column) && column !== columns.region);
  const distinct = (key: (cells: string[]) => unknown): number => new Set(rows.map(key)).size;
  const timeOf = (cells: string[]): string => columns.time.map((column) => cells[column]).join();
  const isText = (column: number): boolean =>
    !report.numbers?.get(names[column]!)?.others && rows.some((cells) => /[a-z]/i.test(cells[column] ?? ""));
  const separates = (column: number): boolean =>
    distinct((cells) => `${timeOf(cells)} ${cells[column]}`) === rows.length &&
    distinct((cells) => cells[column]) < rows.length;
  const isPlace = (column: number): boolean =>
    /STATION|SITE|^STN|^ID$|NAME|ZIP|BOROUGH|COUNTY|STATE|CITY|LOCATION/.test(columnKey(names[column]!));
  const cause = candidates
    .filter((column) => separates(column) && (isPlace(column) || isText(column)))
    .sort((a, b) => Number(isPlace(b)) - Number(isPlace(a)))[0];
  const remedy =
    cause === undefined || columns.region !== undefined
      ? "Combine the rows with rainrank aggregate first, or name the column that tells them apart with --by."
      : `The likely cause is that the file has more than one ${names[cause]}. Correlate each with --by ${/^\w+$/.test(names[cause]!) ? names[cause] : quoted(names[cause]!)}.`;
  const where = columns.region === undefined ? "" : ` in ${quoted(region)}`;
  return new InputError(`this is a second row for ${period}${where}. ${remedy}`, {
    file: report.name,
    line: line + report.linesAbove,
  });
}

function sorted(
  region: string,
  { times, length, columns }: RegionRows,
  kept: readonly number[],
  { resolution, forms, isInUtc, oddHours }: Spacing & Pick<SeriesTable, "isInUtc" | "oddHours">,
  table: Rows,
): RegionSeries {
  const periods = new Int32Array(length);
  let order = new Int32Array(length);
  let [count, isSorted] = [0, true];
  for (let row = 0; row < length; row++) {
    periods[row] = periodOf(times[ROW_WIDTH * row]!, resolution) - (isInUtc ? times[ROW_WIDTH * row + 3]! : 0);
    if (!forms.includes(times[ROW_WIDTH * row + 2]!))
      addBadRow(
        table.report,
        times[ROW_WIDTH * row + 1]!,
        `the time of this row does not give the ${resolution}, as the others do`,
      );
    else if (!oddHours.has(periods[row]!)) order[count++] = row;
    isSorted &&= row === 0 || periods[row]! >= periods[row - 1]!;
  }
  order = order.subarray(0, count);
  if (!isSorted) order.sort((a, b) => periods[a]! - periods[b]! || a - b);
  const twice = order.find((row, i) => i > 0 && periods[row] === periods[order[i - 1]!]);
  if (twice !== undefined)
    throw secondRow(
      table,
      periodLabel(periodOf(times[ROW_WIDTH * twice]!, resolution), resolution),
      region,
      times[ROW_WIDTH * twice + 1]!,
    );
  const pick = (values: Float64Array | undefined): Float64Array | undefined =>
    isSorted && count === length
      ? values?.subarray(0, length)
      : values && Float64Array.from(order, (row) => values[row]!);
  const ahead = isInUtc ? order.map((row) => times[ROW_WIDTH * row + 3]!) : undefined;
  return { periods: order.map((row) => periods[row]!), ahead, values: kept.map((column) => pick(columns[column])) };
}

export interface SeriesRules {
  /** Whether the user named the columns. */
  isChosen: boolean;
  /** Overrules what a period without a row counts as. */
  absent: "zero" | "missing" | undefined;
  timezone: string | undefined;
  /** Whether hours are to be matched in UTC. */
  matchesInUtc: boolean;
}

/** `rows` is used up. */
export function toSeries(rows: Rows, { isChosen, absent, timezone, matchesInUtc }: SeriesRules): SeriesTable {
  const { heading, report } = rows;
  const { name: file, numbers } = report;
  const names = rows.columns.values.map((column) => heading.names[column]!);
  if (rows.regions.size === 0) {
    const [bad] = report.samples;
    throw new InputError(`${bad?.problem ?? "it has no rows"}. Check the file and its date column.`, {
      file,
      line: bad && bad.line + report.linesAbove,
    });
  }
  const isNumeric = (name: string): boolean => {
    const { others, codes, traces, dropped } = numbers!.get(name)!;
    return others - traces + sum(Object.values(codes)) > dropped;
  };
  const kept = [...names.keys()].filter((column) => isChosen || isNumeric(names[column]!));
  if (kept.length === 0)
    throw new InputError("it has no column of numbers to correlate. Count its rows with rainrank aggregate first.", {
      file,
    });

  const isAggregate = heading.names.slice(0, 3).map(columnKey).join() === "TIME,REGION,COUNT";
  const spacing = spacingOf(rows.regions.values(), isAggregate);
  if (spacing.reason)
    report.notes.push(`${file}: read it as one row a ${spacing.resolution}, because ${spacing.reason}.`);
  const isHourly = spacing.resolution === "hour";
  const isInUtc = isHourly && matchesInUtc;
  const odd = isHourly && !isInUtc ? oddHours(rows, isAggregate, timezone) : { hours: new Set<number>(), notes: [] };
  report.notes.push(...odd.notes);
  const axis = { isInUtc, oddHours: odd.hours };
  const regions = new Map<string, RegionSeries>();
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const [region, own] of rows.regions) {
    const series = sorted(region, own, kept, { ...spacing, ...axis }, rows);
    rows.regions.delete(region);
    if (series.periods.length === 0) continue;
    regions.set(region, series);
    [first, last] = [Math.min(first, series.periods[0]!), Math.max(last, series.periods.at(-1)!)];
  }
  for (const [column, name] of names.entries()) if (!kept.includes(column)) numbers!.delete(name);

  const functionOf = (name: string): string | undefined =>
    isAggregate ? FUNCTION_NAMES.find((kind) => `${name.toLowerCase()}_`.startsWith(`${kind}_`)) : undefined;
  const isZero = (kind: string | undefined): boolean =>
    kind ? absent !== "missing" && COUNTING_FUNCTIONS.some((counting) => counting === kind) : absent === "zero";
  const columns = kept.map((column) => ({
    name: names[column]!,
    zeroWhenAbsent: isZero(functionOf(names[column]!)),
    mayBeLateRain: mayBeLateRain(names[column]!, heading.names, file),
  }));
  const { resolution } = spacing;
  return {
    file,
    resolution,
    first,
    last,
    isAggregate,
    ...axis,
    columns,
    regions,
    timeName: rows.columns.time.map((column) => heading.names[column]).join(),
    regionName: heading.names[rows.columns.region ?? -1],
    report,
    warnings: judgeBadRows([report], false),
  };
}
