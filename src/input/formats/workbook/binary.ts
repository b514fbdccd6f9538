// Reads Excel's binary workbooks, .xls and .xlsb, through SheetJS. They are held in memory.
import { type CellObject, CFB, read, utils } from "@e965/xlsx";
import { numberReader } from "./numbers.js";
import { NO_RESULT, type Row, type Sheet, type SheetCell } from "./sheet.js";

/** The record of an .xls file that says how it is encrypted. It is one of the first three. */
const FILE_PASS = 0x2f;

/** What an Office file of the old kind holds. A locked .xlsx is stored in one too. */
export function compoundContent(bytes: Buffer): "workbook" | "locked" | "other" {
  const container = CFB.read(bytes, { type: "buffer" });
  if (CFB.find(container, "/EncryptedPackage")) return "locked";
  const stream = CFB.find(container, "/Workbook") ?? CFB.find(container, "/Book");
  if (!stream) return "other";
  const records = Buffer.from(stream.content);
  for (let i = 0, at = 0; i < 3; i++, at += 4 + records.readUInt16LE(at + 2))
    if (records.readUInt16LE(at) === FILE_PASS) return "locked";
  return "workbook";
}

export function binarySheets(bytes: Buffer): Sheet[] {
  const book = read(bytes, { dense: true, cellNF: true, cellText: false, cellHTML: false });
  const is1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const readers = new Map<string, (value: number) => SheetCell>();

  function cellOf(cell: CellObject, isCalculated: boolean): SheetCell {
    const { t: type, v: value, f: formula, z = "General" } = cell;
    if (formula !== undefined && !isCalculated) return NO_RESULT;
    if (type === "e" || type === "b") return utils.format_cell({ t: type, v: value! });
    if (typeof value !== "number") return value === undefined ? null : String(value);
    const format = String(z);
    if (!readers.has(format)) readers.set(format, numberReader(format, is1904));
    return readers.get(format)!(value);
  }

  return book.SheetNames.flatMap((name, i) => {
    if (book.Workbook?.Sheets?.[i]?.Hidden) return [];
    const sheet = book.Sheets[name];
    if (!sheet) throw new Error("a sheet cannot be decoded");
    const stored: (CellObject[] | undefined)[] = sheet["!data"] ?? [];
    // A program that writes a formula without calculating it stores an empty text as its result.
    const isCalculated = stored.some((row) => row?.some(({ f, v }) => f !== undefined && v !== ""));
    const rows = Array.from(stored, (row = []): Row => row.map((cell) => cellOf(cell, isCalculated)));
    const merges = (sheet["!merges"] ?? []).map(({ s, e }) => ({ column: s.c, top: s.r, bottom: e.r }));
    async function* pieces(): ReturnType<Sheet["pieces"]> {
      yield { rows, share: 1 };
    }
    return { name, merges, first: rows, pieces };
  });
}
