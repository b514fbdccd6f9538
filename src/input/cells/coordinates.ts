// The ways in which a coordinate, or a pair of them, is written in a cell.
import { type DecimalMark, parseMeasure, parseQuantity } from "./numbers.js";

export interface Coordinate {
  value: number;
  /** Set where a hemisphere shows it. */
  axis?: "lat" | "lon" | undefined;
}

/** Other spellings of the signs and hemispheres. Some must go before NFKC, which would turn them into other things. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/[\u00ba\u02da\u5ea6]|\s*deg(?:rees?|\.)?/gi, "\u00b0"],
  [/[\u2033\u201d\u79d2]|['\u2032\u2019\u00b4]{2}/g, '"'],
  [/[\u2032\u2019\u00b4\u5206]/g, "'"],
  [/[\u2212\u2013]/g, "-"],
  [/(\d)d\s*(\d+)m\s*([\d.]+)s/g, "$1\u00b0$2'$3\""],
  [/north|\u5317[\u7def\u7eac]/gi, "N"],
  [/south|\u5357[\u7def\u7eac]/gi, "S"],
  [/east|[\u6771\u4e1c][\u7d4c\u7d93\u7ecf]/gi, "E"],
  [/west|\u897f[\u7d4c\u7d93\u7ecf]/gi, "W"],
];

function respelled(text: string): string {
  return SPELLINGS.reduce((plain, [from, to]) => plain.replace(from, to), text)
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .trim();
}

/** Longer text is no coordinate, and is spared the patterns. */
const MOST_CHARACTERS = 40;
const SIXTIETHS = String.raw`(\d\d?(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])? ?([+-])?(\d{1,3}(?:[.,]\d+)?)(?:(?: ?[\u00b0d:] ?|[ -])${SIXTIETHS}` +
    String.raw`(?:(?: ?[':] ?|[ -])${SIXTIETHS} ?"?| ?')?| ?\u00b0)? ?([NSEW])?$`,
  "i",
);

function parseAngle(text: string): Coordinate | undefined {
  const [, before, sign, degrees, minutes, seconds, after] = ANGLE.exec(text) ?? [];
  if (degrees === undefined || (before && after)) return undefined;
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined).map((part) => parseMeasure(part)!);
  if (!parts.slice(0, -1).every(Number.isInteger) || parts.slice(1).some((part) => part > 60)) return undefined;
  const hemisphere = (before ?? after)?.toUpperCase();
  // Without a hemisphere or a degree sign, 12-05 or 12:30 is more likely a date or a time.
  if (!hemisphere && parts.length === 2 && !/[\u00b0']|[.,]/.test(text)) return undefined;
  const size = parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
  return {
    value: sign === "-" || hemisphere === "S" || hemisphere === "W" ? -size : size,
    axis: hemisphere ? ("NS".includes(hemisphere) ? "lat" : "lon") : undefined,
  };
}

function parseGrouped(text: string, mark: DecimalMark): Coordinate | undefined {
  const value = /^[+-]?\d[\d., ]*$/.test(text) ? parseQuantity(text, mark)?.value : undefined;
  return value === undefined ? undefined : { value };
}

/**
 * Decimal degrees, or degrees with minutes and seconds, with a sign or a hemisphere. Give `projectedMark` for metres or
 * feet, which may be grouped in thousands.
 */
export function parseCoordinate(written: string, projectedMark?: DecimalMark): Coordinate | undefined {
  const value = projectedMark ? undefined : parseMeasure(written);
  if (value !== undefined) return { value };
  if (written.length > MOST_CHARACTERS) return undefined;
  const text = respelled(written);
  const grouped = parseGrouped(text, projectedMark ?? ".");
  if (projectedMark && grouped) return grouped;
  const plain = parseMeasure(text);
  return plain === undefined ? (parseAngle(text) ?? grouped) : { value: plain };
}

/** Two coordinates in one cell, as they stand there. */
export interface Pair {
  first: number;
  second: number;
  /** By the form of the cell. */
  isLonFirst: boolean;
  /** Whether the form states the order, as WKT and hemispheres do. Otherwise that order is only the usual one. */
  isStated: boolean;
  /** The code of the coordinate system that EWKT names. */
  srid?: number | undefined;
}

const NUMBER = String.raw`([+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?)`;
const GEOMETRY = new RegExp(
  String.raw`^(?:(?:SRID=(\d+);\s*)?POINT\s*(?:Z|M|ZM)?\s*\(|\{.*["']coordinates["']\s*:\s*[[(])\s*${NUMBER}[\s,]+${NUMBER}`,
  "i",
);
/** Some portals put an address before the brackets. */
const ROUND = new RegExp(String.raw`(?:^|\()\s*${NUMBER}\u00b0?\s*[,;]\s*${NUMBER}\u00b0?\s*\)?$`, "i");
/** A height may follow. */
const SQUARE = new RegExp(String.raw`^\[\s*${NUMBER}[\s,]+${NUMBER}(?:[\s,]+${NUMBER})?\s*\]$`, "i");
/** Where a pair may be cut in two, from the likeliest place on. */
const CUTS = [/[;/]/, /, /, /,/, /(?<=[NSEW]) ?(?=[+-]?\d)/i, / (?=[NSEW])/i, /(?<=\.\d+\u00b0?|["']) /];

function parseOtherPair(written: string): Pair | undefined {
  if (written.length > 2 * MOST_CHARACTERS) return undefined;
  const text = respelled(written);
  const inner = text.replace(/^[([](.*)[)\]]$/, "$1");
  for (const cut of CUTS) {
    const halves = inner.split(cut);
    const [a, b] = halves.length === 2 ? halves.map((half) => parseCoordinate(half)) : [];
    if (!a || !b || (a.axis && a.axis === b.axis)) continue;
    const isStated = (a.axis ?? b.axis) !== undefined;
    const isLonFirst = isStated ? a.axis === "lon" || b.axis === "lat" : text.startsWith("[");
    return { first: a.value, second: b.value, isLonFirst, isStated };
  }
  return undefined;
}

export function parsePair(text: string): Pair | undefined {
  const [, srid, x, y] = GEOMETRY.exec(text) ?? [];
  if (x)
    return { first: Number(x), second: Number(y), isLonFirst: true, isStated: true, srid: Number(srid) || undefined };
  const isLonFirst = text.startsWith("[");
  const [, a, b] = (isLonFirst && SQUARE.exec(text)) || ROUND.exec(text) || [];
  return a ? { first: Number(a), second: Number(b), isLonFirst, isStated: false } : parseOtherPair(text);
}

/** Weather models count longitude from 0 to 360. */
export function canBeDegrees(lat: number, lon: number): boolean {
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= 360;
}
