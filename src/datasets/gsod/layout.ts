import type { Site } from "../../stations/description.js";

/** The fields of a row that matter, as written. */
export interface RawRow {
  usaf: string;
  wban: string;
  date: string;
  amount: string;
  flag: string;
  description?: Site | undefined;
}

/** Where those fields start in a line that writes them in full: 724050, 13743, 2006, 01, 31, " 0.06" and "G". */
export interface FieldOffsets {
  usaf: number;
  wban: number;
  year: number;
  month: number;
  day: number;
  amount: number;
  flag: number;
}

/**
 * What makes other lines read the same way as a given one. The template has one byte for each of the line's:
 * FREE for any printable character but a quote or the delimiter, DIGIT for a digit, and otherwise itself.
 */
export interface RowShape {
  template: Uint8Array;
  /** Undefined for fixed-width text. */
  delimiter: string | undefined;
  offsets: FieldOffsets;
}

export const FREE = 1;
export const DIGIT = 2;

/** Writes a piece of a template, given as text in which _ stands for FREE and # for DIGIT. */
export function writeForm(template: Uint8Array, start: number, form: string): void {
  for (let i = 0; i < form.length; i++)
    template[start + i] = form[i] === "_" ? FREE : form[i] === "#" ? DIGIT : form.charCodeAt(i);
}

/** One of the ways in which GSOD rows are written. */
export interface Layout {
  /** A row's fields, or what is wrong with it. */
  split(line: string): RawRow | string;
  /** For a good row whose fields are written in full, the shape that lets the byte scanner read more such rows. */
  shape(line: string): RowShape | undefined;
  /** Inches for sure, inches unless the user says otherwise, millimetres, or left to the amounts. */
  unit: "in" | "usual" | "mm" | "open";
  /** Whether there is no column of flags. They may still be attached to the amounts. */
  lacksFlags: boolean;
}

/** Splits "0.06G" into amount and flag. */
export function splitAmount(text: string): Pick<RawRow, "amount" | "flag"> {
  const match = /^(.*[\d.])\s*([a-z])$/i.exec(text);
  return match ? { amount: match[1]!, flag: match[2]! } : { amount: text, flag: "" };
}
