// What the lines under a header show about it: rows of units, row names, or another header.

import { parseQuantity } from "../cells/numbers.js";
import { columnKey, DELIMITERS, isComment, isEmptyRow, splitFields } from "../text/fields.js";
import { alignedCells, type Ruled, ruleOf } from "../text/ruled.js";
import { looksLikeDate } from "../time/dates.js";

const SAMPLE_ROWS = 5;
const MOST_UNIT_ROWS = 3;

export function isValue(cell: string): boolean {
  return parseQuantity(cell, ".") !== undefined || looksLikeDate(cell);
}

/** Whether most of the cells are among the names, in any order. */
export function repeatsNames(cells: readonly string[], names: readonly string[]): boolean {
  const known = new Set(names.map(columnKey).filter(Boolean));
  const filled = cells.map(columnKey).filter(Boolean);
  return filled.filter((key) => known.has(key)).length * 2 > filled.length && !cells.some(isValue);
}

/** The columns of fixed-width text, if a line is a header and the next one its rule. A rule may also close a table. */
export function ruleUnder(line: string, next: string | undefined): Ruled | undefined {
  const ruled = next === undefined ? undefined : ruleOf(next);
  const names = (ruled && alignedCells(line, ruled)?.filter(Boolean)) ?? [];
  const areNames = !names.some((name) => isValue(name) || name === "|") && /\p{L}/u.test(line) && !isComment(line);
  return names.length > 1 && areNames ? ruled : undefined;
}

const WIDTH = /^\d+[sdn]$/;
const UNIT =
  /^(?:[([].*[)\]]|UTC|GMT|local|deg.*|.*\u00b0.*|%|[cmk]?m(?:\/\w+)?|in(?:ch(?:es)?)?|(?:milli|centi)?met(?:er|re)s?|[hk]Pa|mph|kts?|yy.*|dd.*|hh.*|mm\W.*|yr|TS|Tot|Avg|Smp|units?|text|string|str|int\d*|integer|float\d*|double|numeric|number)$/i;

/**
 * Units, types or widths, as in "UTC,mm" or "5s,20d,14n". A unit counts only above a column of numbers or dates, because
 * in a column of text "IN" is Indiana. ERDDAP writes 1 for a number without a unit.
 */
function isUnitRow(cells: readonly string[], holdsValues: (column: number) => boolean): boolean {
  const holdsData = (cell: string): boolean =>
    cell !== "1" && !WIDTH.test(cell) && (isValue(cell) || /\d{4}|\d\.\d|\d ?\u00b0/.test(cell));
  // In a row of data, M is for missing.
  const isUnit = (cell: string, column: number): boolean =>
    cell !== "M" && (WIDTH.test(cell) || UNIT.test(cell)) && holdsValues(column);
  return cells.length > 1 && !cells.some(holdsData) && cells.some(isUnit);
}

/** Dashes under the names, as SQL shells and Markdown draw them. */
function isRule(line: string): boolean {
  return /^[-=+|:"\s,;]*$/.test(line) && /[-=]{2}|:-|-:|-[^-]+-/.test(line);
}

export interface BelowHeader {
  /** What to put before the header: a delimiter, if the rows start with a name or an index that has no header cell. */
  prefix: string;
  /** The lines of units between the header and the first row. */
  unitLines: number;
}

function hasRowNames(header: string, rows: readonly string[], delimiter: string): boolean {
  const width = splitFields(header, delimiter).length;
  const split = rows.map((row) => splitFields(row, delimiter));
  if (
    rows.length === 0 ||
    split.some(({ length }) => length !== width + 1) ||
    split.every((cells) => cells.at(-1) === "")
  )
    return false;
  const names = split.map(([name]) => name!);
  // A station's id is no index: it has six digits or more.
  const isIndex = names.every((name) => /^(?:0|[1-9]\d{0,4})$/.test(name));
  const areQuoted = header.startsWith('"') && rows.every((row) => row.startsWith('"')) && rows.length > 1;
  return new Set(names).size === names.length && (isIndex || areQuoted);
}

/** Takes the first few lines after the header. */
export function belowHeader(header: string, following: readonly string[], given?: string): BelowHeader {
  const counts = DELIMITERS.map((delimiter) => header.split(delimiter).length);
  const delimiter = given ?? DELIMITERS[counts.indexOf(Math.max(...counts))]!;
  const split = following.map((line) => splitFields(line, delimiter));
  const width = splitFields(header, delimiter).length;
  // Rows that start with R's row names are one cell wider than the header.
  const holdsValues = (column: number): boolean =>
    split.some((cells) => [column, column + cells.length - width].some((at) => isValue(cells[at] ?? "")));
  const firstRow = following.findIndex(
    (line, i) => line !== header && !isRule(line) && !isUnitRow(split[i]!, holdsValues),
  );
  // Under a title, the real header would look like units too.
  const isTitle = !/date|time|day|year|yy/i.test(header);
  const hidesHeader = isTitle && following.slice(0, firstRow).some((line) => /\b(?:date|time|day|year)\b/i.test(line));
  const unitLines = firstRow <= MOST_UNIT_ROWS && following[0] !== header && !hidesHeader ? Math.max(0, firstRow) : 0;
  const rows = following.slice(unitLines).filter((line) => line !== header && !isEmptyRow(line) && !isComment(line));
  return { prefix: hasRowNames(header, rows.slice(0, SAMPLE_ROWS), delimiter) ? delimiter : "", unitLines };
}

/** The next few of some lines. */
export function sampleOf(lines: Iterator<string>): string[] {
  const sample: string[] = [];
  for (let next = lines.next(); !next.done && sample.push(next.value) < SAMPLE_ROWS + MOST_UNIT_ROWS; )
    next = lines.next();
  return sample;
}
