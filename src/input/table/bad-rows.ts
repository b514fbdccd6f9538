import { describePlace, InputError } from "../../errors.js";
import { counted, grouped } from "../../wording.js";

export interface BadRow {
  line: number;
  problem: string;
  /** What became of the row, if it was not skipped. */
  fate?: string | undefined;
}

/** The rows of one file that could not be read. */
export interface RowTally {
  name: string;
  /** Comment lines that were cut off above the first line that was counted. */
  linesAbove: number;
  rows: number;
  badRows: number;
  /** The first few of them. */
  samples: BadRow[];
}

export const MOST_SAMPLES = 5;
const TOLERATED_ROWS = 10;
const TOLERATED_SHARE = 0.05;

export function addBadRow(tally: RowTally, line: number, problem: string, fate?: string): void {
  tally.badRows++;
  if (tally.samples.length < MOST_SAMPLES) tally.samples.push({ line, problem, fate });
}

/** Returns warnings about a few bad rows. Many mean that the file is not what it seemed, so they fail the run. */
export function judgeBadRows(tallies: readonly RowTally[], strict: boolean, fate = "was skipped"): string[] {
  const warnings: string[] = [];
  let total = 0;
  for (const { name: file, rows, badRows, samples, linesAbove } of tallies) {
    const [first] = samples;
    if (!first) continue;
    const fail = (remedy: string): InputError =>
      new InputError(`${first.problem}. ${remedy}`, { file, line: first.line + linesAbove });
    if (strict) throw fail("Fix the row, or run without --strict to skip it.");
    if (badRows > TOLERATED_ROWS && badRows > rows * TOLERATED_SHARE) {
      const share = `${grouped(badRows)} of this file's ${counted(rows, "row")} are malformed, too many to skip`;
      throw fail(`${share}. Fix or replace the file.`);
    }
    total += badRows;
    for (const { line, problem, fate: own = fate } of samples.slice(0, MOST_SAMPLES - warnings.length)) {
      warnings.push(
        `${describePlace({ file, line: line + linesAbove })}: ${problem}. The row ${own}; fix it to have it counted.`,
      );
    }
  }
  if (total > warnings.length)
    warnings.push(
      `${fate === "was skipped" ? "Skipped" : "There are"} ${counted(total - warnings.length, "more malformed row")}.`,
    );
  return warnings;
}

export function wrongWidth(fields: number, expected: number): string {
  return `the row has ${fields} fields where ${expected} are expected`;
}
