import { isUtf8 } from "node:buffer";
import { unreadFormat } from "../files/binary-formats.js";
import type { Chunks, Peeked } from "../files/chunks.js";

export const LF = 0x0a;
export const CR = 0x0d;

/** UTF-16 by its byte-order mark or, without one, by the zero in every other byte of Latin text. */
export function utf16Label(head: Buffer): string | undefined {
  const zeros = (...offsets: number[]): boolean => offsets.every((at) => head[at] === 0 && head[at ^ 1] !== 0);
  if ((head[0] === 0xff && head[1] === 0xfe) || zeros(1, 3, 5, 7)) return "utf-16le";
  if ((head[0] === 0xfe && head[1] === 0xff) || zeros(0, 2, 4, 6)) return "utf-16be";
  return undefined;
}

/** True of old Mac files, where more lines end in CR than in LF (which may still occur inside quoted text). */
function hasBareReturns(head: Buffer): boolean {
  const sample = head.subarray(0, 8192);
  if (!sample.includes(CR)) return !sample.includes(LF) && head.includes(CR) && !head.includes(LF);
  const text = sample.toString("latin1");
  return (text.match(/\r(?!\r?\n|\r?$)/g)?.length ?? 0) > (text.match(/\n/g)?.length ?? 0);
}

/** R's write.table puts a space between its fields, and quotes around the names. */
function hasSpacedFields(head: Buffer): boolean {
  return head[0] === 34 && /^"[^"\n]*"(?: "[^"\n]*")+\r?\n/.test(head.toString("latin1", 0, 4096));
}

/** False for a binary file, to which no encoding applies. */
export function mayBeText(head: Buffer, encoding: string): boolean {
  const isWide = utf16Label(head) !== undefined || /utf-16|unicode|ucs-2/i.test(encoding);
  return !unreadFormat(head) && (isWide || !head.includes(0));
}

export function needsTranscoding(head: Buffer): boolean {
  return (utf16Label(head) !== undefined || hasBareReturns(head) || hasSpacedFields(head)) && !unreadFormat(head);
}

/** Turns UTF-16 into UTF-8, every line end into LF, and the spaces between R's fields into tabs. */
export async function* transcode({ head, chunks }: Peeked): Chunks {
  const label = utf16Label(head);
  const decoder = label === undefined ? undefined : new TextDecoder(label);
  let afterReturn = false;
  let inQuotes = false;
  const withTabs = (mark: string): string => {
    if (mark === '"') inQuotes = !inQuotes;
    return mark === " " && !inQuotes ? "\t" : mark;
  };
  // R leaves a date and its time without quotes, so the space before a clock stays.
  const spaces = hasSpacedFields(head) ? /"| (?!\d\d:\d\d)|(?<!-\d\d) /g : undefined;
  for await (const chunk of chunks) {
    // Latin-1 maps bytes to characters one to one, so it carries any 8-bit encoding through unchanged.
    const text = decoder ? decoder.decode(chunk, { stream: true }) : chunk.toString("latin1");
    const fresh = afterReturn && text.startsWith("\n") ? text.slice(1) : text;
    if (text !== "") afterReturn = text.endsWith("\r");
    const lines = fresh.replace(/\r\n?/g, "\n");
    yield Buffer.from(spaces ? lines.replace(spaces, withTabs) : lines, decoder ? "utf8" : "latin1");
  }
}

/** In UTF-8 with a stray byte, most letters beyond ASCII are still valid. In Windows-1252 read as UTF-8, hardly any are. */
function isMostlyUtf8(text: string): boolean {
  const beyondAscii = text.replace(/[\0-~]/g, "");
  return beyondAscii.replaceAll("\ufffd", "").length * 2 > beyondAscii.length;
}

/** Decodes UTF-8 or, failing that, Windows-1252, and drops a byte-order mark. */
export function decodeText(whole: Buffer, start = 0, end = whole.length): string {
  let text = whole.toString("utf8", start, end);
  const bytes = text.includes("\ufffd") && whole.subarray(start, end);
  // `stream` avoids a shortcut in some Node releases that reads Windows-1252 as Latin-1 and loses curly quotes.
  if (bytes && !isUtf8(bytes) && !isMostlyUtf8(text))
    text = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** Decodes a whole file, which may also be UTF-16. */
export function decodeFile(bytes: Buffer): string {
  const label = utf16Label(bytes);
  return label ? new TextDecoder(label).decode(bytes) : decodeText(bytes);
}
