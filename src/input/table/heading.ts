// Finds a table's header, and how its lines are cut into cells, from the start of a document.
import { counted } from "../../wording.js";
import type { Document } from "../documents.js";
import { cellText, type Grid } from "../formats/grid.js";
import { EMPTY, formatProblem, isProblem, otherContent, type Problem, SAVE_AS_CSV } from "../problem.js";
import { DELIMITERS, isComment, isEmptyRow } from "../text/fields.js";
import { headLines } from "../text/lines.js";
import { isTrimming, type Ruled } from "../text/ruled.js";
import { belowHeader, isValue, repeatsNames, ruleUnder } from "./below-header.js";
import { type Cut, cutLine, cutsOf, isRuled, sniffDialect } from "./dialect.js";
import type { Columns, Sample, Wanted } from "./wanted.js";

export interface Heading extends Sample {
  cut: Cut;
  headerLine: number;
  /** The lines of units under the header. */
  units: string[][];
  /** All the lines above the first row. */
  titleLines: number;
}

export interface Found<Own> {
  heading: Heading;
  columns: Own;
}

type Start = Pick<Document, "head" | "grid" | "linesAbove">;

const SAMPLE_ROWS = 30;

/** How many lines are tried as the header, comments aside. */
const MOST_LINES_TRIED = 200;

/** A sheet with a single column holds text that was never split into cells, and is read as text. */
export function gridOf({ grid }: Start): Grid | undefined {
  return grid && (grid.hasNames || grid.head.some(({ length }) => length > 1)) ? grid : undefined;
}

function ruledHeadingAt(lines: readonly string[], at: number, cut: Ruled): Heading {
  const below = lines.slice(at + 2, at + 2 + SAMPLE_ROWS);
  const end = below.findIndex((line, i) => (i > 0 && line.trim() === "") || ruleUnder(line, below[i + 1]));
  const rows = below
    .slice(0, end < 0 ? undefined : end)
    .filter((line) => !isEmptyRow(line) && !isComment(line) && !isTrimming(line))
    .map((line) => cutLine(line, cut));
  return { cut, headerLine: at + 1, titleLines: at + 2, names: cutLine(lines[at]!, cut), units: [], rows };
}

/** The first header over a rule of dashes, unless a delimited table begins there or above. */
function firstRuledHeading(lines: readonly string[], delimited: Heading): Heading | undefined {
  const at = lines.slice(0, MOST_LINES_TRIED).findIndex((line, i) => ruleUnder(line, lines[i + 1]));
  const { names, rows, headerLine } = delimited;
  if (at < 0 || (headerLine <= at + 1 && names.length > 1 && rows[0]?.length === names.length)) return undefined;
  const heading = ruledHeadingAt(lines, at, ruleUnder(lines[at]!, lines[at + 1])!);
  // The rule may only underline a title.
  return heading.rows.some((cells) => cells.length > 1 && cells.some(isValue)) || names.length === 1
    ? heading
    : undefined;
}

