// The .dbf of a shapefile: one record of properties for each shape.
import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../../errors.js";
import { quoted } from "../../wording.js";

export interface Dbf {
  /** Undefined for a record that is marked as deleted. */
  records: (Record<string, unknown> | undefined)[];
  warning?: string | undefined;
}

interface Field {
  name: Buffer;
  type: string;
  start: number;
  end: number;
}

const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const LANGUAGE_BYTE = 29;

/** The language bytes that stand for each code page. */
const LANGUAGES: Readonly<Record<string, number[]>> = {
  437: [1, 9, 11, 13, 15, 17, 21, 24, 25, 27],
  737: [106],
  850: [2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55],
  852: [31, 34, 35, 64, 100, 135],
  857: [107, 136],
  860: [36],
  861: [103],
  863: [28, 108],
  865: [8, 23, 102],
  866: [38, 101],
  874: [80, 124],
  932: [19, 123],
  936: [77, 122],
  949: [78, 121],
  950: [79, 120],
  1250: [200],
  1251: [201],
  1252: [3, 87, 88, 89],
  1253: [203],
  1254: [202],
  1255: [125],
  1256: [126],
  1257: [204],
};

/** ArcGIS writes "ANSI 1251", "OEM 866", "88591" for ISO 8859-1, and "65001" for UTF-8. */
function pageNamed(cpg: string): string {
  const page = cpg.toLowerCase().replace(/^(?:ansi|oem|windows|cp)[ -]?(?=\d)/, "");
  return /^(?:utf-?8|65001)$/.test(page) ? "utf8" : page.replace(/^8859/, "iso8859");
}

interface Decoder {
  decode(bytes: Buffer): string;
  warning?: string | undefined;
}

/** `texts` are the names and cells that are not plain ASCII. */
async function decoderFor(texts: Buffer[], cpg: string, language: number): Promise<Decoder> {
  const stated = pageNamed(cpg);
  // Programs leave these two pages, and any language byte, on text that is UTF-8. A cell may be cut inside a letter.
  const mayBeUtf8 = /^(?:|utf8|1252|(?:iso-?8859-?|latin-?)1)$/.test(stated);
  const isMostlyUtf8 = texts.filter((text) => isUtf8(text)).length * 2 >= texts.length;
  if (texts.length === 0 || (mayBeUtf8 && isMostlyUtf8)) return { decode: (bytes) => bytes.toString() };

  const { default: iconv } = await import("iconv-lite");
  const ofLanguage = Object.keys(LANGUAGES).find((page) => LANGUAGES[page]!.includes(language));
  const page = [stated, ofLanguage].find((page) => page && page !== "utf8" && iconv.encodingExists(page));
  const cause = cpg ? `its .cpg says ${quoted(cpg)}, which does not fit its text` : "it does not state its code page";
  return {
    decode: (bytes) => iconv.decode(bytes, page ?? "1252"),
    warning: page
      ? undefined
      : `${cause}, so Windows-1252 was assumed. If names look garbled, put the right code page in a .cpg beside it.`,
  };
}

/** As in a text file, UTF-8 stays what it is. A cell may be cut inside a letter. */
async function namedDecoder(texts: Buffer[], label: string, file: string): Promise<Decoder> {
  const { isValidIn, notApplied, notValidIn } = await import("../text/named-encoding.js");
  const { TextDecoder } = await import("@exodus/bytes/encoding.js");
  const named = new TextDecoder(label).encoding;
  const isOwn =
    texts.length > 0 && texts.some((text) => isUtf8(text)) && texts.every((text) => isValidIn("utf-8", text, true));
  const encoding = isOwn || named.startsWith("utf-16") ? "utf-8" : named;
  const wrong = texts.find((text) => !isValidIn(encoding, text, true));
  if (wrong) {
    const shown = quoted(new TextDecoder(encoding).decode(wrong).trim());
    throw new InputError(`the text ${shown} in its .dbf ${notValidIn(encoding)}`, { file });
  }
  return {
    decode: (bytes) => new TextDecoder(encoding).decode(bytes, { stream: true }),
    warning: encoding === named ? undefined : notApplied(encoding),
  };
}

function fieldsOf(dbf: Buffer): Field[] {
  const fields: Field[] = [];
  const headerEnd = Math.min(dbf.length, dbf.readUInt16LE(8));
  for (let at = FIELD_BYTES, start = 1; at + FIELD_BYTES <= headerEnd && dbf[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const end = start + dbf[at + 16]!;
    fields.push({ name: beforeNul(dbf.subarray(at, at + 11)), type: String.fromCharCode(dbf[at + 11]!), start, end });
    start = end;
  }
  return fields;
}

/** How many cells its header announces. */
export function cellsIn(dbf: Buffer): number {
  return dbf.length < FIELD_BYTES ? 0 : dbf.readUInt32LE(4) * fieldsOf(dbf).length;
}

function beforeNul(bytes: Buffer): Buffer {
  const nul = bytes.indexOf(0);
  return nul < 0 ? bytes : bytes.subarray(0, nul);
}

function cellValue(type: string, text: string): unknown {
  if (text === "") return null;
  if (type === "L") return /^[ytnf]$/i.test(text) ? /[yt]/i.test(text) : null;
  if (type === "D") return /^0+$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type !== "N" && type !== "F") return text;
  // An id of 16 digits or more would be rounded. A missing number is written as asterisks.
  if (/^\d{16,}$/.test(text)) return text;
  return Number.isNaN(Number(text)) ? null : Number(text);
}

/** Throws if the file is cut off or damaged. `encoding` is the user's, and overrules what the file states. */
export async function readDbf(dbf: Buffer, cpg: string, encoding: string | undefined, file: string): Promise<Dbf> {
  const [count, first, size] = [dbf.readUInt32LE(4), dbf.readUInt16LE(8), dbf.readUInt16LE(10)];
  const fields = fieldsOf(dbf);
  if (first + count * size > dbf.length || (fields.at(-1)?.end ?? 1) > size) throw new RangeError("cut off");
  const rows = Array.from({ length: count }, (_, i) => dbf.subarray(first + i * size, first + (i + 1) * size));
  const cell = (row: Buffer, { start, end }: Field): Buffer => beforeNul(row.subarray(start, end));

  const texts = rows.filter((row) => !isAscii(row)).flatMap((row) => fields.map((field) => cell(row, field)));
  const beyondAscii = [...fields.map(({ name }) => name), ...texts].filter((text) => !isAscii(text));
  const { decode, warning }: Decoder = encoding
    ? await namedDecoder(beyondAscii, encoding, file)
    : await decoderFor(beyondAscii, cpg, dbf[LANGUAGE_BYTE]!);

  const names = fields.map(({ name }) => decode(name).trim());
  const recordOf = (row: Buffer): Record<string, unknown> =>
    Object.fromEntries(fields.map((field, i) => [names[i], cellValue(field.type, decode(cell(row, field)).trim())]));
  return { records: rows.map((row) => (row[0] === DELETED ? undefined : recordOf(row))), warning };
}
