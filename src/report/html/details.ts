// What the page's script gets for each region, to draw when it is chosen.

/** Amounts as whole numbers, in the last decimal that is shown. Null for a month without readings. */
export type Curve = (number | null)[];

export interface RegionDetails {
  code: string;
  name: string;
  /** More words to find it by, such as the full name of its state. */
  alias?: string | undefined;
  rank: number | null;
  summary: string;
  /** Packed: the twelve means, then twelve months for each of `Details.years`. */
  months: string;
  /** Absent where it has no station of its own. */
  stations?: StationDetails | undefined;
}

export interface StationDetails {
  count: number;
  /** An SVG path with a dot for each station. */
  dots: string;
  /** Those with the most readings. */
  listed: [name: string, readings: number][];
}

export interface Details {
  decimals: number;
  years: number[];
  regions: RegionDetails[];
}

const RADIX = 36;

/**
 * One digit for the width, then each amount in that many digits of base 36, or dashes for none. Thirty years of every
 * county are a million amounts, and take half the space of JSON this way.
 */
export function pack(amounts: Curve): string {
  const digits = amounts.map((amount) => amount?.toString(RADIX) ?? "");
  const width = digits.reduce((widest, { length }) => Math.max(widest, length), 1);
  return width.toString(RADIX) + digits.map((text) => text.padStart(width, text ? "0" : "-")).join("");
}

export function unpack(packed: string): Curve {
  const width = Number.parseInt(packed[0]!, RADIX);
  return Array.from({ length: (packed.length - 1) / width }, (_, i) => {
    const text = packed.slice(1 + i * width, 1 + (i + 1) * width);
    return text.endsWith("-") ? null : Number.parseInt(text, RADIX);
  });
}
