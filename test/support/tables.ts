// Writes one small table in each format. A cell is text, a number, a Date or null.
import * as sheetJs from "@e965/xlsx";
import { stringify } from "csv-stringify/sync";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer, schemaFromColumnData } from "hyparquet-writer";

export function asCsv(
  rows,
  { delimiter = ",", empty = "", number = String, date = (value) => value.toISOString().slice(0, 19) } = {},
) {
  return stringify(
    rows.map((row) => row.map((cell) => cell ?? empty)),
    { delimiter, cast: { number: (value) => number(value), date } },
  );
}

export function asParquet([names, ...rows], options = {}) {
  const typeOf = (data) =>
    ({ number: "DOUBLE", object: "TIMESTAMP" })[typeof (data.find((cell) => cell !== null) ?? "")] ?? "STRING";
  const columnData = names
    .map((name, i) => ({ name, data: rows.map((row) => row[i]) }))
    .map((column) => ({ ...column, type: typeOf(column.data) }));
  // Its timestamps have no zone, like those of the other formats.
  const logical_type = { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MILLIS" };
  const schema = schemaFromColumnData({ columnData }).map((element) =>
    element.converted_type === "TIMESTAMP_MILLIS" ? { ...element, logical_type } : element,
  );
  const untyped = columnData.map(({ name, data }) => ({ name, data }));
  return Buffer.from(parquetWriteBuffer({ columnData: untyped, schema, rowGroupSize: 7, ...options }));
}

/** Takes each sheet's rows by its name. `edit` may change the text of any part. */
export function asWorkbook(sheets, edit = (text) => text) {
  const strings = [];
  const cell = (value, column, row) => {
    const at = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (value instanceof Date) return `<c ${at} s="1"><v>${value / 86_400_000 + 25_569}</v></c>`;
    if (typeof value === "string") return `<c ${at} t="s"><v>${strings.push(value) - 1}</v></c>`;
    return value === null ? "" : `<c ${at}><v>${value}</v></c>`;
  };
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join("")}</row>`).join("")}</sheetData></worksheet>`;
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/${i}.xml`, sheet(sheets[name])])),
    "xl/workbook.xml": `<workbook><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Target="worksheets/${i}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(edit(text))]))),
  );
}

/** As SheetJS writes "xls", "xlsb", "xlsm" or "ods". */
export function asOtherWorkbook(bookType, rows) {
  const sheet = sheetJs.utils.aoa_to_sheet(rows, {
    UTC: true,
    cellDates: bookType === "ods",
    dateNF: "m/d/yy\\ hh:mm:ss",
  });
  return sheetJs.write(sheetJs.utils.book_new(sheet, "Data"), { type: "buffer", bookType, bookSST: true });
}

/** As R's write.table does by default: with row names that have no header cell. */
export function asRTable([names, ...rows], delimiter) {
  const cell = (value) =>
    value instanceof Date
      ? value.toISOString().slice(0, 19).replace("T", " ")
      : typeof value === "string"
        ? `"${value}"`
        : (value ?? "NA");
  return [names, ...rows.map((row, i) => [String(i + 1), ...row])]
    .map((row) => `${row.map(cell).join(delimiter)}\n`)
    .join("");
}
