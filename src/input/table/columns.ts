import { quoted, sampled } from "../../wording.js";
import type { Problem } from "../problem.js";
import { columnKey } from "../text/fields.js";
import { isValue } from "./below-header.js";
import type { Sample } from "./wanted.js";

/** A column's name, or its index from 0. */
export type ColumnRef = string | number;

/**
 * The index of a column: by its exact name, else by index, else by its name without case and punctuation. A comma list
 * that names no column is a list of alternatives.
 */
export function findColumn(names: readonly string[], ref: ColumnRef): number | undefined {
  const text = String(ref);
  if (typeof ref === "string" && names.includes(ref)) return names.indexOf(ref);
  if (/^\d+$/.test(text)) return Number(text) < names.length ? Number(text) : undefined;
  const key = columnKey(text);
  const loose = key === "" ? -1 : names.findIndex((name) => columnKey(name) === key);
  if (loose >= 0) return loose;
  const alternatives = text.includes(",") ? text.split(",") : [];
  return alternatives.map((name) => findColumn(names, name.trim())).find((column) => column !== undefined);
}

export function isIndex(ref: ColumnRef): boolean {
  return /^\d+(?:,\d+)*$/.test(String(ref));
}

/** Where each name stands among some columns, or -1. The second "id" goes to the second "id" there. */
export function placesOf(names: readonly string[], columns: readonly string[]): number[] {
  const last = new Map<string, number>();
  return names.map((name) => {
    const from = last.get(name);
    const place = from === -1 ? -1 : columns.indexOf(name, (from ?? -1) + 1);
    last.set(name, place);
    return place;
  });
}

/** Whether a sample is a header over rows of the same width, and not the first lines of prose. */
function isTable({ names, rows }: Sample): boolean {
  return (
    names.length > 1 &&
    rows.filter(({ length }) => length === names.length).length * 2 > rows.length &&
    rows.flat().some(isValue)
  );
}

/** A table that lacks a column was meant to be read. Prose beside the data was not. */
export function lacking(sample: Sample, message: string, remedy: string): Problem {
  return { kind: isTable(sample) ? "noColumn" : "otherContent", message, remedy };
}

const ALTERNATIVES = "Name one of them. Where files name it differently, give a comma list of the names.";

export function noSuchColumn(sample: Sample, ref: ColumnRef, remedy = ALTERNATIVES): Problem {
  return lacking(
    sample,
    `it has no column ${quoted(String(ref))} (its columns are ${sampled(sample.names, 30)})`,
    remedy,
  );
}
