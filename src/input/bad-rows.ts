import { describePlace, InputError } from "../errors.js";
import { counted, grouped } from "../wording.js";

export interface BadRow {
  line: number;
  problem: string;
}

/** The rows of one file that could not be read. */
export interface RowTally {
  name: string;
  rows: number;
  badRows: number;
  /** The first few of them. */
  samples: BadRow[];
}

export const MOST_SAMPLES = 5;
const TOLERATED_ROWS = 10;
const TOLERATED_SHARE = 0.05;

export function addBadRow(tally: RowTally, line: number, problem: string): void {
  tally.badRows++;
  if (tally.samples.length < MOST_SAMPLES) tally.samples.push({ line, problem });
}

/** Returns warnings about a few bad rows. Many mean that the file is not what it seemed, so they fail the run. */
export function judgeBadRows(tallies: readonly RowTally[], strict: boolean, fate = "was skipped"): string[] {
  const warnings: string[] = [];
  let total = 0;
  for (const { name: file, rows, badRows, samples } of tallies) {
    const [first] = samples;
    if (!first) continue;
    const fail = (remedy: string): InputError =>
      new InputError(`${first.problem}. ${remedy}`, { file, line: first.line });
    if (strict) throw fail("Fix the row, or run without --strict to skip it.");
    if (badRows > TOLERATED_ROWS && badRows > rows * TOLERATED_SHARE) {
      const share = `${grouped(badRows)} of this file's ${counted(rows, "row")} are malformed, too many to skip`;
      throw fail(`${share}. Fix or replace the file.`);
    }
    total += badRows;
    for (const { line, problem } of samples.slice(0, MOST_SAMPLES - warnings.length)) {
      warnings.push(`${describePlace({ file, line })}: ${problem}. The row ${fate}; fix it to have it counted.`);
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
