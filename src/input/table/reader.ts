// The one reader of tables. It alone knows delimiters, preambles, rows of units, repeated headers, comments and bad rows.

import { quoted, sampled } from "../../wording.js";
import type { Interest } from "../archives/container.js";
import { GridRow } from "../cells/grid-row.js";
import type { Document } from "../documents.js";
import { LIMITS } from "../files/limits.js";
import { batchOf } from "../formats/grid.js";
import { isProblem, type Problem, refusal } from "../problem.js";
import { emptyReport, type Part, type PartReport } from "../scanner.js";
import { isComment, rejoinName } from "../text/fields.js";
import type { Row } from "../text/row.js";
import type { Ruled } from "../text/ruled.js";
import { DateReader } from "../time/dates.js";
import { zoneNamed } from "../time/zone-names.js";
import { wrongWidth } from "./bad-rows.js";
import { isEmptyOrComment, isMostlyDigits, type Section, sectionAt } from "./between-rows.js";
import { Cursor, type Reading } from "./cursor.js";
import { type Cut, cutLine, isRuled, isSameCut } from "./dialect.js";
import { type Found, findHeading, gridOf, headingNotes, holds } from "./heading.js";
import { PartitionedRow, withPartitions } from "./partitions.js";
import { type Walk, walkGrid, walkLines, walkRecords } from "./walk-rows.js";
import type { Columns, Wanted } from "./wanted.js";

export interface TableOptions {
  /** Codes for a missing value. */
  na?: readonly string[] | undefined;
  /** Puts epochs and times with an offset on this zone's clock. */
  timezone?: string | undefined;
  /** The longest record. Default: the limit for a line. */
  mostRowBytes?: number | undefined;
}

/** What a command does with the rows under one header. */
export interface RowReader {
  /** Reads what every row should have, such as its time. Only if that fails may the line be something else than a row. */
  readKey(): boolean;
  add(): void;
  /** For a command that copies every row. It gets the malformed ones here, and empty rows through `add`. */
  addMalformed?(cells: string[]): void;
}

/** Called for the first header, and again for each later one that differs. */
export type Bind<Own> = (cells: Cursor, columns: Own) => RowReader;

export interface Table<Own> extends Found<Own> {
  read(bind: Bind<Own>): Promise<PartReport>;
}

/** One pass over the rows of a table, or of a part of one. */
class Pass<Own extends Columns> implements Walk {
  readonly report: PartReport;
  readonly titleLines: number;
  private readonly reading: Reading;
  private section!: Section<Own>;
  private cells!: Cursor;
  private reader!: RowReader;
  private partitioned: PartitionedRow | undefined;

  constructor(
    private readonly part: Part,
    private readonly first: Found<Own>,
    private readonly wanted: Wanted<Own>,
    { na, timezone }: TableOptions,
    private readonly bind: Bind<Own>,
  ) {
    const { heading, columns } = first;
    const { known } = part;
    const zone = zoneNamed(timezone);
    const dates = new DateReader(part.dateOrder, { known, zone });
    const notes = columns.lacksHeader ? [] : headingNotes(part.name, heading, part.linesAbove);
    notes.push(...(part.grid?.notes ?? []));
    const fromFolders = columns.names.slice(columns.partitions?.from ?? columns.names.length);
    if (fromFolders.length > 0) notes.push(`Took ${sampled(fromFolders.map(quoted))} from the names of the folders.`);
    this.report = { ...emptyReport(part), dates: dates.evidence, notes };
    this.titleLines = part.start === 0 ? heading.titleLines : 0;
    this.reading = { report: this.report, dates, known, na, usualMark: heading.cut === ";" ? "," : "." };
    this.enter({ header: columns.lacksHeader ? [] : heading.names, cut: heading.cut, columns });
  }

  cut(): Cut {
    return this.section.cut;
  }

  width(): number {
    const { partitions, names } = this.section.columns;
    return partitions?.from ?? names.length;
  }

  visit(written: Row, line?: () => string): void {
    const { cells, reader } = this;
    const { names, freeText } = this.section.columns;
    const own = freeText !== undefined && written.overflows(names.length) ? this.rejoined(written) : written;
    const row = this.partitioned?.around(own) ?? own;
    cells.row = row;
    if (!reader.readKey() && this.passesOver(written.texts(), line)) return;
    this.report.rows++;
    if (!row.overflows(names.length) || this.wanted.allowsExtraCells) reader.add();
    else {
      // An unquoted delimiter has shifted the later cells, and there is no way to tell where.
      cells.reject(wrongWidth(row.length, names.length));
      reader.addMalformed?.(row.untrimmedTexts());
    }
  }

