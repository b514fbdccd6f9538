// Reads a cell of rain, with the marks and the codes that observers put there.
import { isBlank } from "../../input/cells/empty.js";
import { type NumberEvidence, noNumbers, noteNumber } from "../../input/cells/number-column.js";
import { isTrace, parseMeasure } from "../../input/cells/numbers.js";
import type { Cursor } from "../../input/table/cursor.js";
import { NO_VALUE } from "../ghcn/values.js";
import { unitIn } from "./units.js";

/** Missing, as NOAA and xmACIS write it, and a day inside a longer total, as CoCoRaHS does. */
const MISSING = /^(?:M|MM|missing|\*\*)$/i;

/** No gauge has measured exactly these. 999 and 99.9 may be real, and only get a warning. */
function isMissingCode(value: number): boolean {
  return value < 0
    ? /^-9{2,}(?:\.9+)?$/.test(String(value))
    : value > 99 && [99.99, 999.9, 999.99, 9999, 9999.9, 99_999].includes(value);
}

export class AmountReader {
  /** Of the last amount: how many decimals it shows, or undefined for a mark. */
  decimals: number | undefined;
  /** xmACIS marks a day whose rain is in a later total with S, and that total with A. */
  mark: "S" | "A" | undefined;
  private readonly evidence: NumberEvidence;

  /** `name` is the column's name in messages. */
  constructor(
    private readonly cells: Cursor,
    name: string,
    private readonly hasCodes: boolean,
  ) {
    const { report } = cells;
    report.numbers ??= new Map();
    this.evidence = report.numbers.get(name) ?? noNumbers(".");
    report.numbers.set(name, this.evidence);
  }

  /** NO_VALUE for a missing day, and NaN for a cell that is no amount. */
  read(column: number): number {
    const { cells } = this;
    this.mark = this.decimals = undefined;
    if (!cells.has(column)) return NO_VALUE;
    let value = cells.row.plainNumber();
    if (Number.isNaN(value)) value = this.readText(cells.row.text(), column);
    else this.decimals = cells.row.decimals;
    if (value === NO_VALUE || !this.hasCodes || !isMissingCode(value)) return value;
    cells.report.counts[`code ${value}`] = (cells.report.counts[`code ${value}`] ?? 0) + 1;
    return NO_VALUE;
  }

  /** Keeps what is needed to warn of a code for missing that is not known. */
  note(value: number): void {
    noteNumber(this.evidence, value);
  }

  private readText(text: string, column: number): number {
    if (text === "S") this.mark = "S";
    if (isBlank(text) || MISSING.test(text) || this.mark) return NO_VALUE;
    if (isTrace(text) || /^tr?\.?$/i.test(text)) return 0;
    const [, digits = text, suffix = ""] = /^([\d.,]+) ?(A|mm|in)$/.exec(text) ?? [];
    if (suffix === "A") this.mark = "A";
    else if (suffix) this.cells.report.counts[`stated ${unitIn(suffix)}`] = 1;
    const value = parseMeasure(digits) ?? Number.NaN;
    this.decimals = /[.,](\d+)$/.exec(digits)?.[1]?.length ?? 0;
    return this.cells.isCode(column, value) ? NO_VALUE : value;
  }
}
