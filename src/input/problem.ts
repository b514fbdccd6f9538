import { InputError } from "../errors.js";
import { hasMagic, unreadFormat } from "./files/binary-formats.js";

/** Why a document cannot be read. The caller decides by the kind whether to skip the document or to fail. */
export interface Problem {
  /**
   * - `notText`: a binary format.
   * - `empty`: it holds nothing.
   * - `otherContent`: text, but not what was asked for. A README beside the data is of this kind.
   * - `noColumn`: the table that was asked for, without a column that is needed.
   * - `ambiguous`: several columns could be meant.
   * - `noRain`: the recordings of a station that measures other things.
   */
  kind: "notText" | "empty" | "otherContent" | "noColumn" | "ambiguous" | "noRain";
  /** A clause that can follow "because". */
  message: string;
  /** A sentence. */
  remedy: string;
  line?: number | undefined;
}

export function isProblem(value: unknown): value is Problem {
  return typeof value === "object" && value !== null && "remedy" in value;
}

export function refusal({ message, remedy, line }: Problem, file: string): InputError {
  return new InputError(`${message}. ${remedy}`, { file, line });
}

export const SAVE_AS_CSV = "Check the file, or save it as CSV.";

export const EMPTY: Problem = { kind: "empty", message: "it is empty", remedy: "Check the path." };

export function otherContent(message: string): Problem {
  return { kind: "otherContent", message, remedy: SAVE_AS_CSV };
}

const STAND_IN = "\0problem:";

/** Stands in for the content of a document that was found unreadable as it was opened. */
export function standIn(problem: Problem): Buffer {
  return Buffer.from(STAND_IN + JSON.stringify(problem));
}

/** Gives the problem of a stand-in, or names a well-known binary format that rainrank does not read. */
export function formatProblem(head: Buffer): Problem | undefined {
  if (hasMagic(head, STAND_IN)) return JSON.parse(head.toString("utf8", STAND_IN.length));
  const format = unreadFormat(head);
  if (!format) return undefined;
  return { kind: "notText", message: `it is in ${format} format, which rainrank does not read`, remedy: SAVE_AS_CSV };
}
