// Finds the fields of CSV records in bytes, without making a string. csv-parse reads about 15 MB a second, which is too
// slow for ten million rows. A property test checks that the two agree.
import { isAscii, isUtf8 } from "node:buffer";
import { isoHoursAt } from "../time/iso-bytes.js";
import { CR, decodeText, LF } from "./encoding.js";
import type { ByteSink, Row, Word } from "./row.js";

export const QUOTE = 34;
const SPACE = 32;
const EXACT_POWERS = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** The bytes end inside a quoted field. */
export const UNFINISHED = -1;
/** A quote ran over a line end and was not closed properly, so it was most likely never meant to open. */
const STRAY_QUOTE = -2;

export class CsvRecord implements Row {
  /** How many fields the record has. */
  length = 0;
  /** How many line ends lie inside its quotes. */
  innerLines = 0;
  bytes: Buffer = Buffer.alloc(0);
  /** Where the record lies in `bytes`, with its line end. */
  from = 0;
  to = 0;
  /** The bounds of each field's content. */
  private starts = new Int32Array(64);
  private ends = new Int32Array(64);
  /** The field that `seek` moved to, and its bounds. */
  private sought = 0;
  private start = 0;
  private end = 0;
  /** The last block that was found to be UTF-8, or not to be. */
  private checked = { bytes: this.bytes, isUtf8: true };
  decimals = 0;
  /** The whole line, where each of its bytes is one character. Cutting fields from it is quicker than decoding each. */
  private asciiLine: string | undefined;
  /** The byte that opens a quoted field, or -1 while quotes do not count. */
  private quoteByte = QUOTE;
  /** Set when the record was read without its quotes counting, so that its bytes are not proper CSV. */
  private isUnquoted = false;
  private readonly delimiterByte: number;
  /** Those at either end of a field. */
  private readonly curlyQuotes: RegExp;

  constructor(readonly delimiter: string) {
    this.delimiterByte = delimiter.charCodeAt(0);
    this.curlyQuotes = new RegExp(
      `(?<=(?:^|[${delimiter}]) *)[\u201c\u201d]|[\u201c\u201d](?= *[${delimiter}\\r\\n])`,
      "g",
    );
  }

  /** Reads the record at `from` in bytes that end with LF. Returns where the next begins, UNFINISHED or STRAY_QUOTE. */
  read(bytes: Buffer, from: number, isOneLine = false): number {
    const delimiter = this.delimiterByte;
    this.bytes = bytes;
    this.asciiLine = undefined;
    this.innerLines = 0;
    this.isUnquoted = this.quoteByte < 0;
    let at = from;
    for (let field = 0; ; field++) {
      if (field === this.starts.length) this.grow();
      this.starts[field] = at;
      let byte = bytes[at]!;
      while (byte === SPACE) byte = bytes[++at]!;
      const after = byte === this.quoteByte ? this.readQuoted(field, at, isOneLine) : at;
      if (after < 0) return after;
      if (after === at) {
        while (byte !== delimiter && byte !== LF) byte = bytes[++at]!;
        this.ends[field] = at;
        if (isOneLine) this.dropLoneQuotes(field);
      } else at = after;
      if (bytes[at++] === LF) {
        this.length = field + 1;
        this.from = from;
        this.to = at;
        return at;
      }
    }
  }

  /** Reads one line, with its quotes as ordinary text. Returns where the next begins. */
  readUnquoted(bytes: Buffer, from: number): number {
    this.quoteByte = -1;
    const next = this.read(bytes, from);
    this.quoteByte = QUOTE;
    return next;
  }

  /**
   * Reads one line, with its LF, as a record. Station lists and recordings have no line breaks inside fields, so here a
   * stray quote spoils one row at most. Quotes may be curly, and one of a pair may be missing.
   */
  readLine(line: Buffer): void {
    const isPlain = isAscii(line);
    this.read(isPlain ? line : Buffer.from(decodeText(line).replace(this.curlyQuotes, '"')), 0, true);
    if (isPlain) this.asciiLine = line.toString("latin1");
  }

  private dropLoneQuotes(field: number): void {
    this.length = field + 1;
    if (!this.seek(field)) return;
    if (this.bytes[this.start] === QUOTE) this.starts[field] = this.start + 1;
    if (this.bytes[this.end - 1] === QUOTE) this.ends[field] = this.end - 1;
  }

  /** The position of the next delimiter or LF, if only spaces come before it. Otherwise -1. */
  private boundaryAt(from: number): number {
    let at = from;
    while (this.bytes[at] === SPACE || this.bytes[at] === CR) at++;
    return this.bytes[at] === this.delimiterByte || this.bytes[at] === LF ? at : -1;
  }

