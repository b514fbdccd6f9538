import { quoted, sampled } from "../../wording.js";
import { columnKey } from "../text/fields.js";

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

export function noSuchColumn(names: readonly string[], ref: ColumnRef): string {
  return `it has no column ${quoted(String(ref))} (its columns are ${sampled(names, 30)})`;
}

export const ALTERNATIVES = "Name one of them. Where files name it differently, give a comma list of the names.";
