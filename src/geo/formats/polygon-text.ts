import type { Feature } from "geojson";
import { InputError } from "../../errors.js";
import { parseMeasure } from "../../input/cells/numbers.js";
import { quoted } from "../../wording.js";
import { checkedRing, FORMATS, NoShapes } from "./features.js";

/** Blocks of: an id, a count of polygons, and for each polygon a count of points and a `lon lat` line for each point. */
export function parsePolygonText(text: string, file: string): Feature[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  let line = 0;
  let hasCount = false;
  const fail = (problem: string): InputError => new (hasCount ? InputError : NoShapes)(problem, { file, line });
  const next = (what: string): string => {
    while (lines[line]?.trim() === "") line++;
    if (line >= lines.length) throw fail(`the file ends where ${what} should follow. Check that it is complete.`);
    return lines[line++]!.trim();
  };
  const many = <Item>(what: string, read: () => Item): Item[] => {
    const count = next(what);
    if (!/^\d{1,8}$/.test(count)) throw fail(`${quoted(count)} should be ${what}. ${FORMATS}`);
    hasCount = true;
    const items: Item[] = [];
    while (items.length < Number(count)) items.push(read());
    return items;
  };
  const point = (): number[] => {
    const written = next("a point");
    const numbers = written.split(/,?\s+/).map(parseMeasure);
    if (numbers.length === 2 && !numbers.includes(undefined)) return numbers as number[];
    throw fail(`${quoted(written)} should be a longitude and a latitude. Check the count of points above it.`);
  };

  const polygon = (): number[][][] => {
    const ring = many("a count of points", point);
    checkedRing(ring, fail);
    return [ring];
  };

  const features: Feature[] = [];
  while (line < lines.length) {
    const id = next("an id");
    const coordinates = many("a count of polygons", polygon);
    features.push({ type: "Feature", id, properties: {}, geometry: { type: "MultiPolygon", coordinates } });
  }
  return features;
}
