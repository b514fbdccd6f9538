// Tables that are small enough to read whole: overrides, header files and series.
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../errors.js";
import { type Dialect, sniffDialect } from "./dialect.js";
import { readText } from "./documents.js";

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

/** Parses a table with a header, in any dialect that a spreadsheet saves, without its empty rows. */
export function parseTable(file: string, text: string): Table {
  const dialect = sniffDialect(text.split(/\r\n?|\n/, 1000));
  const [header, ...rows] = parseRows(file, text, dialect).filter(({ fields }) => fields.some((field) => field !== ""));
  if (!header) throw new InputError("this file is empty. Check the path.", { file });
  return { file, delimiter: dialect.delimiter, header: header.fields, headerLine: header.line, rows };
}

export async function readTable(file: string): Promise<Table> {
  return parseTable(file, await readText(file));
}
