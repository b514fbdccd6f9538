// The region index works on a flat map from -180 to 180 degrees. This file lays out the rings that were drawn on the
// globe: those that step over 180 degrees, and those that go around a pole.
import { greatestIndex, mean, pairs } from "d3-array";
import { counted, quoted } from "../wording.js";
import { boxOf, type Polygon, type Region, type Ring, toRing } from "./region.js";

type Point = [lon: number, lat: number];

/** An edge that spans at least this many degrees is a short step over 180, not a line across the map. */
const STEP_DEGREES = 270;

/** A band around the world may stop this far short of closing, as one from -179 to 179 does. */
const BAND_GAP_DEGREES = 2;

function pointsOf(ring: Ring): Point[] {
  return Array.from({ length: ring.length / 2 }, (_, i): Point => [ring[2 * i]!, ring[2 * i + 1]!]);
}

function widestEdge(ring: Ring): number {
  let widest = 0;
  for (let i = 2; i < ring.length; i += 2) widest = Math.max(widest, Math.abs(ring[i]! - ring[i - 2]!));
  return widest;
}

/** Whether the edge after point `i` is the top or bottom of a band: the ring runs up one side of the map, and down the other. */
function closesBand(points: readonly Point[], i: number): boolean {
  const corners = points.length - 1;
  const at = (offset: number): Point => points[(i + offset + corners) % corners]!;
  const [before, from, to, after] = [at(-1), at(0), at(1), at(2)];
  const gap = 360 - Math.abs(to[0] - from[0]);
  const [up, down] = [from[1] - before[1], to[1] - after[1]];
  const onSides = Math.abs(before[0] - from[0]) + Math.abs(after[0] - to[0]) < 0.01 && up * down > 0;
  return onSides && gap <= BAND_GAP_DEGREES && Math.min(Math.abs(up), Math.abs(down)) > 2 * gap;
}

/** The ring with longitudes that run on past 180, or undefined if it is right as written. */
function unrolled(ring: Ring): Point[] | undefined {
  if (widestEdge(ring) < STEP_DEGREES) return undefined;
  const points = pointsOf(ring).filter(
    ([lon, lat], i) => i === 0 || lon !== ring[2 * i - 2] || lat !== ring[2 * i - 1],
  );
  const spans = pairs(points, (from, to) => to[0] - from[0]);
  const isLongLine = (span: number, i: number): boolean =>
    Math.abs(span) >= 180 && (Math.abs(span) < STEP_DEGREES || closesBand(points, i));
  if (spans.some(isLongLine)) return undefined;
  let shift = 0;
  return points.map(([lon, lat], i) => {
    shift -= 360 * Math.round((spans[i - 1] ?? 0) / 360);
    return [lon + shift, lat];
  });
}

/** Cuts a ring that goes once around the world where it meets 180 degrees nearest to its pole, and closes it along the pole. */
function closedAtPole(around: readonly Point[]): Ring {
  const pole = mean(around, ([, lat]) => lat)! < 0 ? -90 : 90;
  const points = around.at(-1)![0] > around[0]![0] ? around : around.toReversed();
  const turnOf = (lon: number): number => Math.floor((lon + 180) / 360);
  const crossings = pairs(points).flatMap(([from, to], edge) => {
    if (turnOf(from[0]) === turnOf(to[0])) return [];
    const lon = 360 * turnOf(Math.max(from[0], to[0])) - 180;
    return [{ edge, lon, lat: from[1] + ((to[1] - from[1]) * (lon - from[0])) / (to[0] - from[0]) }];
  });
  const cut = crossings[greatestIndex(crossings, ({ lat }) => lat * pole)!]!;
  const moved = (some: readonly Point[], by: number): Point[] => some.map(([lon, lat]) => [lon + by, lat]);
  return toRing([
    [-180, cut.lat],
    ...moved(points.slice(cut.edge + 1), -180 - cut.lon),
    ...moved(points.slice(1, cut.edge + 1), 180 - cut.lon),
    [180, cut.lat],
    [180, pole],
    [-180, pole],
  ]);
}

function shifted(ring: Ring, degrees: number): Ring {
  return degrees === 0 ? ring : ring.map((value, i) => (i % 2 === 0 ? value + degrees : value));
}

/** The polygon with each ring unrolled, or undefined if it is right as written. */
function flattened(polygon: Polygon): Polygon | undefined {
  const opened = polygon.map(unrolled);
  if (!opened.some(Boolean)) return undefined;
  const rings = opened.map((points, i) => {
    if (!points) return polygon[i]!;
    return Math.abs(points.at(-1)![0] - points[0]![0]) > 180 ? closedAtPole(points) : toRing(points);
  });
  // Either of two rings around a pole may come first. The one that reaches farther from the pole is the outer one.
  const boxes = rings.map((ring) => boxOf(ring));
  const outer = greatestIndex(boxes, ({ minY, maxY }) => maxY - minY)!;
  const middleOf = (i: number): number => (boxes[i]!.minX + boxes[i]!.maxX) / 2;
  const holes = rings.map((ring, i) => shifted(ring, 360 * Math.round((middleOf(outer) - middleOf(i)) / 360)));
  return [rings[outer]!, ...holes.filter((_, i) => i !== outer)];
}

/** Moves a polygon that lies beyond 180 degrees into the usual range. One that crosses 180 is kept on both sides. */
function wrapped(polygon: Polygon): Polygon[] {
  const { minX, maxX } = boxOf(polygon[0]!);
  if (minX >= -180 && maxX <= 180) return [polygon];
  return [0, -360, 360]
    .filter((shift) => minX + shift < 180 && maxX + shift > -180)
    .map((shift) => polygon.map((ring) => shifted(ring, shift)));
}

/** Simplifying an outline can shrink an islet or a pond to a point or a line. */
function isCollapsed(ring: Ring): boolean {
  const corners = new Set<string>();
  for (let i = 0; i < ring.length && corners.size < 3; i += 2) corners.add(`${ring[i]} ${ring[i + 1]}`);
  return corners.size < 3;
}

export interface LaidOut {
  regions: Region[];
  notes: string[];
  warnings: string[];
}

/** Lays the regions of a file out on the flat map, and says how any doubtful ring was read. */
export function layOut(written: readonly Region[], file: string): LaidOut {
  const [crossing, wide, vanished] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const regions = written.map((region) => {
    const polygons = region.polygons
      .filter((rings) => !isCollapsed(rings[0]!))
      .map((rings) => rings.filter((ring) => !isCollapsed(ring)))
      .flatMap((rings) => {
        const flat = flattened(rings);
        const widest = widestEdge(rings[0]!);
        if (flat) crossing.add(region.code);
        else if (widest > 180 && widest < STEP_DEGREES) wide.add(region.code);
        return wrapped(flat ?? rings);
      });
    if (polygons.length === 0 && region.polygons.length > 0) vanished.add(region.code);
    return { ...region, polygons };
  });
  const say = (codes: ReadonlySet<string>, text: string): string[] =>
    [...codes]
      .slice(0, 1)
      .map((code) => `${file}: in ${counted(codes.size, "region")}, such as ${quoted(code)}, ${text}`);
  return {
    regions,
    notes: say(
      crossing,
      "an edge steps over 180 degrees, and was read the short way round. To make an edge span the map, give it a corner in the middle.",
    ),
    warnings: [
      ...say(
        wide,
        "an edge spans over half the world, and was read as written. To make it cross 180 degrees, write its longitudes from 0 to 360.",
      ),
      ...say(vanished, "the outline has shrunk to a point or a line, which holds nothing. Use a more detailed file."),
    ],
  };
}
