// Reads the sheet of an Excel workbook that holds the table, as CSV. A row's line number is its number in the sheet.
import { posix } from "node:path";
import { SaxesParser } from "saxes";
import { InputError } from "../../errors.js";
import { quoted, sampled } from "../../wording.js";
import type { Container, Member } from "../archives/readers.js";
import { type Chunks, drain, peek } from "../files/chunks.js";
import { inMegabytes, LIMITS } from "../files/limits.js";
import { csvLine } from "../text/fields.js";

interface ZipMember {
  name: string;
  bytes: number;
  open(): Chunks;
}

type Attributes = Record<string, string>;

interface Listener {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what stood in the element since the last tag. */
  close?(tag: string, text: string): void;
}

/** Excel's own limits. */
const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];

/** Excel's built-in formats for dates and times. */
const DATE_FORMAT_IDS = /^(?:1[4-9]|2[0-2]|2[7-9]|3[0-6]|4[5-7]|5[0-8])$/;
const CLOCK_FORMAT_IDS = /^(?:1[89]|2[0-2]|4[5-7])$/;

/** Yields after each piece of the XML. Prefixes of tags are dropped. */
async function* parse(member: ZipMember | undefined, { open, close }: Listener): AsyncIterable<never[]> {
  if (!member) return;
  const [parser, decoder] = [new SaxesParser({ position: false }), new TextDecoder()];
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let text = "";
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    open?.(local(name), attributes as Attributes);
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (piece: string) => (text += piece));
  parser.on("closetag", ({ name }) => close?.(local(name), text));
  for await (const chunk of member.open()) {
    parser.write(decoder.decode(chunk, { stream: true }));
    yield [];
  }
  parser.close();
}

interface Workbook {
  sheets: { name: string; member: ZipMember }[];
  strings: string[];
  /** For each cell style, whether it shows a date, and whether with a time of day. */
  styles: ("date" | "clock" | undefined)[];
  /** The day number of 1 January 1970. */
  epoch: number;
}

async function readWorkbook(members: readonly ZipMember[]): Promise<Workbook> {
  const named = (name: string): ZipMember | undefined =>
    members.find((member) => member.name.toLowerCase() === name.toLowerCase());
  const read = (name: string, listener: Listener): Promise<void> => drain(parse(named(name), listener));
  const book: Workbook = { sheets: [], strings: [], styles: [], epoch: 25_569 };
  const targets = new Map<string, string>();
  await read("xl/_rels/workbook.xml.rels", {
    open: (_, { Id = "", Target = "" }) => targets.set(Id, posix.resolve("/xl", Target).slice(1)),
  });
  await read("xl/workbook.xml", {
    open(tag, attributes) {
      if (tag === "workbookPr" && /^(?:1|true)$/.test(attributes.date1904 ?? "")) book.epoch -= 1462;
      if (tag !== "sheet" || /hidden/i.test(attributes.state ?? "")) return;
      const member = named(
        targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "") ?? "",
      );
      if (!member) throw new Error(`the sheet ${quoted(attributes.name ?? "")} is missing`);
      book.sheets.push({ name: attributes.name ?? "", member });
    },
  });
  let [string, isPhonetic] = ["", false];
  await read("xl/sharedStrings.xml", {
    open: (tag) => (isPhonetic ||= tag === "rPh"),
    close(tag, text) {
      if (tag === "t" && !isPhonetic) string += text;
      if (tag !== "si") return;
      book.strings.push(string);
      [string, isPhonetic] = ["", false];
    },
  });
  const codes = new Map<string, string>();
  let inCellStyles = false;
  await read("xl/styles.xml", {
    open(tag, { numFmtId = "", formatCode = "" }) {
      if (tag === "numFmt") codes.set(numFmtId, formatCode.replace(/"[^"]*"|\\.|\[[^\]]*\]|General/gi, ""));
      inCellStyles ||= tag === "cellXfs";
      if (tag !== "xf" || !inCellStyles) return;
      const code = codes.get(numFmtId);
      const isDate = code === undefined ? DATE_FORMAT_IDS.test(numFmtId) : /[ymdhs]/i.test(code);
      book.styles.push(
        isDate
          ? (code === undefined ? CLOCK_FORMAT_IDS.test(numFmtId) : /h/i.test(code))
            ? "clock"
            : "date"
          : undefined,
      );
    },
    close: (tag) => (inCellStyles &&= tag !== "cellXfs"),
  });
  return book;
}

