// Some files quote nothing, so that a remark may begin with a quote and a later one end with it.
import { isValue } from "./below-header.js";

export const STRAY_QUOTES = "some of its quotes do not enclose a cell, so they were read as ordinary text.";

/**
 * Takes the lines of a record that looks wrong when its quotes count: it spans lines, is not closed, or is too short.
 * True if each line is a whole row when they do not count.
 */
export function hasStrayQuotes(lines: readonly string[], delimiter: string, width: number): boolean {
  const rows = lines.filter((line) => line.trim() !== "").map((line) => line.split(delimiter));
  if (rows.some(({ length }) => length !== width) || !lines[0]!.includes('"')) return false;
  // Text seldom holds a tab. It often holds commas, so then the rows must also share a column of numbers or dates.
  if (delimiter === "\t") return width > 1;
  const isProperlyWritten = lines.some((line) => line.includes('""'));
  const sharesValues = rows[0]!.some((_, column) => rows.every((cells) => isValue(cells[column]!.trim())));
  return rows.length > 1 && sharesValues && !isProperlyWritten;
}
