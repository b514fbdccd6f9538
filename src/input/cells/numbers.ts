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

export type DecimalMark = "." | ",";

export interface Quantity {
  value: number;
  /** The decimal mark that the text shows. "open" is for 1,250 and 1.250, which read both ways. */
  mark: DecimalMark | "open" | undefined;
}

const MULTIPLIERS: Readonly<Record<string, string>> = { K: "e3", k: "e3", M: "e6", B: "e9" };
const OPEN = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}(?:,\d\d\d?)*,\d{3}(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
};

/** Any number from a table, such as 1,234.5 or $2.5K. `assumed` decides where the text leaves the mark open. */
export function parseQuantity(written: string, assumed: DecimalMark): Quantity | undefined {
  const bare = written
    .replace("\u2212", "-")
    .replace(/(?<=^[+-]?)[$\u20ac\u00a3] ?| ?[$\u20ac\u00a3]$/, "")
    .replace(/(?<=\d)[ \u00a0\u202f'](?=\d{3}(?!\d))/g, "");
  const exponent = MULTIPLIERS[bare.at(-1) ?? ""] ?? "";
  const text = exponent ? bare.slice(0, -1).trimEnd() : bare;
  const isOpen = OPEN.test(text);
  const grouping = isOpen ? assumed : ([".", ","] as const).find((mark) => GROUPED[mark].test(text));
  const mark = grouping ?? (/[.,]/.exec(text)?.[0] as DecimalMark | undefined);
  const digits = grouping ? text.replaceAll(grouping === "." ? "," : ".", "") : text;
  const value = plain(digits.replace(",", ".") + exponent);
  // Beyond this a sum could overflow.
  return value === undefined || Math.abs(value) >= 1e290 ? undefined : { value, mark: isOpen ? "open" : mark };
}

/** NOAA's mark for rain too slight to measure. */
export function isTrace(text: string): boolean {
  return /^(?:T|[Tt]race|TRACE)$/.test(text);
}
