// Tells the kinds of workbook from each other and from other documents, and gives the sheet that holds the table.
import { sum } from "d3-array";
import { InputError } from "../../../errors.js";
import { quoted, sampled } from "../../../wording.js";
import type { Container, Member, ZipEntry } from "../../archives/container.js";
import { namedFormat } from "../../files/binary-formats.js";
import { type Chunks, chunksOf, collect, drain } from "../../files/chunks.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import { csvView } from "../csv-view.js";
import { binarySheets, compoundContent } from "./binary.js";
import { odsSheets } from "./ods.js";
import { gridOf, type Sheet } from "./sheet.js";
import { xlsxSheets } from "./xlsx.js";

function otherDocument(format: string): Member {
  return { name: "", chunks: chunksOf(namedFormat(format)) };
}

function tooLarge(what: string, mostBytes: number, file: string): InputError {
  return new InputError(`${what} is over the limit of ${inMegabytes(mostBytes)}. Save the sheet as CSV.`, { file });
}

function locked(file: string): InputError {
  return new InputError("this file is locked with a password. Save a copy without one.", { file });
}

/**
 * Takes the visible sheets, and gives the first that holds the table. If none does, it gives the first that is not empty,
 * so that the reader can say why.
 */
function chooseSheet(sheets: readonly Sheet[], { interest }: Container): Member {
  const grids = sheets.map((sheet) => ({ name: sheet.name, grid: gridOf(sheet) }));
  const filled = grids.filter(({ grid }) => grid.head.some((row) => row.length > 0));
  const holding = filled.filter(({ grid }) => interest?.holds(csvView(grid).head, grid));
  const chosen = holding[0] ?? filled[0] ?? grids[0];
  if (!chosen) throw new Error("it has no sheet");
  const others = holding.slice(1).map(({ name }) => quoted(name));
  const warning =
    others.length > 0
      ? `only this sheet was read, although ${sampled(others)} could hold the table too. Save those as files of their own to have them read.`
      : undefined;
  return { name: sheets.length > 1 ? chosen.name : "", grid: chosen.grid, warning };
}

/** Takes an Office file of the old kind, such as .xls. */
export async function compoundSheet(chunks: Chunks, container: Container): Promise<Member> {
  const bytes = await collect(chunks, LIMITS.binaryWorkbookBytes);
  if (!bytes) throw tooLarge("it", LIMITS.binaryWorkbookBytes, container.name);
  const content = compoundContent(bytes);
  if (content === "locked") throw locked(container.name);
  return content === "other" ? otherDocument("old Word or other Office") : chooseSheet(binarySheets(bytes), container);
}

/** Takes a zip that may be a workbook. Undefined if it is none. `whole` gives the zip's own bytes. */
export async function zippedSheet(
  entries: readonly ZipEntry[],
  whole: () => Buffer,
  container: Container,
): Promise<Member | undefined> {
  const { name: file, mostBytes, checkpoint } = container;
  const parts = entries.map(({ name, bytes, open }) => ({
    name,
    bytes,
    async *open(): Chunks {
      // The sheets stream by. What the other parts hold is kept.
      const limit = /sheets\/|^content\.xml$/.test(name) ? mostBytes : Math.min(mostBytes, LIMITS.wholeFileBytes);
      if (bytes > limit) throw tooLarge(`its part ${name}, unpacked,`, limit, file);
      for await (const chunk of open()) {
        await checkpoint();
        yield chunk;
      }
    },
  }));
  const named = (wanted: string): ZipEntry | undefined => parts.find(({ name }) => name === wanted);
  const textOf = async (name: string): Promise<string> =>
    String(await collect(named(name)?.open() ?? chunksOf(Buffer.alloc(0)), LIMITS.wholeFileBytes));

  const manifest = await textOf("META-INF/manifest.xml");
  if (manifest.includes("encryption-data")) throw locked(file);
  const content = named("content.xml");
  if (content && `${await textOf("mimetype")}${/<[^<]*full-path="\/"[^>]*>/.exec(manifest)}`.includes(".spreadsheet"))
    return chooseSheet(await odsSheets(content), container);

  const types = await textOf("[Content_Types].xml");
  if (named("xl/workbook.bin")) {
    const limit = Math.min(mostBytes, LIMITS.binaryWorkbookBytes);
    if (sum(entries, ({ bytes }) => bytes) > limit) throw tooLarge("unpacked, it", limit, file);
    // SheetJS checks neither sizes nor checksums.
    for (const part of parts) await drain(part.open());
    return chooseSheet(binarySheets(whole()), container);
  }
  if (named("xl/workbook.xml") || /(?:spreadsheetml|ms-excel)\.[\w.]+\.main\+xml/.test(types))
    return chooseSheet(await xlsxSheets(parts), container);
  return undefined;
}
