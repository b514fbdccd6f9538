// Streams the sheets of an .ods file, whose cells state their types. SheetJS would drop a value that has no text beside it,
// cut the fractions from times, and read hidden sheets.
import type { ZipEntry } from "../../archives/container.js";
import { HEAD_ROWS } from "../grid.js";
import { durationText } from "../time-text.js";
import { type Merge, MOST_COLUMNS, NO_RESULT, plainNumber, type Row, type Sheet, type SheetCell } from "./sheet.js";
import { type Attributes, type Listener, parseXml, readXml } from "./xml.js";

/** LibreOffice's limit. */
const MOST_ROWS = 16_777_216;
const MOST_SPACES = 1000;
/** What a cell may hold besides its own text: comments, phonetic readings and drawings. */
const ASIDES = new Set(["annotation", "ruby-text", "frame", "custom-shape", "shapes", "dde-links"]);
const SPACES: Readonly<Record<string, string>> = { s: " ", tab: "\t", "line-break": "\n" };

function timeText(iso: string): string {
  const [all, sign, days = 0, hours = 0, minutes = 0, seconds = 0] =
    /^(-?)P(?:(\d{1,9})D)?T?(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d+)?)S)?$/.exec(iso) ?? [];
  const ms = 1000 * (86_400 * Number(days) + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
  return all ? durationText(BigInt(Math.round(sign ? -ms : ms)), 1000n) : iso;
}

/** `paragraphs` are the text that the sheet shows. */
function cellOf(cell: Attributes, paragraphs: readonly string[]): SheetCell {
  const shown = paragraphs.join("\n");
  const type = cell["calcext:value-type"] === "error" ? "error" : cell["office:value-type"];
  const { "office:date-value": date, "office:time-value": time, "office:value": number } = cell;
  if (type === "date" && date) {
    // Some writers add a Z, although a sheet has no zone.
    const text = date
      .replace("T", " ")
      .replace(/Z$/, "")
      .replace(/\.0+$|(\.\d*[1-9])0+$/, "$1");
    return /^\d{4}-\d\d-\d\d 00:00:00$/.test(text) && !shown.includes(":") ? text.slice(0, 10) : text;
  }
  if (type === "time" && time) return timeText(time);
  if (type === "boolean") return cell["office:boolean-value"] === "true" ? "TRUE" : "FALSE";
  if (number && (type === "float" || type === "percentage" || type === "currency")) {
    const value = Number(number);
    const isPadded = /^0[\d-]+$/.test(shown) && Number(shown.replaceAll("-", "")) === value;
    return isPadded ? { value, text: shown } : plainNumber(value);
  }
  if (cell["table:formula"] && type === undefined && paragraphs.length === 0) return NO_RESULT;
  return cell["office:string-value"] || shown || null;
}

interface Table {
  name: string;
  isHidden: boolean;
  merges: Merge[];
  rows: Row[];
}

/** Adds each table to `tables` as it starts, and the rows that `keeps` to their table as they end. */
function tableListener(tables: Table[], keeps: (table: Table) => boolean): Listener {
  const hiddenStyles = new Set<string | undefined>();
  let [style, cell]: [string | undefined, Attributes] = ["", {}];
  let [row, paragraphs]: [Row, string[]] = [[], []];
  let [rowIndex, blankRows, rowCount, column, asides, paragraphDepth] = [0, 0, 1, 0, 0, 0];
  const text = (piece: string): void => {
    if (paragraphDepth > 0 && asides === 0) paragraphs[paragraphs.length - 1] += piece;
  };
  const countOf = (stated: string | undefined): number => Math.max(1, Math.floor(Number(stated)) || 1);

  function endCell(isCovered: boolean): void {
    const value = isCovered ? null : cellOf(cell, paragraphs);
    const end = column + countOf(cell["table:number-columns-repeated"]);
    if (value !== null && end > MOST_COLUMNS) throw new Error("a cell lies beyond the last column");
    const bottom = rowIndex + countOf(cell["table:number-rows-spanned"]) - 1;
    for (; value !== null && column < end; column++) {
      row[column] = value;
      if (bottom > rowIndex) tables.at(-1)?.merges.push({ column, top: rowIndex, bottom });
    }
    column = end;
  }

  /** A sheet often ends in a million blank rows, so those wait until another row follows. */
  function endRow(table: Table): void {
    rowIndex += rowCount;
    if (row.length === 0) blankRows += rowCount;
    else {
      if (rowIndex > MOST_ROWS) throw new Error("a cell lies beyond the last row");
      for (let i = 0; i < blankRows + rowCount && keeps(table); i++) table.rows.push(i < blankRows ? [] : row);
      blankRows = 0;
    }
  }

  return {
    open(tag, attributes) {
      if (ASIDES.has(tag)) asides++;
      if (asides > 0) return;
      if (tag === "table-cell" || tag === "covered-table-cell") [cell, paragraphs] = [attributes, []];
      else if (tag === "p" || tag === "h") {
        paragraphDepth++;
        paragraphs.push("");
      } else if (Object.hasOwn(SPACES, tag))
        text(SPACES[tag]!.repeat(Math.min(MOST_SPACES, countOf(attributes["text:c"]))));
      else if (tag === "table-row")
        [row, column, rowCount] = [[], 0, countOf(attributes["table:number-rows-repeated"])];
      else if (tag === "style") style = attributes["style:name"];
      else if (tag === "table-properties" && attributes["table:display"] === "false") hiddenStyles.add(style);
      else if (tag === "table") {
        const isHidden = hiddenStyles.has(attributes["table:style-name"]);
        tables.push({ name: attributes["table:name"] ?? "", isHidden, merges: [], rows: [] });
        [rowIndex, blankRows] = [0, 0];
      }
    },
    text,
    close(tag) {
      if (ASIDES.has(tag)) asides--;
      else if (asides > 0) return;
      else if (tag === "p" || tag === "h") paragraphDepth--;
      else if (tag === "table-cell" || tag === "covered-table-cell") endCell(tag !== "table-cell");
      else if (tag === "table-row" && tables.length > 0) endRow(tables.at(-1)!);
    },
  };
}

async function* readRows(content: ZipEntry, index: number): ReturnType<Sheet["pieces"]> {
  const tables: Table[] = [];
  const listener = tableListener(tables, (table) => table === tables[index]);
  for await (const share of parseXml(content, listener)) {
    yield { rows: tables[index]?.rows.splice(0) ?? [], share };
    if (tables.length > index + 1) return;
  }
}

/** All sheets are in the one part content.xml. A first pass finds them, with their first rows and their merged cells. */
export async function odsSheets(content: ZipEntry): Promise<Sheet[]> {
  const tables: Table[] = [];
  await readXml(
    content,
    tableListener(tables, ({ rows }) => rows.length < HEAD_ROWS),
  );
  return tables.flatMap(({ name, isHidden, merges, rows }, index) =>
    isHidden ? [] : { name, merges, first: rows, pieces: () => readRows(content, index) },
  );
}
