// Finds a table's delimiter and the names of its columns, from the start of a document.
import { unreadFormat } from "./archives.js";
import { type Dialect, sniffDialect } from "./dialect.js";
import { splitFields } from "./fields.js";
import { headLines } from "./lines.js";

export interface Heading extends Dialect {
  /** The cells of the table's first line. `titleLines` includes that line. */
  names: string[];
}

/** The heading, or why the document is no table. */
export function readHeading(head: Buffer): Heading | string {
  const format = unreadFormat(head);
  if (format) return `it is in ${format} format, which rainrank does not read`;
  const lines: string[] = [];
  for (const line of headLines(head)) if (lines.push(line) === 200) break;
  const { delimiter, titleLines } = sniffDialect(lines);
  const first = lines[titleLines];
  if (!first?.trim())
    return lines.length === 0 && head.length > 0 ? "its first line is over the limit of 64 KB" : "it is empty";
  if (first.includes("\0")) return "it is not text";
  return { delimiter, titleLines: titleLines + 1, names: splitFields(first, delimiter) };
}
