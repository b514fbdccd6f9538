import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CFB } from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { decode, EXECUTOR_FILE, encode, JOB_FILE, WHOLE } from "../../src/engines/spark/protocol.js";
import { aggregate } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { readGrid, sample } from "../support/grids.js";
import { file, folder } from "../support/run.js";
import { asOtherWorkbook, asWorkbook } from "../support/tables.js";

const zipped = (parts) =>
  file(zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)]))), "rain.xlsx");
const link = (id, type, target) => `<Relationship Id="${id}" Type="http://example/${type}" Target="${target}"/>`;

/** No part has its usual name, and a hidden sheet comes first. Style 1 has the `format`. */
function xlsx(rows, { format = "General", book = "", merges = [], strings = "" } = {}) {
  const id = typeof format === "number" ? format : 164;
  return zipped({
    "[Content_Types].xml": '<Types><Override ContentType="a.spreadsheetml.sheet.main+xml"/></Types>',
    "_rels/.rels": `<R>${link("a", "officeDocument", "/b/Book.xml")}</R>`,
    "b/_rels/Book.xml.rels": `<R>${link("h", "worksheet", "h.xml")}${link("s", "worksheet", "../s.xml")}${link("t", "styles", "t.xml")}${link("u", "sharedStrings", "u.xml")}</R>`,
    "b/Book.xml": `<workbook>${book}<sheet name="Old" state="veryHidden" r:id="h"/><sheet name="Rain" r:id="s"/></workbook>`,
    "b/h.xml": "<worksheet><row><c><v>999</v></c></row></worksheet>",
    "b/t.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts><cellXfs><xf/><xf numFmtId="${id}"/></cellXfs></styleSheet>`,
    "b/u.xml": `<sst>${strings}</sst>`,
    "s.xml": `<worksheet>${rows.map((row) => `<row>${row}</row>`).join("")}${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</worksheet>`,
  });
}

const number = (value) => `<c s="1"><v>${value}</v></c>`;
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const IN_1904 = '<workbookPr date1904="1"/>';

test.each([
  [14, 1, "1900-01-01"],
  [14, 59, "1900-02-28"],
  [14, 60, "1900-02-29"],
  [14, 61, "1900-03-01"],
  [14, 0, "1904-01-01", IN_1904],
  [14, 43_281, "2022-07-01", IN_1904],
  [31, 44_743, "2022-07-01"],
  [14, 44_743.5, "2022-07-01 12:00:00"],
  [22, 44_743, "2022-07-01 00:00:00"],
  [22, 44_743.041666, "2022-07-01 01:00:00"],
  [22, 44_743 + 5.25 / 86_400, "2022-07-01 00:00:05.25"],
  ["yyyy-mm-dd hh:mm:ss.000", 44_743 + 0.05 / 86_400, "2022-07-01 00:00:00.05"],
  ["[$-409]mmmm\\ d, yyyy;@", 44_743, "2022-07-01"],
  [20, 0.5, "12:00:00"],
  [20, 0.5, "12:00:00", IN_1904],
  [20, 1, "24:00:00"],
  [20, 44_743.5, "2022-07-01 12:00:00"],
  [46, 400, "9600:00:00"],
  ["[h]:mm", 1.5, "36:00:00"],
  ["[mm]", -0.25, "-06:00:00", IN_1904],
  ["0.00_M", 1.5, 1.5],
  ['0.0" mm"', 1.5, 1.5],
  ["[Red]0.00*d", 1.5, 1.5],
  ["0.00E+00", 0.1 + 0.2, 0.3],
  ["00000", 1002, { value: 1002, text: "01002" }],
  ["00000", 90_210, 90_210],
  ["000", 1.5, 1.5],
  ["00000\\-0000", 10_021_234, { value: 10_021_234, text: "01002-1234" }],
  ["0", "89010000000000000011", { value: 8.901e19, text: "89010000000000000011" }],
])("the format %s makes %s into %j", async (format, value, cell, book = "") => {
  expect((await readGrid(xlsx([number(value)], { format, book }))).rows).toEqual([[cell]]);
});

