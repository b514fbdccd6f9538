// Tells the cells that hold a value from those that are empty, a word for empty, or a code for missing.
import { unguarded } from "../../csv.js";
import type { Row, Word } from "../text/row.js";
import { ALWAYS_EMPTY } from "./empty.js";
import { parseMeasure } from "./numbers.js";

const STARTS_EMPTY_WORD = new Uint8Array(256);
for (const word of ALWAYS_EMPTY) STARTS_EMPTY_WORD[word.charCodeAt(0)] = 1;

interface Code extends Word {
  number: number | undefined;
}

function codeOf(text: string): Code {
  return { text, bytes: Buffer.from(text), number: parseMeasure(text) };
}

export class Cells {
  private readonly codes: Code[][];

  /** `na` are the codes for missing in every column, and `defaults` has one for each column. */
  constructor(
    public row: Row,
    width: number,
    na: readonly string[] = [],
    defaults: readonly string[] = [],
  ) {
    const everywhere = na.map(codeOf);
    this.codes = Array.from({ length: width }, (_, column) =>
      defaults[column] ? [...everywhere, codeOf(defaults[column])] : everywhere,
    );
  }

  /** Moves to a cell, and tells whether it holds a value. */
  has(column: number): boolean {
    const { row } = this;
    if (!row.seek(column)) return false;
    if (STARTS_EMPTY_WORD[row.initial()] && ALWAYS_EMPTY.has(row.text())) return false;
    const codes = this.codes[column]!;
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i]!;
      if (row.is(code) || (code.number !== undefined && row.plainNumber() === code.number)) return false;
    }
    return true;
  }

  /** For a number that was not written plainly. */
  isCode(column: number, value: number): boolean {
    return this.codes[column]!.some(({ number }) => number === value);
  }

  /** The current cell as a name. pandas turns the ZIP code 10001 into 10001.0 when its column has a gap. */
  label(): string {
    const text = this.row.text();
    return text.endsWith(".0") && /^-?\d+\.0$/.test(text) ? text.slice(0, -2) : unguarded(text);
  }
}
