// Fixed-width text whose header stands over a rule of dashes, as Climate Data Online and SQL shells write it.

/** Where the columns start. A space comes before each but the first. */
export interface Ruled {
  starts: readonly number[];
}

const RULE = /^[ \u00a0]*(?:-+(?:[ \u00a0]+-+)+|=+(?:[ \u00a0]+=+)+)[ \u00a0]*$/;
/** A line across the table, or the count of rows that a SQL shell prints under it. */
const TRIMMING =
  /^ *(?:[-=]{3}[-= ]*|\(\d+ rows?(?: affected)?\)|\d+ (?:rows?|record\(s\)) selected\.|Completion time: .*) *$/;

export function ruleOf(line: string): Ruled | undefined {
  // Lone dashes are a row of missing values.
  if (!RULE.test(line) || !/---|===/.test(line)) return undefined;
  return { starts: [...line.matchAll(/\S+/g)].map(({ index }, column) => (column === 0 ? 0 : index)) };
}

export function isTrimming(line: string): boolean {
  return TRIMMING.test(line) || ruleOf(line) !== undefined;
}

/** The cells of a line that keeps to the columns. */
export function alignedCells(line: string, { starts }: Ruled): string[] | undefined {
  if (starts.some((start) => line[start - 1]?.trim()) || line.includes("\t")) return undefined;
  return starts.map((start, column) => line.slice(start, starts[column + 1]).trim());
}

/** A long cell pushes the rest of its line out of the columns. Such a line is read if its gaps leave no doubt. */
export function ruledCells(line: string, ruled: Ruled): string[] | undefined {
  return (
    alignedCells(line, ruled) ??
    [/\s{2,}|\t/, /\s+/].map((gap) => line.trim().split(gap)).find(({ length }) => length === ruled.starts.length)
  );
}
