import { printable } from "../wording.js";

/** A table's columns in order: each one's title, its side, and how to get it from a row. */
export type TextColumns<Row> = readonly (readonly [
  title: string,
  align: "left" | "right",
  cell: (row: Row) => string | number,
])[];

export function textTable<Row>(columns: TextColumns<Row>, rows: readonly Row[]): string {
  const padded = columns.map(([title, align, cell]) => {
    const cells = [title, ...rows.map((row) => printable(String(cell(row))))];
    const width = cells.reduce((widest, { length }) => Math.max(widest, length), 0);
    return cells.map((text) => (align === "left" ? text.padEnd(width) : text.padStart(width)));
  });
  const line = (row: number): string => padded.map((cells) => cells[row]).join("  ");
  return padded[0]!.map((_, row) => `${line(row).trimEnd()}\n`).join("");
}