  /** Returns the position of the delimiter or LF after the field, or `opening` if its quotes are just part of the text. */
  private readQuoted(field: number, opening: number, isOneLine: boolean): number {
    const { bytes } = this;
    let lines = 0;
    for (let at = opening + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LF) lines++;
      if (byte !== QUOTE) continue;
      const isDoubled = bytes[at + 1] === QUOTE;
      const boundary = this.boundaryAt(at + 1);
      const opensNextField =
        isOneLine && bytes[at - 1] === this.delimiterByte && (!isDoubled || this.boundaryAt(at + 2) >= 0);
      if (boundary >= 0 || opensNextField) {
        this.starts[field] = opening + 1;
        this.ends[field] = boundary >= 0 ? at : at - 1;
        this.innerLines += lines;
        return boundary >= 0 ? boundary : at - 1;
      }
      if (isDoubled) at++;
      else if (!isOneLine) return lines > 0 ? STRAY_QUOTE : opening;
    }
    return isOneLine ? opening : UNFINISHED;
  }

  /** Where a field's content starts and ends, with its padding. */
  bounds(field: number): [number, number] {
    return [this.starts[field]!, this.ends[field]!];
  }

  private grow(): void {
    const doubled = (bounds: Int32Array): Int32Array<ArrayBuffer> =>
      Int32Array.from({ length: bounds.length * 2 }, (_, i) => bounds[i] ?? 0);
    this.starts = doubled(this.starts);
    this.ends = doubled(this.ends);
  }

  seek(field: number): boolean {
    const { bytes } = this;
    let start = field < this.length ? this.starts[field]! : 0;
    let end = field < this.length ? this.ends[field]! : 0;
    while (start < end && bytes[start]! <= SPACE) start++;
    while (start < end && bytes[end - 1]! <= SPACE) end--;
    this.sought = field;
    this.start = start;
    this.end = end;
    return start < end;
  }

  written(): string {
    const [start, end] = this.bounds(this.sought);
    const quotes = Number(this.bytes[start - 1] === QUOTE);
    return decodeText(this.bytes.subarray(start - quotes, end + quotes)).replace(/\r$/, "");
  }

  initial(): number {
    return this.bytes[this.start]!;
  }

  isoHours(): number {
    return isoHoursAt(this.bytes, this.start, this.end);
  }

  hasClock(): boolean {
    return this.end - this.start > 10;
  }

  is({ bytes: other }: Word): boolean {
    if (other.length !== this.end - this.start) return false;
    for (let i = 0; i < other.length; i++) if (other[i] !== this.bytes[this.start + i]) return false;
    return true;
  }

  text(): string {
    const plain = this.asciiLine?.slice(this.start, this.end) ?? this.bytes.toString("latin1", this.start, this.end);
    if (!/["\r\x80-\xff]/.test(plain)) return plain;
    const text = decodeText(this.bytes.subarray(this.start, this.end));
    return text.replaceAll('""', '"').replaceAll("\r\n", "\n").trim();
  }

  field(index: number): string {
    return this.seek(index) ? this.text() : "";
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let index = 0; index < this.length; index++) texts.push(this.field(index));
    return texts;
  }

  untrimmedTexts(): string[] {
    return Array.from({ length: this.length }, (_, index) => {
      const text = decodeText(this.bytes.subarray(...this.bounds(index)));
      return this.bytes[this.starts[index]! - 1] === QUOTE ? text.replaceAll('""', '"') : text.replace(/\r$/, "");
    });
  }

  copy(delimiter: string, sink: ByteSink): boolean {
    const { bytes, to } = this;
    if (bytes !== this.checked.bytes) this.checked = { bytes, isUtf8: isUtf8(bytes) };
    if (delimiter !== this.delimiter || !this.checked.isUtf8 || this.isUnquoted) return false;
    sink(bytes, this.from, to - (bytes[to - 2] === CR ? 2 : 1));
    return true;
  }

  overflows(width: number): boolean {
    for (let field = width; field < this.length; field++) if (this.seek(field)) return true;
    return false;
  }

  /** Reads up to 15 digits, for which one division is exact. */
  plainNumber(): number {
    const { bytes, end } = this;
    const negative = bytes[this.start] === 45;
    let digits = 0;
    let point = -1;
    let whole = 0;
    for (let at = negative ? this.start + 1 : this.start; at < end; at++) {
      const digit = bytes[at]! - 48;
      if (digit >= 0 && digit <= 9) {
        whole = whole * 10 + digit;
        digits++;
      } else if (digit === -2 && point < 0) point = digits;
      else return Number.NaN;
    }
    if (digits === 0 || digits > 15) return Number.NaN;
    this.decimals = point < 0 ? 0 : digits - point;
    return (negative ? -whole : whole) / EXACT_POWERS[this.decimals]!;
  }
}
