// Finds a table's delimiter and its header, from the start of a document.
import { counted } from "../../wording.js";
import { unreadFormat } from "../files/binary-formats.js";
import { columnKey, DELIMITERS, isComment, isEmptyRow, splitFields } from "../text/fields.js";
import { headLines } from "../text/lines.js";
import { belowHeader, isValue } from "./below-header.js";
import { type Dialect, sniffDialect } from "./dialect.js";

/** `titleLines` are all the lines above the first row: the header, what is above it, and any units below. */
export interface Heading extends Dialect {
  /** The cells of the table's first line. */
  names: string[];
  headerLine: number;
  /** The first few rows, up to the first empty line. */
  rows: string[][];
}

const SAMPLE_ROWS = 30;

/** How many lines are tried as the header, comments aside. */
const MOST_CANDIDATES = 200;

function headingAt(lines: readonly string[], at: number, delimiter: string): Heading {
  const header = lines[at]!.replace(isComment(lines[at]!) ? /^# */ : /^$/, "");
  const following = lines.slice(at + 1, at + 1 + SAMPLE_ROWS);
  const { prefix, unitLines } = belowHeader(header, following, delimiter);
  const below = following.slice(unitLines).filter((line) => !isComment(line));
  const first = Math.max(
    0,
    below.findIndex((line) => !isEmptyRow(line)),
  );
  const end = below.findIndex((line, i) => i > first && line.trim() === "");
  const rows = below.slice(first, end < 0 ? undefined : end).map((line) => splitFields(line, delimiter));
  return {
    delimiter,
    titleLines: at + 1 + unitLines,
    headerLine: at + 1,
    names: splitFields(prefix + header, delimiter),
    rows,
  };
}

/**
 * The heading, or why the document is no table. If the first table is not `wanted`, it may be metadata, and the first
 * later line that is wanted is the header.
 */
export function readHeading(head: Buffer, wanted: (heading: Heading) => boolean): Heading | string {
  const format = unreadFormat(head);
  if (format) return `it is in ${format} format, which rainrank does not read`;
  const lines = [...headLines(head)];
  const { delimiter, titleLines } = sniffDialect(lines);
  const line = lines[titleLines];
  if (!line?.trim())
    return lines.length === 0 && head.length > 0 ? "its first line is over the limit of 64 KB" : "it is empty";
  if (line.includes("\0")) return "it is not text";
  const first = headingAt(lines, titleLines, delimiter);
  if (wanted(first)) return first;
  // The last comments may be the header and its units.
  const candidates = [...lines.keys()].filter((at) => !isEmptyRow(lines[at]!) && !isComment(lines[at + 2] ?? ""));
  for (const at of candidates.slice(0, MOST_CANDIDATES)) {
    for (const other of DELIMITERS.filter((mark) => lines[at]!.includes(mark))) {
      const heading = headingAt(lines, at, other);
      const { names, rows } = heading;
      if (!names.some(isValue) && (rows[0]?.length ?? 0) >= names.length && wanted(heading)) return heading;
    }
  }
  return first;
}

/** Whether a document that starts with these bytes holds the wanted table. */
export function isWanted(head: Buffer, wanted: (heading: Heading) => boolean): boolean {
  const heading = readHeading(head, wanted);
  return typeof heading === "object" && wanted(heading);
}

/** Whether a heading is a header over rows of the same width, and not the first lines of prose. */
export function isTable({ names, rows }: Heading): boolean {
  return (
    names.length > 1 &&
    rows.length > 0 &&
    rows.filter(({ length }) => length === names.length).length * 2 > rows.length &&
    rows.flat().some(isValue)
  );
}

export function headingNotes(file: string, { headerLine, titleLines }: Heading, linesAbove = 0): string[] {
  const above = headerLine + linesAbove - 1;
  const passed = [
    above > 0 && `${counted(above, "line")} above the header`,
    titleLines > headerLine && `${counted(titleLines - headerLine, "line")} of units below the header`,
  ];
  return passed.some(Boolean) ? [`${file}: passed over ${passed.filter(Boolean).join(", and ")}.`] : [];
}

/** Whether a row is a header again: most of its cells are among the names, in any order. */
export function isHeaderAgain(cells: readonly string[], names: readonly string[]): boolean {
  const known = new Set(names.map(columnKey).filter(Boolean));
  const filled = cells.map(columnKey).filter(Boolean);
  return filled.filter((key) => known.has(key)).length * 2 > filled.length && !cells.some(isValue);
}
