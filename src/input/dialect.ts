import { DELIMITERS, isEmptyRow, splitFields } from "./fields.js";

export interface Dialect {
  delimiter: string;
  /** Lines above the header, or above the first row where there is no header: titles, notes and blanks. */
  titleLines: number;
}

const SAMPLE_LINES = 40;

/** Finds the delimiter that gives most lines the same number of fields, and where the lines of that kind begin. */
export function sniffDialect(lines: Iterable<string>): Dialect {
  const sample: { text: string; index: number }[] = [];
  let index = 0;
  for (const text of lines) {
    if (!isEmptyRow(text) && sample.push({ text, index }) === SAMPLE_LINES) break;
    index++;
  }
  let best = { delimiter: ",", titleLines: sample[0]?.index ?? 0, score: 0 };
  // Later delimiters win a tie: commas also occur in text and numbers, where tabs and semicolons seldom do.
  for (const delimiter of DELIMITERS) {
    const rows = sample.map(({ text }) => splitFields(text, delimiter));
    const filled = rows.map((fields) => fields.filter((field) => field !== "").length);
    // A title has a single cell, or far fewer than the rows below it.
    const widest = Math.max(0, ...filled);
    const start = filled.findIndex((count) => count >= 2 && (count * 3 >= widest || count > 2));
    if (start < 0) continue;
    const width = rows[start]!.length;
    const score =
      rows.reduce((sum, { length }) => sum + (length === width ? 1 : length > 1 ? 0.5 : 0), 0) - start / 100;
    if (score >= best.score) best = { delimiter, titleLines: sample[start]!.index, score };
  }
  return { delimiter: best.delimiter, titleLines: best.titleLines };
}
