// Goes through the tables that enrich was given.
import type { LocatedColumns } from "../../enrich/columns.js";
import { InputError } from "../../errors.js";
import { eachDocument, fileSource, type Source, type SourceOptions } from "../../input/documents.js";
import type { InputFile } from "../../input/files/walk.js";
import { isProblem, refusal } from "../../input/problem.js";
import { type Findings, newFindings, type PartReport } from "../../input/scanner.js";
import { placesOf } from "../../input/table/columns.js";
import { settleCells } from "../../input/table/findings.js";
import { interestIn, openTable, type Table } from "../../input/table/reader.js";
import { settleOrder } from "../../input/table/time-findings.js";
import type { Wanted } from "../../input/table/wanted.js";
import { throwIfInterrupted } from "../../progress.js";
import type { CellOptions, ScanOptions } from "../options/options.js";

/** Thrown when a document was read on a wrong assumption, so that what was written must be written again. */
export class ReadAgain extends Error {}

export interface Tables {
  files: readonly InputFile[];
  wanted: Wanted<LocatedColumns>;
  options: Pick<ScanOptions, "signal" | "encoding" | "dateOrder"> & Pick<CellOptions, "timezone">;
  /** Gathers what whole documents have shown, by their names. */
  known: Map<string, Findings>;
}

function sourceOf(file: InputFile, { wanted, options }: Tables, onRead: SourceOptions["onRead"]): Source {
  return { ...fileSource(file, { encoding: options.encoding, onRead }), interest: interestIn(wanted) };
}

/** The columns of all documents together, and the delimiter of the first. */
export async function survey(
  tables: Tables,
  inputs: readonly string[],
): Promise<{ columns: string[]; delimiter: string; warnings: string[] }> {
  const { files, wanted, options } = tables;
  const [columns, warnings]: [string[], string[]] = [[], []];
  let delimiter: string | undefined;
  let lastRefusal: InputError | undefined;
  for (const file of files) {
    const source = sourceOf(file, tables, () => throwIfInterrupted(options.signal));
    await eachDocument(source, async (document) => {
      const { name } = document;
      const table = openTable(document, wanted);
      if (isProblem(table)) {
        lastRefusal = refusal({ ...table, line: undefined }, name);
        if (inputs.includes(name) || table.kind === "noColumn" || table.kind === "ambiguous") throw lastRefusal;
        return void warnings.push(`${name}: skipped, because ${table.message}.`);
      }
      delimiter ??= typeof table.heading.cut === "string" ? table.heading.cut : ",";
      const { names } = table.columns;
      const places = placesOf(names, columns);
      columns.push(...names.filter((_, i) => places[i] === -1));
    });
  }
  if (delimiter === undefined)
    throw lastRefusal ?? new InputError("there is no table in it. Check the path.", { file: inputs[0] });
  return { columns, delimiter, warnings };
}

/** Has `read` go through each table. `onBytes` is told of each piece of a file. */
export async function readTables(
  tables: Tables,
  onBytes: (bytes: number) => void,
  read: (name: string, table: Table<LocatedColumns>) => Promise<PartReport>,
): Promise<PartReport[]> {
  const { files, wanted, options, known } = tables;
  const onRead = (bytes: number): Promise<void> => {
    onBytes(bytes);
    return throwIfInterrupted(options.signal);
  };
  const reports: PartReport[] = [];
  let hasNews = false;
  for (const file of files) {
    await eachDocument(sourceOf(file, tables, onRead), async (document) => {
      const { name } = document;
      const own = known.get(name) ?? {};
      const dateOrder = options.dateOrder ?? (own.dateOrder === "dmy" ? "dmy" : "mdy");
      const table = openTable({ ...document, known: own, dateOrder }, wanted, { timezone: options.timezone });
      if (isProblem(table)) return;
      const report = await read(name, table);
      reports.push(report);
      const isDayFirst = !options.dateOrder && settleOrder(report.dates) === "dmy";
      const found = newFindings(report, { ...settleCells(report), ...(isDayFirst && { dateOrder: "dmy" }) }, own);
      if (found) known.set(name, found);
      hasNews ||= found !== undefined;
    });
  }
  if (hasNews) throw new ReadAgain();
  return reports;
}
