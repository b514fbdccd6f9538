import { parse } from "lossless-json";

/** JSON.parse would round an integer with so many digits. */
const LONG_INTEGER = /[:,[]\s*-?\d{16}/;
/** Python writes these for numbers that JSON lacks. Strings are matched too, to be left as they are. */
const NOT_NUMBERS = /("(?:[^"\\]|\\.)*")|-?\b(?:NaN|Infinity)\b/g;

function parseNumber(text: string): number | bigint {
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}

function parseExactly(text: string): unknown {
  if (!LONG_INTEGER.test(text)) return JSON.parse(text);
  return parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue });
}

/** Long integers become bigints. Returns undefined for text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return parseExactly(text);
  } catch {
    // A GeoJSON text sequence starts each record with a separator.
    const mended = text
      .replace("\x1e", "")
      .replace(NOT_NUMBERS, (word, string) => string ?? (word === "NaN" ? "null" : `"${word}"`));
    return mended === text ? undefined : parseJson(mended);
  }
}
