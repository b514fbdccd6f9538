import { Cells } from "../cells/cells.js";
import { NumberReader, noNumbers } from "../cells/number-column.js";
import type { DecimalMark } from "../cells/numbers.js";
import { NO_POSITION_EVIDENCE, type PointOrder, PositionReader, type PositionUse } from "../cells/position.js";
import { type TimeColumns, TimeReader, type TimeUse } from "../cells/time-column.js";
import type { Findings, PartReport } from "../scanner.js";
import type { Row } from "../text/row.js";
import type { DateReader } from "../time/dates.js";
import { addBadRow } from "./bad-rows.js";
import { POINT_ORDER } from "./position-findings.js";
import type { Columns } from "./wanted.js";

/** What the sections of one table share. */
export interface Reading {
  report: PartReport;
  dates: DateReader;
  known: Findings;
  na: readonly string[] | undefined;
  /** The decimal mark to assume for a number like 1,250 when no other cell decides. */
  usualMark: DecimalMark;
}

/** What a command sees of a table: the cells of the current row, and readers for its times, numbers and positions. */
export class Cursor extends Cells {
  constructor(
    row: Row,
    private readonly columns: Columns,
    private readonly reading: Reading,
  ) {
    super(row, columns.names.length, reading.na, columns.defaults);
  }

  /** The line on which the current row starts. */
  get line(): number {
    return this.reading.report.lines;
  }

  get report(): PartReport {
    return this.reading.report;
  }

  /** The report's tallies, with these among them. They carry on under a later header. */
  counts<Counts extends Record<string, number>>(zeros: Counts): Counts {
    const { counts } = this.report;
    return Object.assign(counts, { ...zeros, ...counts });
  }

  /** Counts the current row as malformed. `fate` is what became of it, if it was not skipped. */
  reject(problem: string, fate?: string): void {
    addBadRow(this.reading.report, this.line, problem, fate);
  }

  time(columns: TimeColumns, use: TimeUse = {}): TimeReader {
    return new TimeReader(this, this.reading.dates, this.columns.names, columns, use);
  }

  position(columns: readonly number[], use: PositionUse = {}): PositionReader {
    const { report, known, usualMark } = this.reading;
    const pointOrder = use.pointOrder ?? (known[POINT_ORDER] as PointOrder | undefined);
    if (pointOrder) report.assumed = { ...report.assumed, [POINT_ORDER]: pointOrder };
    return new PositionReader(this, columns, { ...use, pointOrder }, usualMark, this.counts(NO_POSITION_EVIDENCE));
  }

  /** `name` is the column's name in messages. The readers of one name share their evidence. */
  number(column: number, name: string): NumberReader {
    const { report, known, usualMark } = this.reading;
    const mark = (known[`mark of ${name}`] as DecimalMark | undefined) ?? usualMark;
    report.assumed = { ...report.assumed, [`mark of ${name}`]: mark };
    report.numbers ??= new Map();
    if (!report.numbers.has(name)) report.numbers.set(name, noNumbers(usualMark));
    return new NumberReader(this, column, mark, report.numbers.get(name)!);
  }
}
