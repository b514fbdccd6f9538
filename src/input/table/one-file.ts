// Reading a path that must hold exactly one table, on the calling thread.

import { unguarded } from "../../csv.js";
import { InputError } from "../../errors.js";
import { eachDocument, fileSource, type SourceOptions } from "../documents.js";
import { LIMITS } from "../files/limits.js";
import { listFiles } from "../files/walk.js";
import { EMPTY, isProblem, refusal } from "../problem.js";
import { newFindings, type Part, type PartReport } from "../scanner.js";
import { columnKey } from "../text/fields.js";
import type { DateOrder } from "../time/dates.js";
import { tooLarge } from "../whole-files.js";
import { placesOf } from "./columns.js";
import { settleCells } from "./findings.js";
import { interestIn, openTable, type Table, type TableOptions } from "./reader.js";
import { settleOrder } from "./time-findings.js";
import type { Columns, Wanted } from "./wanted.js";

export interface FileOptions extends TableOptions, Pick<SourceOptions, "onRead" | "encoding"> {
  dateOrder?: DateOrder | undefined;
}

/** If the table turns out to have another date order or decimal mark than was assumed, `read` is called again. */
export async function readOneTable<Own extends Columns, Result extends { report: PartReport }>(
  path: string,
  wanted: Wanted<Own>,
  options: FileOptions,
  read: (table: Table<Own>, name: string) => Promise<Result>,
): Promise<Result> {
  const { files } = listFiles(path);
  if (files.length > 1) throw new InputError("this folder holds several files. Name one.", { file: path });
  const knowledge: Pick<Part, "dateOrder" | "known"> = { dateOrder: options.dateOrder ?? "mdy", known: {} };
  for (;;) {
    let result: Result | undefined;
    await eachDocument({ ...fileSource(files[0]!, options), interest: interestIn(wanted) }, async (document) => {
      if (result) throw new InputError("this holds several files. Give one.", { file: path });
      const table = openTable({ ...document, ...knowledge }, wanted, options);
      if (isProblem(table)) throw refusal(table, document.name);
      result = await read(table, document.name);
    });
    if (!result) throw refusal(EMPTY, path);
    const { report } = result;
    const found = newFindings(report, settleCells(report), knowledge.known);
    const isDayFirst = !options.dateOrder && settleOrder(report.dates) === "dmy";
    if (isDayFirst && knowledge.dateOrder === "mdy") knowledge.dateOrder = "dmy";
    else if (found) knowledge.known = found;
    else return result;
  }
}

export interface TextRow {
  line: number;
  /** In the order of the first header. */
  fields: string[];
}

/** All rows as text, for a table that fits in memory: overrides, or regions. A broken row is an error. */
export async function readTextRows<Own extends Columns>(
  path: string,
  wanted: Wanted<Own>,
  encoding?: string,
): Promise<{ columns: Own; rows: TextRow[]; warnings: string[] }> {
  let room: number = LIMITS.wholeFileBytes;
  const options = { mostRowBytes: LIMITS.wholeFileBytes, encoding };
  return readOneTable(path, { ...wanted, allowsExtraCells: true }, options, async ({ columns, read }, file) => {
    const rows: TextRow[] = [];
    const report = await read((cells, { names }) => {
      const places = placesOf(columns.names.map(columnKey), names.map(columnKey));
      const add = (): void => {
        const fields = places.map((place) => (place < 0 ? "" : unguarded(cells.row.field(place))));
        rows.push({ line: cells.line, fields });
        room -= fields.reduce((sum, { length }) => sum + length + 1, 0);
        if (room < 0) throw tooLarge(file);
      };
      return { readKey: () => false, add };
    });
    const [broken] = report.samples;
    if (broken)
      throw new InputError(`${broken.problem}. Fix the line.`, { file, line: broken.line + report.linesAbove });
    for (const row of rows) row.line += report.linesAbove;
    return { columns, rows, report, warnings: report.warning ? [`${file}: ${report.warning}`] : [] };
  });
}
