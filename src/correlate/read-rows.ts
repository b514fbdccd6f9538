// Streams a table into arrays of times and numbers, one set for each region.

import { ALL_REGIONS, NO_REGION } from "../aggregate/job.js";
import { InputError } from "../errors.js";
import { Cells } from "../input/cells/cells.js";
import { NumberReader, settleMarks } from "../input/cells/number-column.js";
import { TimeReader } from "../input/cells/time-column.js";
import { type Document, eachDocument, fileSource } from "../input/documents.js";
import { listFiles } from "../input/files/walk.js";
import { emptyReport, type Findings, newFindings, type PartReport } from "../input/scanner.js";
import { addBadRow, wrongWidth } from "../input/table/bad-rows.js";
import { isValue } from "../input/table/below-header.js";
import { findColumn } from "../input/table/columns.js";
import { type Heading, headingNotes, isHeaderAgain, isWanted, readHeading } from "../input/table/heading.js";
import { BROKEN_QUOTE, eachRecord } from "../input/table/records.js";
import { CsvRecord } from "../input/text/csv-record.js";
import { isComment } from "../input/text/fields.js";
import { localClock } from "../input/time/clock.js";
import { settleForms, settleOrder } from "../input/time/date-order.js";
import { type DateOrder, DateReader } from "../input/time/dates.js";
import { findSeriesColumns, type SeriesChoice, type SeriesColumns } from "./columns.js";

export interface SeriesOptions extends SeriesChoice {
  dateOrder: DateOrder | undefined;
  timezone: string | undefined;
  na: readonly string[] | undefined;
  /** Awaited after each piece of the file. */
  onRead(bytes: number): Promise<void>;
}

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
  heading: Heading;
  columns: SeriesColumns;
  regions: Map<string, RegionRows>;
  report: PartReport;
}

function isWantedBy(choice: SeriesChoice): (heading: Heading) => boolean {
  return (heading) => {
    const found = findSeriesColumns(heading, choice);
    // A table of metadata may hold a date too, but not in several rows.
    if (typeof found === "string") return heading.rows.length > 1 && found.includes("all hold dates");
    return heading.rows.length > 1 && heading.rows.slice(0, 2).every((cells) => isValue(cells[found.time[0]!] ?? ""));
  };
}

async function readDocument(
  document: Document,
  options: SeriesOptions,
  order: DateOrder,
  known: Findings,
): Promise<Rows> {
  const file = document.name;
  const heading = readHeading(document.head, isWantedBy(options));
  if (typeof heading === "string") throw new InputError(`${heading}. Check the file, or save it as CSV.`, { file });
  if (heading.rows.length === 0) throw new InputError("it has a header but no rows. Check the file.", { file });
  const columns = findSeriesColumns(heading, options);
  if (typeof columns === "string")
    throw new InputError(columns, { file, line: heading.headerLine + (document.linesAbove ?? 0) });
  const report = { ...emptyReport({ ...document, start: 0 }), notes: headingNotes(file, heading, document.linesAbove) };
  const record = new CsvRecord(heading.delimiter);
  const dates = new DateReader(order, {
    known,
    clock: options.timezone === undefined ? undefined : localClock(options.timezone),
  });
  report.dates = dates.evidence;

  const readersFor = (names: readonly string[]) => {
    const at = (column: number): number => {
      const found = names === heading.names ? column : findColumn(names, heading.names[column]!);
      if (found !== undefined) return found;
      throw new InputError(`a new header starts here, without the column "${heading.names[column]}". Split the file.`, {
        file,
        line: report.lines,
      });
    };
    const cells = new Cells(record, names.length, options.na);
    return {
      width: names.length,
      cells,
      time: new TimeReader(cells, dates, names, columns.time.map(at)),
      region: columns.region === undefined ? undefined : at(columns.region),
      numbers: columns.values.map(
        (column) => new NumberReader(cells, at(column), heading.names[column]!, report, known),
      ),
    };
  };
  let readers = readersFor(heading.names);
  const isNoRow = (): boolean => {
    const texts = record.texts();
    const isHeader = isHeaderAgain(texts, heading.names);
    if (isHeader)
      readers = readersFor(heading.names[0] === "" && texts.length < heading.names.length ? ["", ...texts] : texts);
    return isHeader || texts.every((text) => text === "") || isComment(texts[0]!);
  };

  const regions = new Map<string, RegionRows>();
  const add = (): void => {
    const { width, cells, time, region, numbers } = readers;
    const hours = time.read(report.lines);
    if (typeof hours !== "number" && isNoRow()) return;
    report.rows++;
    if (typeof hours !== "number" || record.hasFieldsFrom(width)) {
      addBadRow(
        report,
        report.lines,
        typeof hours === "number" ? wrongWidth(record.length, width) : (hours ?? "the row has no time"),
      );
      return;
    }
    const name = region === undefined ? ALL_REGIONS : cells.has(region) ? cells.label() : NO_REGION;
    const rows = regions.get(name) ?? regions.set(name, new RegionRows()).get(name)!;
    rows.add(hours, report.lines, time.form === "epoch" ? 0 : TIME_FORMS.indexOf(time.form));
    for (let i = 0; i < numbers.length; i++) {
      const value = numbers[i]!.read(report.lines);
      if (!Number.isNaN(value)) rows.set(i, value);
    }
  };
  const addBroken = (): void => {
    report.rows++;
    addBadRow(report, report.lines, BROKEN_QUOTE);
  };
  await eachRecord({ ...document, isWhole: true }, record, heading.titleLines, report, { add, addBroken });
  return { heading, columns, regions, report };
}

/** Reads one table. If its columns turn out to have another date order or decimal mark, it is read again. */
export async function readRows(path: string, options: SeriesOptions): Promise<Rows> {
  const { files } = listFiles(path);
  if (files.length > 1)
    throw new InputError("this folder holds several files. Name one, or combine them with rainrank aggregate.", {
      file: path,
    });
  const needs = (names: readonly string[]): number[] | undefined => {
    const found =
      options.time !== undefined && options.columns?.length
        ? findSeriesColumns({ names: [...names], rows: [] }, options)
        : "";
    return typeof found === "string"
      ? undefined
      : [...found.time, ...found.values, ...(found.region === undefined ? [] : [found.region])];
  };
  const interest = { holds: (head: Buffer) => isWanted(head, isWantedBy(options)), needs };
  for (let order = options.dateOrder ?? "mdy", known: Findings = {}; ; ) {
    let rows: Rows | undefined;
    await eachDocument({ ...fileSource(files[0]!, { onRead: options.onRead }), interest }, async (document) => {
      if (rows) throw new InputError("this holds several files. Give one.", { file: path });
      rows = await readDocument(document, options, order, known);
    });
    if (!rows) throw new InputError("it is empty. Check the path.", { file: path });
    const { report } = rows;
    const found = newFindings(report, { ...settleForms(report.dates), ...settleMarks(report) }, known);
    if (!options.dateOrder && order === "mdy" && settleOrder(report.dates) === "dmy") order = "dmy";
    else if (found) known = found;
    else return rows;
  }
}
