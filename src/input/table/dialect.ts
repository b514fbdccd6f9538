import { DELIMITERS, isComment, isEmptyRow, splitFields } from "../text/fields.js";
import { type Ruled, ruledCells } from "../text/ruled.js";
import type { KnownForm } from "./wanted.js";

/** How a line is cut into cells: at a delimiter, or at the positions where the columns of fixed-width text start. */
export type Cut = string | readonly number[] | Ruled;

export function isRuled(cut: Cut): cut is Ruled {
  return typeof cut === "object" && "starts" in cut;
}

export function isSameCut(a: Cut, b: Cut): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function cutLine(line: string, cut: Cut): string[] {
  if (isRuled(cut)) return ruledCells(line, cut) ?? [line.trim()];
  return typeof cut === "string" ? splitFields(line, cut) : cut.map((start, i) => line.slice(start, cut[i + 1]).trim());
}

/** The ways in which a line could be cut. */
export function cutsOf(line: string, form: KnownForm | undefined): Cut[] {
  const starts = form?.columnStarts(line);
  return [...(starts ? [starts] : []), ...DELIMITERS.filter((delimiter) => line.includes(delimiter))];
}

export interface Dialect {
  delimiter: string;
  /** Lines above the header, or above the first row where there is no header: titles, notes and blanks. */
  titleLines: number;
}

interface Fit {
  delimiter: string;
  /** The sample line at which the table begins. */
  start: number;
  /** The first of two lines in a row that the delimiter splits. A comma in a title or in a number does not do that. */
  steadyFrom: number;
  /** Lines as wide as the first count 1, and others that are split at all a half. */
  score: number;
}

const SAMPLE_LINES = 40;
/** Short rows lower the score of the right delimiter, so any that reaches this share of the best score is considered. */
const CONTENDING_SHARE = 0.6;

function fitOf(delimiter: string, lines: readonly string[]): Fit[] {
  const rows = lines.map((text) => splitFields(text, delimiter));
  const filled = rows.map((fields) => fields.filter((field) => field !== "").length);
  // A title has a single cell, or far fewer than the rows below it.
  const widest = Math.max(0, ...filled);
  const start = filled.findIndex((count) => count > 2 || (count === 2 && widest <= 6));
  if (start < 0) return [];
  const steady = rows.findIndex(({ length }, i) => length > 1 && (rows[i + 1]?.length ?? 2) > 1);
  const score = rows.reduce((sum, { length }) => sum + (length === rows[start]!.length ? 1 : length > 1 ? 0.5 : 0), 0);
  return [{ delimiter, start, steadyFrom: steady < 0 ? rows.length : steady, score }];
}

/** Finds the delimiter of a table whose columns are not known beforehand, and where the table begins. */
export function sniffDialect(lines: Iterable<string>, delimiters: readonly string[] = DELIMITERS): Dialect {
  const sample: { text: string; index: number }[] = [];
  let index = 0;
  for (const text of lines) {
    if (!isEmptyRow(text) && !isComment(text) && sample.push({ text, index }) === SAMPLE_LINES) break;
    index++;
  }
  const texts = sample.map(({ text }) => text);
  // The comma loses a tie: it also occurs in text and in numbers, where tabs and semicolons seldom do.
  const fits = delimiters.toReversed().flatMap((delimiter) => fitOf(delimiter, texts));
  const enough = Math.max(...fits.map(({ score }) => score)) * CONTENDING_SHARE;
  const [best] = fits
    .filter(({ score }) => score >= enough)
    .sort((a, b) => a.steadyFrom - b.steadyFrom || b.score - a.score);
  return { delimiter: best?.delimiter ?? ",", titleLines: sample[best?.start ?? 0]?.index ?? 0 };
}
