// Tables that are small enough to read whole: overrides, header files and regions.
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../errors.js";
import { readText } from "../documents.js";
import { HEAD_BYTES } from "../files/chunks.js";
import { columnKey, isComment } from "../text/fields.js";
import type { Dialect } from "./dialect.js";
import { type Heading, isHeaderAgain, isWanted, readHeading } from "./heading.js";

export interface TableRow {
  line: number;
  fields: string[];
}

export interface Table {
  file: string;
  delimiter: string;
  header: string[];
  headerLine: number;
  rows: TableRow[];
}

/** Parses CSV text into trimmed fields. */
export function parseRows(file: string, text: string, { delimiter, titleLines }: Dialect): TableRow[] {
  const rows: TableRow[] = [];
  const body = text.replace(/\r\n?/g, "\n").split("\n").slice(titleLines).join("\n");
  try {
    parse(body, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: (fields: string[], { lines }) => {
        rows.push({ line: lines + titleLines, fields: fields.map((field) => field.trim().replace(/^"(.*)"$/s, "$1")) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? titleLines) + 1;
    throw new InputError("a quote opens here and is not closed properly. Fix the quotes.", { file, line });
  }
  return rows;
}

/** Parses a table with a header, in any dialect that a spreadsheet saves, without its empty rows and comments. */
export function parseTable(file: string, text: string, wanted: (heading: Heading) => boolean = () => true): Table {
  const heading = readHeading(
    Buffer.from(text.slice(0, HEAD_BYTES).replace(/\r\n?/g, "\n")).subarray(0, HEAD_BYTES),
    wanted,
  );
  if (typeof heading === "string") throw new InputError(`${heading}. Check the path.`, { file });
  const { delimiter, names: header, headerLine } = heading;
  const keys = header.map(columnKey);
  let places: number[] | undefined;
  const rows = parseRows(file, text, heading).flatMap(({ line, fields }): TableRow[] => {
    if (fields.every((field) => field === "") || isComment(fields[0]!)) return [];
    if (!isHeaderAgain(fields, header)) return [{ line, fields: places?.map((at) => fields[at] ?? "") ?? fields }];
    const own = [...(fields.length < header.length && header[0] === "" ? [""] : []), ...fields].map(columnKey);
    places = own.join() === keys.join() ? undefined : keys.map((key) => own.indexOf(key));
    return [];
  });
  return { file, delimiter, header, headerLine, rows };
}

export async function readTable(file: string, wanted: (heading: Heading) => boolean): Promise<Table> {
  const { text, linesAbove } = await readText(file, { holds: (head) => isWanted(head, wanted) });
  const table = parseTable(file, text, wanted);
  return { ...table, rows: table.rows.map((row) => ({ ...row, line: row.line + linesAbove })) };
}
