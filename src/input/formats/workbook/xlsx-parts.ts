// The parts of an .xlsx file that its sheets refer to: their list, the shared strings and the styles.
import { posix } from "node:path";
import { quoted } from "../../../wording.js";
import type { ZipEntry } from "../../archives/container.js";
import { builtInFormat, numberReader } from "./numbers.js";
import type { SheetCell } from "./sheet.js";
import { readXml } from "./xml.js";

export interface Workbook {
  /** The visible ones. */
  sheets: { name: string; part: ZipEntry }[];
  strings: string[];
  /** How to read a number, by the cell's style. */
  styles: ((value: number) => SheetCell)[];
  /** Set where the writer asks for its formulas to be calculated on opening. */
  isStale: boolean;
}

/** A control character is written as _x000B_, and the underscore of text that looks like that as _x005F_. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the text of a cell or a shared string, without its phonetic reading. */
export class TextGatherer {
  private gathered = "";
  private isInText = false;
  private isPhonetic = false;

  readonly open = (tag: string): void => {
    this.isPhonetic ||= tag === "rPh";
    this.isInText = tag === "v" || (tag === "t" && !this.isPhonetic);
  };

  readonly text = (text: string): void => {
    if (this.isInText) this.gathered += text;
  };

  close(tag: string): void {
    this.isInText = false;
    if (tag === "rPh") this.isPhonetic = false;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = "";
    return gathered;
  }
}

async function readStrings(part: ZipEntry | undefined): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = new TextGatherer();
  await readXml(part, {
    open: gatherer.open,
    text: gatherer.text,
    close: (tag) => (tag === "si" ? strings.push(unescaped(gatherer.take())) : gatherer.close(tag)),
  });
  return strings;
}

async function readFormats(part: ZipEntry | undefined): Promise<string[]> {
  const [formats, custom] = [[] as string[], new Map<string, string>()];
  let section = "";
  await readXml(part, {
    open(tag, { numFmtId = "0", formatCode = "" }) {
      if (tag === "numFmts" || tag === "cellXfs") section = tag;
      if (tag === "numFmt" && section === "numFmts") custom.set(numFmtId, formatCode);
      if (tag === "xf" && section === "cellXfs") formats.push(custom.get(numFmtId) ?? builtInFormat(Number(numFmtId)));
    },
    close(tag) {
      if (tag === section) section = "";
    },
  });
  return formats;
}

/** Parts may have any name. The relationships lead to them, and the usual names serve where those are left out. */
export async function readWorkbook(entries: readonly ZipEntry[]): Promise<Workbook> {
  const byPath = new Map(entries.map((entry) => [posix.resolve("/", entry.name.toLowerCase()), entry]));

  /** The parts that one refers to, both by id and by the last word of their type. */
  async function linksOf(path: string): Promise<Map<string, string>> {
    const [links, folder] = [new Map<string, string>(), posix.dirname(path)];
    await readXml(byPath.get(posix.join(folder, "_rels", `${posix.basename(path)}.rels`)), {
      open(_, { Id = "", Type = "", Target }) {
        if (!Target) return;
        const target = posix.resolve(folder, Target.replaceAll("\\", "/").toLowerCase());
        links.set(Id, target).set(`/${posix.basename(Type)}`, target);
      },
    });
    return links;
  }

  const main = (await linksOf("/")).get("/officeDocument") ?? "/xl/workbook.xml";
  const links = await linksOf(main);
  const partOf = (type: string): ZipEntry | undefined =>
    byPath.get(links.get(`/${type}`) ?? `/xl/${type.toLowerCase()}.xml`);
  const sheets: Workbook["sheets"] = [];
  let [is1904, isStale] = [false, false];
  await readXml(byPath.get(main), {
    open(tag, { name = "", state = "", date1904 = "", fullCalcOnLoad = "", ...rest }) {
      is1904 ||= /^(?:1|true)$/.test(date1904);
      isStale ||= /^(?:1|true)$/.test(fullCalcOnLoad);
      if (tag !== "sheet" || /hidden/i.test(state)) return;
      const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
      const part = byPath.get(links.get(id ?? "") ?? "");
      if (!part) throw new Error(`the sheet ${quoted(name)} is missing`);
      sheets.push({ name: unescaped(name), part });
    },
  });
  const styles = (await readFormats(partOf("styles"))).map((format) => numberReader(format, is1904));
  return { sheets, strings: await readStrings(partOf("sharedStrings")), styles, isStale };
}
