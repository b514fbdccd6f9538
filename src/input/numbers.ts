const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

function plain(text: string): number | undefined {
  // Number() alone would take "" for 0, and accept "0x10" and "Infinity".
  const value = PLAIN.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A coordinate, an elevation or a rainfall: too small to be grouped in thousands, so a comma is a decimal mark. */
export function parseMeasure(text: string): number | undefined {
  return plain(text) ?? plain(text.replace(",", ".").replace("\u2212", "-"));
}

/**
 * Any number from a table. "1,234" is a thousand and more between commas, a little over one between semicolons, and
 * otherwise not guessed at.
 */
export function parseQuantity(written: string, delimiter: string): number | undefined {
  const value = plain(written);
  if (value !== undefined) return value;
  const text = written.replace("\u2212", "-").replace(/(?<=\d)[ \u00a0\u202f'](?=\d{3}(?!\d))/g, "");
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text) && delimiter !== ";") {
    return delimiter === "," ? plain(text.replace(",", "")) : undefined;
  }
  if (/^[+-]?[1-9]\d{0,2}(?:(?:,\d{3}){2,}|(?:,\d{3})+\.\d*)$/.test(text)) return plain(text.replaceAll(",", ""));
  if (/^[+-]?[1-9]\d{0,2}(?:(?:\.\d{3}){2,}|(?:\.\d{3})+,\d*)$/.test(text))
    return parseMeasure(text.replaceAll(".", ""));
  return parseMeasure(text);
}
