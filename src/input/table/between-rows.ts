// Lines among a table's rows that are no rows: empty ones, comments, and the headers of tables that were appended.
import { isProblem, type Problem } from "../problem.js";
import { isComment, isEmptyRow } from "../text/fields.js";
import { repeatsNames } from "./below-header.js";
import { type Cut, cutLine, cutsOf } from "./dialect.js";
import type { Found } from "./heading.js";
import type { Columns, Wanted } from "./wanted.js";

export function isEmptyOrComment(cells: readonly string[]): boolean {
  return isEmptyRow(cells.join()) || isComment(cells[0]!);
}

/** A quick test that spares most rows the search for columns. */
export function isMostlyDigits(cells: readonly string[]): boolean {
  return cells.reduce((sum, cell) => sum + (/^[+-]?\d/.test(cell) ? 1 : cell === "" ? 0 : -1), 0) > 0;
}

/** The columns under a header further down, and how its lines are cut. */
export interface Section<Own> {
  /** The header as it is written. */
  header: string[];
  cut: Cut;
  columns: Own;
}

/**
 * The section that a line starts, what is wrong with a line that is surely a header, or undefined for a row. `line` is
 * the text that the cells come from, if there is any.
 */
export function sectionAt<Own extends Columns>(
  cells: string[],
  line: string | undefined,
  current: Section<Own>,
  first: Found<Own>,
  wanted: Wanted<Own>,
): Section<Own> | Problem | undefined {
  const { names, partitions } = current.columns;
  // An appended table may have another delimiter.
  const otherCuts = line !== undefined && (cells.length === 1 || wanted.form) ? cutsOf(line, wanted.form) : [];
  const readings = [
    { cut: current.cut, header: cells },
    ...otherCuts.map((cut) => ({ cut, header: cutLine(line!, cut) })),
  ];
  let problem: Problem | undefined;
  for (const { cut, header } of readings) {
    const isRepeat = repeatsNames(header, names);
    if (wanted.ignoresNames && !isRepeat) continue;
    // R writes no header cell above its row names.
    const aligned = names[0] === "" && header.length < (partitions?.from ?? names.length) ? ["", ...header] : header;
    const columns = wanted.find({ names: aligned, rows: [] }, first.columns);
    if (!isProblem(columns) && !columns.lacksHeader) return { header, cut, columns };
    if (isProblem(columns) && isRepeat) problem ??= columns;
  }
  return problem;
}
