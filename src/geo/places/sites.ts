// Makes regions of points, such as towns: each has a key of its own, a position and perhaps an elevation.

import { InputError } from "../../errors.js";
import { findColumn } from "../../input/table/columns.js";
import { columnKey } from "../../input/text/fields.js";
import type { Position } from "../../stations/station.js";
import { signedLon } from "../../stations/station.js";
import { counted, quoted, sampled } from "../../wording.js";
import { positionOf } from "../atlas.js";
import type { Region } from "../region.js";
import { elevationsOf } from "./elevations.js";
import { LARGER_AREA, nameProperties, textOf, withState } from "./names.js";
import { errorAt, type Point, type PointFile } from "./points.js";

const IDENTIFIER = /^(?:GEO|SITE|STATION|PLACE|POINT|TOWN|CITY|LOCATION|FEATURE|GEONAME)?(?:ID|CODE|KEY)$|^FIPS$/;

/** One way to give each point its key. */
interface Keying {
  /** As a message names it. */
  source: string;
  keyOf(point: Point, index: number): string | undefined;
}

function byProperty(property: string): Keying {
  return { source: quoted(property), keyOf: ({ properties }) => textOf(properties[property]) };
}

/** Adds the state to the names that occur more than once. */
function byNameAndState({ source, keyOf }: Keying, points: readonly Point[]): Keying {
  const [seen, repeated] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const name of points.map(keyOf)) (seen.has(name) ? repeated : seen).add(name);
  return {
    source: `${source}, with the state where a name is repeated`,
    keyOf(point, index) {
      const name = keyOf(point, index);
      return name !== undefined && repeated.has(name) ? withState(name, point.properties) : name;
    },
  };
}

/** The ways to try, the best first. */
function keyings({ file, points }: PointFile, properties: readonly string[], wanted: string | undefined): Keying[] {
  if (wanted !== undefined) {
    const property = properties[findColumn(properties, wanted) ?? -1];
    if (property !== undefined) return [byProperty(property)];
    const remedy = `Choose one with --region-property; they have: ${sampled(properties, 12)}.`;
    throw new InputError(`its points have no ${quoted(wanted)}. ${remedy}`, { file });
  }
  const ids = properties.filter((property) => IDENTIFIER.test(columnKey(property)));
  const hasWords = (property: string): boolean =>
    points.some((point) => /\p{L}/u.test(textOf(point.properties[property]) ?? ""));
  const own = properties.filter((one) => !ids.includes(one) && !LARGER_AREA.test(columnKey(one)));
  const name = nameProperties(own)[0] ?? own.find(hasWords) ?? ids[0] ?? properties.find(hasWords);
  if (name === undefined) return [{ source: "their place in the file", keyOf: (_, index) => String(index + 1) }];
  return [byProperty(name), ...ids.map(byProperty), byNameAndState(byProperty(name), points)];
}

/** Why these keys will not do, if a point lacks one or two points share one. */
function faultOf({ source, keyOf }: Keying, read: PointFile): InputError | undefined {
  const seen = new Map<string, Point>();
  for (const [index, point] of read.points.entries()) {
    const key = keyOf(point, index);
    if (key === undefined)
      return errorAt(read, point, `the point has no ${source}. Give it one, or choose another --region-property.`);
    const earlier = seen.get(key);
    if (earlier) {
      const remedy = "Rename one, or choose a column that tells them apart with --region-property.";
      return errorAt(read, point, `${quoted(key)} is also the ${source} of ${read.unit} ${earlier.at}. ${remedy}`);
    }
    seen.set(key, point);
  }
  return undefined;
}

function checkedPosition(point: Point, read: PointFile): Position {
  const { lat, lon, written } = point;
  const position = positionOf({ lat, lon: signedLon(lon) });
  if (position) return position;
  if (!/[^\s,]/.test(written)) throw errorAt(read, point, "the point has no position. Give it one, or remove it.");
  const remedy = positionOf({ lat: lon, lon: lat })
    ? "Latitude and longitude look swapped."
    : "Give its latitude and longitude in degrees (WGS 84), or remove it.";
  throw errorAt(read, point, `${quoted(written)} is no usable position. ${remedy}`);
}

export function toSites(read: PointFile, property: string | undefined): { regions: Region[]; notes: string[] } {
  const { file, points } = read;
  if (points.length === 0) throw new InputError("it has no rows. Add a row for each place.", { file });
  const positions = points.map((point) => checkedPosition(point, read));
  const properties = [...new Set(points.flatMap((point) => Object.keys(point.properties)))];
  const ways = keyings(read, properties, property);
  const keying = ways.find((way) => !faultOf(way, read));
  if (!keying) throw faultOf(ways[0]!, read);
  const { elevations, note } = elevationsOf(read, properties);
  const regions = points.map((point, i): Region => {
    const site = { ...positions[i]!, elevationM: elevations[i] };
    return { code: keying.keyOf(point, i)!, properties: point.properties, polygons: [], site };
  });
  const why = keying === ways[0] ? "" : `, because ${ways[0]!.source} alone does not tell them apart`;
  const named = `${file}: ${counted(points.length, "point")}, named by ${keying.source}${why}. ${note}`;
  return { regions, notes: [...read.notes, named] };
}