  visitBroken(line: string): void {
    if (isComment(line) && !this.reader.addMalformed) return;
    this.report.rows++;
    this.cells.reject("a quote opens and is not closed");
    this.reader.addMalformed?.(line.split(this.section.cut as string));
  }

  visitRuledHeader(line: string, cut: Ruled): void {
    const { section, wanted, first } = this;
    const header = cutLine(line, cut);
    if (isSameCut(cut, section.cut) && header.join() === section.header.join()) return;
    const columns = wanted.find({ names: header, rows: [] }, first.columns);
    this.follow(isProblem(columns) ? columns : { header, cut, columns });
  }

  visitAskew(line: string): void {
    if (this.passesOver([line], () => line)) return;
    this.report.rows++;
    this.cells.reject("its cells do not line up with the dashes under the header");
    this.reader.addMalformed?.([line]);
  }

  private enter(section: Section<Own>): void {
    this.section = section;
    this.partitioned = section.columns.partitions && new PartitionedRow(section.columns.partitions);
    this.cells = new Cursor(new GridRow(), section.columns, this.reading);
    this.reader = this.bind(this.cells, section.columns);
  }

  private rejoined(row: Row): Row {
    const { names, freeText } = this.section.columns;
    const texts = row.texts();
    rejoinName(texts, names.length, freeText);
    return texts.length === row.length ? row : new GridRow().moveTo(batchOf([texts]), 0);
  }

  /** Whether a line is no row. A header in another order is followed. */
  private passesOver(cells: string[], line: (() => string) | undefined): boolean {
    const { part, first, section } = this;
    if (part.grid?.hasNames) return false;
    const isNote = isEmptyOrComment(cells);
    if (isNote) return !(this.reader.addMalformed && cells.length > 1);
    const joined = cells.join("\n");
    if ([section.header, ...first.heading.units].some((other) => other.join("\n") === joined)) return true;
    const next = isMostlyDigits(cells) ? undefined : sectionAt(cells, line?.(), section, first, this.wanted);
    if (next) this.follow(next);
    return next !== undefined;
  }

  private follow(next: Section<Own> | Problem): void {
    const { part, first, report } = this;
    if (isProblem(next)) {
      const message = `a new header starts here, and ${next.message}`;
      throw refusal({ ...next, message, line: report.lines + report.linesAbove }, part.name);
    }
    // Later parts assume the first header of the file, so it must be scanned again in one piece.
    const isAsFirst =
      next.columns.names.join() === first.columns.names.join() && isSameCut(next.cut, first.heading.cut);
    if (!part.isWhole && !isAsFirst) report.needsWhole = true;
    this.enter(next);
  }
}

/**
 * Finds the wanted table in a document, or in a part of one.
 *
 * @example
 * const table = openTable(document, wanted, { na: ["-9999"] });
 * if (isProblem(table)) throw refusal(table, document.name);
 * const report = await table.read((cells, columns) => {
 *   const place = cells.position(columns.position);
 *   return { readKey: () => place.read(), add: () => points.push([place.lat, place.lon]) };
 * });
 */
export function openTable<Own extends Columns>(
  document: Document & Partial<Part>,
  given: Wanted<Own>,
  options: TableOptions = {},
): Table<Own> | Problem {
  const wanted = withPartitions(given, document.name);
  const found = findHeading(document, wanted);
  if (isProblem(found)) return found;
  const part: Part = { start: 0, isWhole: true, dateOrder: "mdy", known: {}, ...document };
  const read = async (bind: Bind<Own>): Promise<PartReport> => {
    const pass = new Pass(part, found, wanted, options, bind);
    const grid = gridOf(part);
    // A sheet may have a later header, which can move any column.
    if (grid) await walkGrid(grid, grid.hasNames ? found.columns.used : undefined, pass);
    else if (wanted.form || isRuled(found.heading.cut)) await walkLines(part, pass);
    else await walkRecords(part, options.mostRowBytes ?? LIMITS.lineBytes, pass);
    const warning = [pass.report.warning ?? [], part.grid?.warnings() ?? part.chunkWarnings?.() ?? []].flat().join(" ");
    return { ...pass.report, ...(warning && { warning }) };
  };
  return { ...found, read };
}

/** Lets a workbook choose the sheet that holds the wanted table. */
export function interestIn<Own extends Columns>(wanted: Wanted<Own>): Interest {
  return { holds: (head, grid) => holds({ head, grid }, wanted) };
}