test.each([
  [text("Site_x005F_x0020_Code"), "Site_x0020_Code"],
  [text("north_x000D_\ngate"), "north\r\ngate"],
  ['<c t="inlineStr"><is><r><t>北</t></r><rPh><t>キタ</t></rPh> <r><t>山</t></r></is></c>', "北山"],
  ['<c t="s"><v>0</v></c>', "北 山"],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
  ['<c t="b"><v>1</v></c>', "TRUE"],
  ['<c t="d"><v>2022-07-01T14:30:00</v></c>', "2022-07-01 14:30:00"],
  ["<c><f>1+1</f><v>2</v></c>", 2],
])("the cell %j is %j", async (xml, cell) => {
  const strings = "<si><t>北_x0020_山</t><rPh><t>キタヤマ</t></rPh></si>";
  expect(await readGrid(xlsx([xml], { strings }))).toMatchObject({ rows: [[cell]], warnings: [] });
});

test("a date before 1900 is warned of, because writers count it differently", async () => {
  expect(await readGrid(xlsx([number(-3591)], { format: 14 }))).toMatchObject({
    rows: [["1890-03-01"]],
    warnings: [expect.stringMatching(/before 1900 .* A1/)],
  });
});

test("a merged cell is repeated down its rows, and never sideways", async () => {
  const rows = [
    text("Title"),
    "",
    text("Mill") + number(1),
    `<c/>${number(2)}`,
    number(7) + number(3),
    `<c/>${number(4)}`,
  ];
  const path = xlsx([...rows, `<c/>${number(5)}`], { merges: ["A1:B2", "A3:A4", "A5:A6"] });
  const grid = await readGrid(path);
  expect(grid.rows).toEqual([["Title", null], [], ["Mill", 1], ["Mill", 2], [7, 3], [7, 4], [null, 5]]);
  expect(grid.head.slice(1)).toEqual(grid.rows.slice(1));
  expect(grid.warnings).toEqual([expect.stringMatching(/a number in merged cells .* A6/)]);
});

test.each([
  ["<c><f>A1*2</f><v/></c>", "", null, 1],
  ["<c><f>A1*2</f><v>0</v></c>", '<calcPr fullCalcOnLoad="1"/>', 0, 1],
  ["<c><f>A1*2</f><v>0</v></c>", "", 0, 0],
  ['<c t="str"><f>""</f><v></v></c>', "", null, 0],
])("the formula %s is warned of only if it lacks a result and is read", async (xml, book, cell, count) => {
  const path = xlsx([number(1) + xml], { book });
  const warnings = Array(count).fill(expect.stringMatching(/formulas .* B1/));
  expect(await readGrid(path, [1])).toMatchObject({ rows: [[cell]], warnings });
  expect((await readGrid(path, [0])).warnings).toEqual([]);
});

test("a command passes the warning on, once", async () => {
  const path = xlsx([text("date") + text("mm"), `${text("2022-03-01")}<c><f>1+1</f></c>`]);
  const { warnings } = await aggregate(path, { time: "date", values: [{ function: "sum", column: "mm" }] });
  expect(warnings.join().match(/formulas/g)).toHaveLength(1);
});

test("an .xls file has the same cells", async () => {
  expect(await readGrid(sample("xlwt.xls"))).toMatchObject({
    rows: [
      ["Mill", "1904-01-01", "36:00:00", { value: 1002, text: "01002" }, null],
      ["Mill", "北山\ngate", "#N/A", "TRUE", null],
    ],
    warnings: [expect.stringMatching(/formulas .* E1/)],
  });
});

const odsCell = (attributes, content = "") => `<table:table-cell ${attributes}>${content}</table:table-cell>`;
const typed = (type, value, more = "") =>
  `office:value-type="${type}" office:${type === "float" ? "" : `${type}-`}value="${value}" ${more}`;
const odsRow = (cells, count = 1) =>
  `<table:table-row table:number-rows-repeated="${count}">${cells}</table:table-row>`;

function ods(rows, manifest = "") {
  const hidden = `<style:style style:name="h"><style:table-properties table:display="false"/></style:style><table:table table:style-name="h">${odsRow(odsCell(typed("float", 999)))}</table:table>`;
  return zipped({
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "META-INF/manifest.xml": `<manifest>${manifest}</manifest>`,
    "content.xml": `<content>${hidden}<table:table>${rows.join("")}</table:table></content>`,
  });
}

