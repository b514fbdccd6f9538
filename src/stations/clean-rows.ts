// One regular expression for a row just as NOAA writes it. It reads a list about five times faster than splitting and
// checking each field, and any row that it does not match still goes that way.
import type { Column, ListLayout } from "./layout.js";

const TEXT = '[^"\\u201c\\u201d]*';
const NUMBER = "(?:[+-]?\\d{1,9}(?:\\.\\d+)?)?";

const FORMS: Record<Column, string> = {
  usaf: "[A-Z\\d]\\d{5}",
  wban: "\\d{5}",
  name: TEXT,
  country: "[A-Z]{0,2}",
  // NA is how R writes an empty cell.
  state: "(?!NA)[A-Z]{0,2}",
  lat: NUMBER,
  lon: NUMBER,
  elevation: NUMBER,
  end: "\\d*",
};

export interface CleanRows {
  pattern: RegExp;
  /** Each column's group in a match. One that the list lacks has a number past the last. */
  groups: Record<Column, number>;
}

export function cleanRows({ header, columns, delimiter }: ListLayout): CleanRows | undefined {
  if (delimiter !== ",") return undefined;
  const names = Object.keys(FORMS) as Column[];
  const inOrder = header.map((_, i) => names.find((name) => columns[name] === i));
  const captured = inOrder.filter((name) => name !== undefined);
  const fields = inOrder.map((name) => (name ? `"(${FORMS[name]})"` : `"${TEXT}"`));
  const groups = Object.fromEntries(names.map((name) => [name, captured.indexOf(name) + 1 || captured.length + 1]));
  return { pattern: new RegExp(`^${fields.join(",")}\\r?$`), groups: groups as CleanRows["groups"] };
}
