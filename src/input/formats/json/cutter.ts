// Cuts JSON into records as it streams, going by brackets and quotes alone. JSON.parse reads each record.
import { InputError } from "../../../errors.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import { decodeText, LF } from "../../text/encoding.js";

/**
 * - `lines`: a record a line. A broken one spoils no other.
 * - `values`: objects that follow each other, each on any number of lines.
 * - `lists`: one value. The records are the items of its outermost arrays.
 */
export type Layout = "lines" | "values" | "lists";

export interface Piece {
  /** Which of the outermost arrays it is in, from 0. */
  list: number;
  line: number;
  bytes: Buffer;
}

const [QUOTE, BACKSLASH, COMMA, SPACE] = [0x22, 0x5c, 0x2c, 0x20];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

export class Cutter {
  line = 1;
  /** Set once a second value follows the first, which ends the cutting of `lists`. */
  hasMore = false;
  /** The text around the records. Each array holds only its own number. */
  private readonly around: Buffer[] = [];
  private aroundBytes = 0;
  private held: Buffer[] = [];
  private heldBytes = 0;
  private pieces: Piece[] = [];
  private lists = 0;
  private depth = 0;
  /** The depth of the items of the open list, or 0 outside one. */
  private listDepth = 0;
  /** The line of the current record's first byte, or 0 before it. */
  private startLine = 0;
  private inString = false;
  private isEscaped = false;
  private hasEnded = false;

  constructor(
    private readonly layout: Layout,
    private readonly file: string,
  ) {}

  /** Returns the records that end in this chunk. They are good as long as the chunk is. */
  cut(chunk: Buffer): Piece[] {
    const { layout } = this;
    let from = 0;
    const upTo = (end: number): Buffer => {
      const last = chunk.subarray(from, end);
      from = end + 1;
      return this.release(last);
    };
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (byte === LF) {
        if (layout === "lines") this.endLine(upTo(at));
        else if (this.inString) throw this.invalid("a quote opens and is not closed");
        this.line++;
      } else if (this.inString) {
        if (this.isEscaped) this.isEscaped = false;
        else if (byte === BACKSLASH) this.isEscaped = true;
        else if (byte === QUOTE) this.inString = false;
      } else if (byte <= SPACE || (byte > 0x7f && this.depth === 0)) {
        // White space, or a byte-order mark.
      } else if (this.hasEnded) {
        this.hasMore = true;
        break;
      } else if (this.listDepth > 0 && this.depth === this.listDepth && (byte === COMMA || byte === CLOSE_ARRAY)) {
        this.addPiece(upTo(at));
        if (byte === CLOSE_ARRAY) this.closeList();
      } else {
        this.startLine ||= this.line;
        if (byte === QUOTE) this.inString = true;
        else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
          if (++this.depth > LIMITS.nesting) throw this.overLimit(`it is nested over ${LIMITS.nesting} deep`);
          if (byte === OPEN_ARRAY && layout === "lists" && this.listDepth === 0) this.openList(upTo(at));
        } else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) {
          if (--this.depth < this.listDepth) throw this.invalid("a bracket closes that was not opened");
          if (this.depth === 0 && layout === "values") this.addPiece(Buffer.concat([upTo(at), Buffer.of(byte)]));
          this.hasEnded = this.depth === 0 && layout === "lists";
        }
      }
    }
    this.held.push(Buffer.from(chunk.subarray(from)));
    this.heldBytes += chunk.length - from;
    if (Math.max(this.heldBytes, this.aroundBytes) > LIMITS.recordBytes)
      throw this.overLimit(`a record, or the text around the records, is over ${inMegabytes(LIMITS.recordBytes)}`);
    return this.pieces.splice(0);
  }

  /** Returns the last record, if the file ends without closing it off. */
  end(): Piece[] {
    if (this.layout !== "lines" && this.depth !== 0) throw this.invalid("it ends before its brackets are closed");
    if (this.layout !== "lists") this.addPiece(this.release(Buffer.alloc(0)));
    return this.pieces;
  }

  /** The text around the records, as in {"count":2,"results":[0]}. */
  envelope(): string {
    return decodeText(Buffer.concat([...this.around, ...this.held]));
  }

  private release(last: Buffer): Buffer {
    if (this.held.length === 0) return last;
    const bytes = Buffer.concat([...this.held, last]);
    [this.held, this.heldBytes] = [[], 0];
    return bytes;
  }

  private addPiece(bytes: Buffer): void {
    if (this.startLine > 0) this.pieces.push({ list: Math.max(0, this.lists - 1), line: this.startLine, bytes });
    this.startLine = 0;
  }

  private endLine(bytes: Buffer): void {
    this.addPiece(bytes);
    this.depth = 0;
    this.inString = this.isEscaped = false;
  }

  private openList(before: Buffer): void {
    const text = Buffer.concat([before, Buffer.from(`[${this.lists++}]`)]);
    this.around.push(text);
    this.aroundBytes += text.length;
    this.listDepth = this.depth;
    this.startLine = 0;
  }

  private closeList(): void {
    this.listDepth = 0;
    this.hasEnded = --this.depth === 0;
  }

  private invalid(reason: string): InputError {
    const problem = `it is not valid JSON: ${reason}. Fix it, or download it again.`;
    return new InputError(problem, { file: this.file, line: this.line });
  }

  private overLimit(excess: string): InputError {
    return new InputError(`${excess}, which is the limit. Save it as CSV.`, { file: this.file, line: this.line });
  }
}