test("an .ods file has the same cells", async () => {
  const note = "<office:annotation><text:p>a comment</text:p></office:annotation>";
  const first = [
    odsCell('table:number-rows-spanned="2"', `${note}<text:p>a<text:s text:c="2"/>b</text:p><text:p>c</text:p>`),
    odsCell(typed("date", "1890-01-02")),
    odsCell(typed("date", "2022-07-01T14:30:05.250")),
    odsCell(typed("time", "PT36H00M01.5S")),
    odsCell(typed("float", 1002), "<text:p>01002</text:p>"),
    odsCell('table:formula="of:=1+1"'),
  ];
  const twice = `<table:table-cell ${typed("float", 1.5, 'table:number-columns-repeated="2"')}/>`;
  const blank = odsCell('table:number-columns-repeated="16384"');
  const error = odsCell(typed("float", 0, 'calcext:value-type="error"'), "<text:p>#N/A</text:p>");
  const rows = [first.join(""), `<table:covered-table-cell/>${twice}`, blank].map((cells) => odsRow(cells));
  expect(await readGrid(ods([...rows, odsRow(error, 2), odsRow(blank, 1_048_000)]))).toMatchObject({
    rows: [
      ["a  b\nc", "1890-01-02", "2022-07-01 14:30:05.25", "36:00:01.5", { value: 1002, text: "01002" }, null],
      ["a  b\nc", 1.5, 1.5, null, null, null],
      [],
      ...Array(2).fill(["#N/A", null, null, null, null, null]),
    ],
    warnings: [expect.stringMatching(/formulas .* F1/)],
  });
});

function compound(name, bytes) {
  const container = CFB.utils.cfb_new();
  CFB.utils.cfb_add(container, name, Buffer.from(bytes));
  return file(Buffer.from(CFB.write(container, { type: "buffer" })));
}

test.each([
  ["a locked .xlsx", () => sample("locked.xlsx"), "locked with a password"],
  ["a locked .xls", () => compound("Workbook", [9, 8, 0, 0, 0x2f, 0, 0, 0]), "locked with a password"],
  ["a locked .ods", () => ods([], "<manifest:encryption-data/>"), "locked with a password"],
  ["a Word file", () => compound("WordDocument", [1]), "old Word"],
  ["a cut .xls", () => file(readFileSync(sample("xlwt.xls")).subarray(0, 1500)), "workbook is truncated or corrupt"],
  ["XML that is nested too deep", () => xlsx(["<a>".repeat(70) + "</a>".repeat(70)]), "nested over 64 deep"],
  ["an entity", () => xlsx([text("&e;")]), "undefined entity"],
])("%s is refused with the reason", async (_, path, reason) => {
  await expect(aggregate(path(), { time: "date" })).rejects.toThrow(reason);
});

test("a fault far down a sheet, and the limit on expansion, stop the reading", async () => {
  const rows = [...Array(3000).fill(number(1)), '<c t="s"><v>5</v></c>'];
  await expect(readGrid(xlsx(rows))).rejects.toThrow("this workbook is truncated or corrupt");
  const long = odsRow(odsCell("", `<text:p>${"x".repeat(5000)}</text:p>`), 100_000);
  await expect(readGrid(ods([long]))).rejects.toThrow("expands over 500-fold");
});

test("Spark's executor reads workbooks with no file beside it", () => {
  const rows = [
    ["STATION", "DATE", "PRCP", "PRCP_ATTRIBUTES"],
    [72_001_005_001, "2021-01-15", 0.1, "G"],
  ];
  const books = [asWorkbook({ A: rows }), ...["xls", "xlsb", "ods"].map((kind) => asOtherWorkbook(kind, rows))];
  const files = books.map(({ length }, i) => ({ key: `/${i}`, root: 0, name: String(i), bytes: length }));
  const plan = { kind: "recordings", job: {}, dateOrder: "mdy", dayFirst: new Set(), known: new Map() };
  const cwd = folder({ [JOB_FILE]: encode({ plan, files }) });
  copyFileSync(packagePath("dist/executor.mjs"), join(cwd, EXECUTOR_FILE));
  const input = books.map((bytes, i) => `0\t/${i}\t${WHOLE}\t${bytes.toString("base64")}\n`).join("");
  const lines = String(execFileSync(process.execPath, [EXECUTOR_FILE, "scan"], { cwd, input }))
    .trim()
    .split("\n");
  expect(lines.map((line) => decode(line.split("\t")[1]).reports[0].assumed.dataset)).toEqual(Array(4).fill("gsod"));
});
