// A k-d tree of points on the globe, for the neighbours of gauges. Gauges cluster in towns, where the widening boxes of
// nearest.ts cost the square of a cluster's size. geokdbush takes several times as long for a search, and leaves ties unordered.
import { earthRadius } from "@turf/turf";
import type { Position } from "../stations/station.js";

const RADIANS = Math.PI / 180;
const POINTS_IN_LEAF = 12;
const MOST_LEVELS = 32;
/** How many points of a range choose the axis that splits it. Any axis gives the same neighbours. */
const SAMPLE = 16;

/** A point on a sphere of radius 1. Straight-line distances between such points have the order of great-circle distances. */
export type Vector = readonly [x: number, y: number, z: number];

export function vectorOf({ lat, lon }: Position): Vector {
  const across = Math.cos(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

export class PointTree {
  /** Each point's x, y, z and index, in tree order. */
  private readonly points: Float64Array;
  /** A range is split before its middle point. At that point's place are the axis, and the value on it. */
  private readonly axes: Uint8Array;
  private readonly splits: Float64Array;
  /** For a search: the nearest points so far, in order. Distances are squares of the straight line. */
  private readonly found: Int32Array;
  private readonly distances: Float64Array;
  /** For a search: the start and end of each range that is still to be looked at, and its least distance. */
  private readonly ranges = new Int32Array(2 * MOST_LEVELS);
  private readonly gaps = new Float64Array(MOST_LEVELS);

  constructor(vectors: readonly Vector[]) {
    this.axes = new Uint8Array(vectors.length);
    this.splits = new Float64Array(vectors.length);
    this.points = new Float64Array(4 * vectors.length);
    this.found = new Int32Array(vectors.length);
    this.distances = new Float64Array(vectors.length);
    for (let i = 0; i < vectors.length; i++) {
      for (let axis = 0; axis < 3; axis++) this.points[4 * i + axis] = vectors[i]![axis]!;
      this.points[4 * i + 3] = i;
    }
    this.build(0, vectors.length);
  }

  /** The indexes of up to `count` points, nearest first. Of two at the same distance, the lower index comes first. */
  nearest(
    from: Vector,
    count: number,
    maxKm = Number.POSITIVE_INFINITY,
    accept?: (point: number) => boolean,
  ): number[] {
    const { points, axes, splits, found, distances, ranges, gaps } = this;
    const fromX = from[0];
    const fromY = from[1];
    const fromZ = from[2];
    // The greatest distance that can still enter the result.
    let reach = (2 * Math.sin(Math.min(Math.PI, maxKm / (earthRadius / 1000)) / 2)) ** 2;
    let size = 0;
    ranges[0] = gaps[0] = 0;
    ranges[1] = axes.length;
    for (let waiting = count > 0 ? 1 : 0; waiting > 0; ) {
      if (gaps[--waiting]! > reach) continue;
      let start = ranges[2 * waiting]!;
      let end = ranges[2 * waiting + 1]!;
      // Go down on the near side, and leave the far sides for later.
      for (; end - start > POINTS_IN_LEAF; waiting++) {
        const middle = (start + end) >> 1;
        const gap = from[axes[middle]!]! - splits[middle]!;
        gaps[waiting] = gap * gap;
        ranges[2 * waiting] = gap < 0 ? middle : start;
        ranges[2 * waiting + 1] = gap < 0 ? end : middle;
        if (gap < 0) end = middle;
        else start = middle;
      }
      for (let i = 4 * start; i < 4 * end; i += 4) {
        const x = points[i]! - fromX;
        const y = points[i + 1]! - fromY;
        const z = points[i + 2]! - fromZ;
        const distance = x * x + y * y + z * z;
        if (distance > reach) continue;
        const point = points[i + 3]! | 0;
        const isFull = size === count;
        if ((isFull && distance === reach && point > found[count - 1]!) || accept?.(point) === false) continue;
        let at = isFull ? count - 1 : size++;
        for (; at > 0; at--) {
          const before = distances[at - 1]!;
          if (before <= distance && (before < distance || found[at - 1]! < point)) break;
          distances[at] = before;
          found[at] = found[at - 1]!;
        }
        distances[at] = distance;
        found[at] = point;
        if (size === count) reach = distances[count - 1]!;
      }
    }
    const nearest = new Array<number>(size);
    for (let i = 0; i < size; i++) nearest[i] = found[i]!;
    return nearest;
  }

  private build(start: number, end: number): void {
    if (end - start <= POINTS_IN_LEAF) return;
    const middle = (start + end) >> 1;
    const axis = this.widestAxis(start, end);
    this.select(start, end - 1, middle, axis);
    this.axes[middle] = axis;
    this.splits[middle] = this.points[4 * middle + axis]!;
    this.build(start, middle);
    this.build(middle, end);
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
}
