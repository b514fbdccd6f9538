// Reads a column of numbers, and gathers what only the whole column can show: its decimal mark, and its codes for missing.

import type { Cells } from "./cells.js";
import { isBlank } from "./empty.js";
import { type DecimalMark, isTrace, parseQuantity } from "./numbers.js";

export interface NumberEvidence {
  /** Values that show a decimal point or a decimal comma, and those such as 1.250 or 1,250 that could have either. */
  point: number;
  comma: number;
  openPoint: number;
  openComma: number;
  traces: number;
  /** Cells that say true or false. */
  truths: number;
  dropped: number;
  firstDropped?: { text: string; line: number } | undefined;
  /** Values that are common codes for missing, and the range of all others. */
  codes: Record<string, number>;
  others: number;
  least: number;
  most: number;
  /** The decimal mark to assume for a number like 1,250 when no other cell decides. */
  usualMark: DecimalMark;
}

const CODE =
  /^-?(?:(9{2,}(?:\.9+)?|9\.9{2,})|[78]{3,}(?:\.[78]+)?|3276[78])$|^9\.9692\d*e\+36$|^-?100000000000000000000$/;

export function noNumbers(usualMark: DecimalMark): NumberEvidence {
  const counts = { point: 0, comma: 0, openPoint: 0, openComma: 0, traces: 0, truths: 0, dropped: 0, others: 0 };
  return { ...counts, codes: {}, least: Number.MAX_VALUE, most: -Number.MAX_VALUE, usualMark };
}

/** Counts a value as a common code for missing, or widens the range of the others. */
export function noteNumber(evidence: NumberEvidence, value: number): void {
  if (value >= evidence.least && value <= evidence.most) evidence.others++;
  else if (CODE.test(String(value))) evidence.codes[value] = (evidence.codes[value] ?? 0) + 1;
  else if (!Number.isNaN(value)) {
    evidence.others++;
    evidence.least = Math.min(evidence.least, value);
    evidence.most = Math.max(evidence.most, value);
  }
}

export class NumberReader {
  constructor(
    private readonly cells: Cells,
    private readonly column: number,
    private readonly mark: DecimalMark,
    private readonly evidence: NumberEvidence,
  ) {}

  /** NaN for a cell without a number. */
  read(line: number): number {
    const { cells, evidence } = this;
    if (!cells.has(this.column)) return Number.NaN;
    const { row } = cells;
    let value = row.plainNumber();
    const size = Math.abs(value);
    if (Number.isNaN(value)) value = this.readText(row.text(), line);
    else if (row.decimals === 3 && size >= 1 && size < 1000) {
      evidence.openPoint++;
      if (this.mark === ",") value = Math.round(value * 1000);
    } else if (row.decimals > 0) evidence.point++;
    noteNumber(evidence, value);
    return value;
  }

  private readText(text: string, line: number): number {
    const { evidence } = this;
    if (isTrace(text)) {
      evidence.traces++;
      return 0;
    }
    // PostgreSQL writes t and f.
    if (/^(?:[Tt]rue|TRUE|t|[Ff]alse|FALSE|f)$/.test(text)) {
      evidence.truths++;
      return /^t/i.test(text) ? 1 : 0;
    }
    const { value = Number.NaN, mark } = parseQuantity(text, this.mark) ?? {};
    if (mark)
      evidence[mark === "open" ? (text.includes(",") ? "openComma" : "openPoint") : mark === "." ? "point" : "comma"]++;
    if (Number.isNaN(value) && !isBlank(text)) {
      evidence.dropped++;
      evidence.firstDropped ??= { text, line };
    }
    return this.cells.isCode(this.column, value) ? Number.NaN : value;
  }
}