function cellText(
  value: string,
  { t: type = "n", s: style = "0" }: Attributes,
  { strings, styles, epoch }: Workbook,
): string {
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "s" && value !== "" && strings[Number(value)] === undefined) throw new Error("a cell's text is missing");
  if (type === "s" && value !== "") return strings[Number(value)]!;
  const number = Number(value);
  if (type !== "n" || value === "" || !Number.isFinite(number)) return value;
  const shown = styles[Number(style)];
  if (!shown || Math.abs(number) > 2_900_000)
    return String(Number.isInteger(number) ? number : Number(number.toPrecision(15)));
  const iso = new Date(Math.round((number - epoch) * 86_400) * 1000).toISOString().replace("T", " ");
  if (number >= 0 && number < 1) return iso.slice(11, 19);
  return iso.slice(0, shown === "date" && Number.isInteger(number) ? 10 : 19);
}

async function* sheetAsCsv(member: ZipMember, book: Workbook): Chunks {
  let [csv, value, row, width] = ["", "", 0, 0];
  let cells: string[] = [];
  let cell: Attributes = {};
  const listener: Listener = {
    open(tag, attributes) {
      if (tag === "c") [cell, value] = [attributes, ""];
      if (tag !== "row") return;
      const number = Number(attributes.r ?? row + 1);
      if (!(number > row && number <= MOST_ROWS)) throw new Error("its rows are out of order");
      csv += "\n".repeat(number - row - 1);
      [row, cells] = [number, []];
    },
    close(tag, text) {
      if (tag === "v" || tag === "t") value += text;
      else if (tag === "c" && value !== "") {
        const letters = /^[A-Z]*/.exec(cell.r ?? "")![0];
        const column = letters
          ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : cells.length;
        if (column >= MOST_COLUMNS) throw new Error("a cell lies beyond the last column");
        while (cells.length < column) cells.push("");
        cells[column] = cellText(value, cell, book).replace(/\r?\n|_x000D_/g, " ");
      } else if (tag === "c" && !cell.r) cells.push("");
      else if (tag === "row") {
        // A sheet leaves out the empty cells at the end of a row, which in CSV would look like a line that is cut off.
        width = Math.max(width, cells.length);
        csv += cells.length === 0 ? "\n" : csvLine([...cells, ...new Array<string>(width - cells.length).fill("")]);
      }
    },
  };
  for await (const _ of parse(member, listener)) {
    yield Buffer.from(csv);
    csv = "";
  }
}

/** The first sheet that holds the table. If none does, the first that is not empty, so that the reader can say why. */
export async function* wantedSheet(
  members: readonly ZipMember[],
  { name: file, interest, mostBytes }: Container,
): AsyncIterable<Member> {
  const tooLarge = members.find(
    ({ name, bytes }) =>
      bytes > (name.includes("worksheets/") ? mostBytes : Math.min(mostBytes, LIMITS.wholeFileBytes)),
  );
  if (tooLarge)
    throw new InputError(
      `its part ${tooLarge.name} expands to ${inMegabytes(tooLarge.bytes)}, which is over the limit. Save the sheet as CSV.`,
      { file },
    );
  const book = await readWorkbook(members);
  const [filled, holding]: [Workbook["sheets"], Workbook["sheets"]] = [[], []];
  for (const sheet of book.sheets) {
    const { head, close } = await peek(sheetAsCsv(sheet.member, book));
    await close();
    if (head.toString("latin1").trim() !== "") filled.push(sheet);
    if (interest?.holds(head)) holding.push(sheet);
  }
  const chosen = holding[0] ?? filled[0] ?? book.sheets[0];
  if (!chosen) throw new Error("it has no sheet");
  const others = holding.slice(1).map(({ name }) => quoted(name));
  const warning =
    others.length > 0
      ? `only this sheet was read, although ${sampled(others)} could hold the table too. Save those as files of their own to have them read.`
      : undefined;
  yield { name: book.sheets.length > 1 ? chosen.name : "", chunks: sheetAsCsv(chosen.member, book), warning };
}