function headingAt(lines: readonly string[], at: number, cut: Cut, grid: Grid | undefined): Heading {
  if (isRuled(cut)) return ruledHeadingAt(lines, at, cut);
  const header = lines[at]!.replace(isComment(lines[at]!) ? /^# */ : /^$/, "");
  const following = lines.slice(at + 1, at + 1 + SAMPLE_ROWS);
  const { prefix, unitLines } = belowHeader(header, following, typeof cut === "string" ? cut : undefined);
  const below = following.slice(unitLines).filter((line) => !isComment(line));
  const names = cutLine(grid ? header : prefix + header, cut);
  const rows: string[][] = [];
  for (const line of below) {
    if (rows.length === 0 && isEmptyRow(line)) continue;
    const cells = cutLine(line, cut);
    if (rows.length > 0 && (line.trim() === "" || repeatsNames(cells, names))) break;
    rows.push(cells);
  }
  const units = following.slice(0, unitLines).map((line) => cutLine(line, cut));
  return { cut, headerLine: at + 1, titleLines: at + 1 + unitLines, names, units, rows };
}

/** Where the table seems to begin, going by its shape alone. */
function likeliestHeading(head: Buffer, lines: readonly string[], grid: Grid | undefined): Heading | Problem {
  const { delimiter, titleLines } = sniffDialect(lines, grid ? [","] : DELIMITERS);
  const line = lines[titleLines];
  if (!line?.trim())
    return lines.length === 0 && head.length > 0 ? otherContent("its first line is over the limit of 64 KB") : EMPTY;
  if (line.includes("\0")) return { kind: "notText", message: "it is not text", remedy: SAVE_AS_CSV };
  const delimited = headingAt(lines, titleLines, delimiter, grid);
  return (!grid && firstRuledHeading(lines, delimited)) || delimited;
}

/** Every line that could be the header, cut in every way that it could be. */
function* otherHeadings<Own extends Columns>(
  lines: readonly string[],
  grid: Grid | undefined,
  { form }: Wanted<Own>,
): Iterable<Heading> {
  // The last comments may be the header and its units.
  const tried = [...lines.keys()].filter((at) => !isEmptyRow(lines[at]!) && !isComment(lines[at + 2] ?? ""));
  for (const at of tried.slice(0, MOST_LINES_TRIED)) {
    const ruled = ruleUnder(lines[at]!, lines[at + 1]);
    for (const cut of grid ? [","] : [...cutsOf(lines[at]!, form), ...(ruled ? [ruled] : [])]) {
      const heading = headingAt(lines, at, cut, grid);
      const { names, rows } = heading;
      if (form || (!names.some(isValue) && (rows[0]?.length ?? 0) >= names.length)) yield heading;
    }
  }
}

function fits<Own extends Columns>(wanted: Wanted<Own>, sample: Sample): boolean {
  return wanted.fits?.(sample) ?? !isProblem(wanted.find(sample));
}

/** A table of a known form begins at the first line that belongs to it. Until then, a near miss is remembered. */
function findKnownForm<Own extends Columns>(
  lines: readonly string[],
  headings: Iterable<Heading>,
  wanted: Wanted<Own>,
): Heading | undefined {
  let nearMiss: Heading | undefined;
  for (const heading of headings) {
    const columns = wanted.find(heading);
    const at = heading.headerLine - 1;
    if (isProblem(columns)) {
      if (columns.kind === "noColumn" && !isComment(lines[at]!)) nearMiss ??= heading;
    } else if (!(nearMiss && columns.lacksHeader)) {
      // A broken row above the first good one is a malformed row, and not a title.
      const firstRow = nearMiss ? -1 : lines.slice(0, at).findIndex((line) => wanted.form!.rowStart.test(line));
      const titleLines = firstRow >= 0 ? firstRow : columns.lacksHeader ? at : heading.titleLines;
      return { ...heading, titleLines };
    }
  }
  return nearMiss;
}

function chooseHeading<Own extends Columns>(start: Start, wanted: Wanted<Own>): Heading | Problem {
  const grid = gridOf(start);
  if (grid?.hasNames) {
    const [names = [], ...rows] = grid.head.slice(0, 1 + SAMPLE_ROWS).map((cells) => cells.map(cellText));
    return {
      cut: ",",
      headerLine: 1,
      titleLines: 1,
      names: names.map((name) => name.trim()),
      units: [],
      rows,
      position: grid.position,
    };
  }
  const lines = [...headLines(start.head)];
  const likeliest = formatProblem(start.head) ?? likeliestHeading(start.head, lines, grid);
  if (isProblem(likeliest)) return likeliest;
  if (wanted.form) return findKnownForm(lines, otherHeadings(lines, grid, wanted), wanted) ?? likeliest;
  // A first table that is not the wanted one may be metadata.
  if (fits(wanted, likeliest)) return likeliest;
  for (const heading of otherHeadings(lines, grid, wanted)) if (fits(wanted, heading)) return heading;
  return likeliest;
}

/** The wanted table's heading and columns, or why the document does not hold it. */
export function findHeading<Own extends Columns>(start: Start, wanted: Wanted<Own>): Found<Own> | Problem {
  const heading = chooseHeading(start, wanted);
  if (isProblem(heading)) return heading;
  const columns = wanted.find(heading);
  if (isProblem(columns)) return { ...columns, line: heading.headerLine + (start.linesAbove ?? 0) };
  // With no header to mark where the data begins, a first row that looks like a title must not be lost.
  const hasNoStart = columns.lacksHeader && !wanted.form && !start.grid?.hasNames;
  return { heading: hasNoStart ? { ...heading, titleLines: 0 } : heading, columns };
}

/** Whether a document holds the wanted table. */
export function holds<Own extends Columns>(start: Start, wanted: Wanted<Own>): boolean {
  const heading = chooseHeading(start, wanted);
  return !isProblem(heading) && fits(wanted, heading);
}

export function headingNotes(file: string, { headerLine, units }: Heading, linesAbove = 0): string[] {
  const above = headerLine + linesAbove - 1;
  const passed = [
    above > 0 && `${counted(above, "line")} above the header`,
    units.length > 0 && `${counted(units.length, "line")} of units below the header`,
  ];
  return passed.some(Boolean) ? [`${file}: passed over ${passed.filter(Boolean).join(", and ")}.`] : [];
}
