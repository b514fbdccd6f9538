// Tells the cells that hold a value from those that are empty, a word for empty, or a code for missing.
import type { CsvRecord } from "../text/csv-record.js";
import { parseMeasure } from "./numbers.js";

/** What R, pandas, databases and spreadsheets write for an empty cell. "None" and "N/A" may be answers, and are not here. */
const NO_VALUE = new Set(["NA", "NaN", "nan", "NaT", "NULL", "null", "<NA>", "#N/A", "\\N"]);

const STARTS_NO_VALUE = new Uint8Array(256);
for (const word of NO_VALUE) STARTS_NO_VALUE[word.charCodeAt(0)] = 1;

interface Code {
  bytes: Buffer;
  number: number | undefined;
}

function codeOf(text: string): Code {
  return { bytes: Buffer.from(text), number: parseMeasure(text) };
}

export class Cells {
  private readonly codes: Code[][];

  /** `na` are the codes for missing in every column, and `defaults` has one for each column. */
  constructor(
    readonly record: CsvRecord,
    width: number,
    na: readonly string[] = [],
    defaults: readonly string[] = [],
  ) {
    const everywhere = na.map(codeOf);
    this.codes = Array.from({ length: width }, (_, column) =>
      defaults[column] ? [...everywhere, codeOf(defaults[column])] : everywhere,
    );
  }

  /** Trims the field, and tells whether it holds a value. */
  has(column: number): boolean {
    const { record } = this;
    if (!record.trim(column)) return false;
    if (STARTS_NO_VALUE[record.bytes[record.start]!] && record.end - record.start <= 4 && NO_VALUE.has(record.text()))
      return false;
    const codes = this.codes[column]!;
    for (let i = 0; i < codes.length; i++) {
      const { bytes, number } = codes[i]!;
      if (record.is(bytes) || (number !== undefined && record.plainNumber() === number)) return false;
    }
    return true;
  }

  /** For a number that was not written plainly. */
  isCode(column: number, value: number): boolean {
    return this.codes[column]!.some(({ number }) => number === value);
  }

  /** The trimmed field as a name. pandas turns the ZIP code 10001 into 10001.0 when its column has a gap. */
  label(): string {
    const text = this.record.text();
    return text.endsWith(".0") && /^-?\d+\.0$/.test(text) ? text.slice(0, -2) : text;
  }
}
