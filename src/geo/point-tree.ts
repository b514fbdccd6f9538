// A k-d tree of points on the globe, for the neighbours of gauges. Gauges cluster in towns, where the widening boxes of
// nearest.ts cost the square of a cluster's size. geokdbush takes several times as long for a search, and leaves ties unordered.
import { earthRadius } from "@turf/turf";
import type { Position } from "../stations/station.js";

const RADIANS = Math.PI / 180;
const POINTS_IN_LEAF = 8;
/** How many points of a range choose the axis that splits it. Any axis gives the same neighbours. */
const SAMPLE = 16;

/** A point on a sphere of radius 1. Straight-line distances between such points have the order of great-circle distances. */
export type Vector = readonly [x: number, y: number, z: number];

export function vectorOf({ lat, lon }: Position): Vector {
  const across = Math.cos(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

/** The state of one search. Distances are squares of the straight line. */
interface Search {
  x: number;
  y: number;
  z: number;
  count: number;
  accept: ((point: number) => boolean) | undefined;
  /** The greatest distance that can still enter the result. */
  reach: number;
  found: number[];
  distances: number[];
}

export class PointTree {
  /** Each point's x, y, z and index, in tree order: the middle point of each range splits it, along its axis in `axes`. */
  private readonly points: Float64Array;
  private readonly axes: Uint8Array;

  constructor(vectors: readonly Vector[]) {
    this.axes = new Uint8Array(vectors.length);
    this.points = new Float64Array(4 * vectors.length);
    for (let i = 0; i < vectors.length; i++) {
      for (let axis = 0; axis < 3; axis++) this.points[4 * i + axis] = vectors[i]![axis]!;
      this.points[4 * i + 3] = i;
    }
    this.build(0, vectors.length);
  }

  /** The indexes of up to `count` points, nearest first. Of two at the same distance, the lower index comes first. */
  nearest(from: Vector, count: number, maxKm = Number.POSITIVE_INFINITY, accept?: Search["accept"]): number[] {
    const reach = (2 * Math.sin(Math.min(Math.PI, maxKm / (earthRadius / 1000)) / 2)) ** 2;
    const search: Search = { x: from[0], y: from[1], z: from[2], count, accept, reach, found: [], distances: [] };
    if (count > 0) this.visit(search, 0, this.axes.length);
    return search.found;
  }

  private build(start: number, end: number): void {
    if (end - start <= POINTS_IN_LEAF) return;
    const middle = (start + end) >> 1;
    this.axes[middle] = this.widestAxis(start, end);
    this.select(start, end - 1, middle, this.axes[middle]!);
    this.build(start, middle);
    this.build(middle + 1, end);
  }

  private widestAxis(start: number, end: number): number {
    const step = Math.ceil((end - start) / SAMPLE);
    let widest = 0;
    let width = 0;
    for (let axis = 0; axis < 3; axis++) {
      let least = 1;
      let most = -1;
      for (let i = start; i < end; i += step) {
        least = Math.min(least, this.points[4 * i + axis]!);
        most = Math.max(most, this.points[4 * i + axis]!);
      }
      if (most - least > width) widest = axis;
      width = Math.max(width, most - least);
    }
    return widest;
  }

  /** Hoare's selection: moves the points so that none before `middle` is higher on the axis, and none after it lower. */
  private select(first: number, last: number, middle: number, axis: number): void {
    const { points } = this;
    for (let low = first, high = last; low < high; ) {
      const pivot = points[4 * middle + axis]!;
      let i = low;
      let j = high;
      while (i <= j) {
        while (points[4 * i + axis]! < pivot) i++;
        while (points[4 * j + axis]! > pivot) j--;
        if (i > j) break;
        for (let k = 0; k < 4; k++) {
          const held = points[4 * i + k]!;
          points[4 * i + k] = points[4 * j + k]!;
          points[4 * j + k] = held;
        }
        i++;
        j--;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
  }

  private visit(search: Search, start: number, end: number): void {
    if (end - start <= POINTS_IN_LEAF) {
      for (let i = start; i < end; i++) this.consider(search, i);
      return;
    }
    const middle = (start + end) >> 1;
    const axis = this.axes[middle]!;
    const gap = (axis === 0 ? search.x : axis === 1 ? search.y : search.z) - this.points[4 * middle + axis]!;
    if (gap < 0) this.visit(search, start, middle);
    else this.visit(search, middle + 1, end);
    if (gap * gap > search.reach) return;
    this.consider(search, middle);
    if (gap < 0) this.visit(search, middle + 1, end);
    else this.visit(search, start, middle);
  }

  private consider(search: Search, i: number): void {
    const x = this.points[4 * i]! - search.x;
    const y = this.points[4 * i + 1]! - search.y;
    const z = this.points[4 * i + 2]! - search.z;
    const distance = x * x + y * y + z * z;
    if (distance > search.reach) return;
    const { found, distances, count } = search;
    const point = this.points[4 * i + 3]! | 0;
    const isFull = found.length === count;
    if ((isFull && distance === search.reach && point > found[count - 1]!) || search.accept?.(point) === false) return;
    let at = isFull ? count - 1 : found.length;
    while (at > 0 && (distances[at - 1]! > distance || (distances[at - 1] === distance && found[at - 1]! > point))) {
      distances[at] = distances[at - 1]!;
      found[at] = found[at - 1]!;
      at--;
    }
    distances[at] = distance;
    found[at] = point;
    if (found.length === count) search.reach = distances[count - 1]!;
  }
}
