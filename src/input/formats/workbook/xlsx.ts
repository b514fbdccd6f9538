// Streams the sheets of an .xlsx or .xlsm file. SheetJS holds a whole sheet in memory, about 2 GB for a full one of
// eight columns, and cannot be stopped while it reads.
import { utils } from "@e965/xlsx";
import type { ZipEntry } from "../../archives/container.js";
import { HEAD_ROWS } from "../grid.js";
import {
  DOUBTFUL_ZERO,
  type Merge,
  MOST_COLUMNS,
  NO_RESULT,
  plainNumber,
  type Row,
  type Sheet,
  type SheetCell,
} from "./sheet.js";
import { readWorkbook, TextGatherer, unescaped, type Workbook } from "./xlsx-parts.js";
import { type Attributes, type Listener, parseXml } from "./xml.js";

const MOST_ROWS = 1_048_576;
const MERGE = /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+\d+:[A-Z]+\d+)["']/g;
/** Longer than a match of MERGE. */
const OVERLAP = 100;

/** They are listed after the rows, so they take a pass of their own. A search is far quicker than parsing. */
async function readMerges(part: ZipEntry): Promise<Merge[]> {
  const ranges = new Set<string>();
  let text = "";
  for await (const chunk of part.open()) {
    text = text.slice(-OVERLAP) + chunk.toString("latin1");
    if (text.includes("mergeCell")) for (const [, range] of text.matchAll(MERGE)) ranges.add(range!);
  }
  return [...ranges].map(utils.decode_range).map(({ s, e }) => ({ column: s.c, top: s.r, bottom: e.r }));
}

function cellOf(text: string, { t: type = "n", s: style }: Attributes, isFormula: boolean, book: Workbook): SheetCell {
  if (text === "") return isFormula && type !== "str" ? NO_RESULT : null;
  if (type === "b") return text === "1" || text === "true" ? "TRUE" : "FALSE";
  if (type === "d") return text.replace("T", " ").trim();
  if (type === "s") {
    const shared = book.strings[Number(text)];
    if (shared === undefined) throw new Error("a cell's text is missing");
    return shared;
  }
  const value = type === "n" && text.trim() !== "" ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) return unescaped(text);
  if (isFormula && value === 0 && book.isStale) return DOUBTFUL_ZERO;
  // A program may write an id of more digits than a number holds.
  if (!Number.isSafeInteger(value) && /^-?\d+$/.test(text)) return { value, text };
  return (book.styles[Number(style ?? 0)] ?? plainNumber)(value);
}

async function* readRows(part: ZipEntry, book: Workbook): ReturnType<Sheet["pieces"]> {
  const gatherer = new TextGatherer();
  let rows: Row[] = [];
  let row: Row = [];
  let cell: Attributes = {};
  let [rowNumber, column, isFormula] = [0, -1, false];
  const listener: Listener = {
    open(tag, attributes) {
      gatherer.open(tag);
      if (tag === "c") {
        cell = attributes;
        isFormula = false;
        column = cell.r ? utils.decode_cell(cell.r).c : column + 1;
        if (!(column >= 0 && column < MOST_COLUMNS)) throw new Error("a cell lies beyond the last column");
      } else if (tag === "f") isFormula = true;
      else if (tag === "row" && Number(attributes.r ?? rowNumber + 1) !== ++rowNumber) {
        const stated = Number(attributes.r);
        if (!(stated > rowNumber && stated <= MOST_ROWS)) throw new Error("its rows are out of order");
        for (; rowNumber < stated; rowNumber++) rows.push([]);
      }
    },
    text: gatherer.text,
    close(tag) {
      gatherer.close(tag);
      if (tag === "c") {
        const value = cellOf(gatherer.take(), cell, isFormula, book);
        if (value !== null) row[column] = value;
      } else if (tag === "row") {
        rows.push(row);
        [row, column] = [[], -1];
      }
    },
  };
  for await (const share of parseXml(part, listener)) {
    yield { rows, share };
    rows = [];
  }
}

export async function xlsxSheets(entries: readonly ZipEntry[]): Promise<Sheet[]> {
  const book = await readWorkbook(entries);
  const sheets: Sheet[] = [];
  for (const { name, part } of book.sheets) {
    let first: Row[] = [];
    for await (const { rows } of readRows(part, book)) {
      first = first.concat(rows.slice(0, HEAD_ROWS));
      if (first.length >= HEAD_ROWS) break;
    }
    sheets.push({ name, merges: await readMerges(part), first, pieces: () => readRows(part, book) });
  }
  return sheets;
}
