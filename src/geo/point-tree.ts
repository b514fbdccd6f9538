// A k-d tree of points on the globe, for the neighbours of gauges. Gauges cluster in towns, where the widening boxes of
// nearest.ts cost the square of a cluster's size. geokdbush takes several times as long for a search, and leaves ties unordered.
import { earthRadius } from "@turf/turf";
import type { Position } from "../stations/station.js";

const RADIANS = Math.PI / 180;
const POINTS_IN_LEAF = 8;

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
  /** The points in tree order: the middle point of each range splits that range, along its axis in `axes`. */
  private readonly order: Int32Array;
  private readonly axes: Uint8Array;
  private readonly coordinates: Float64Array;

  constructor(points: readonly Vector[]) {
    this.order = Int32Array.from(points.keys());
    this.axes = new Uint8Array(points.length);
    this.coordinates = new Float64Array(3 * points.length);
    for (let i = 0; i < points.length; i++) this.coordinates.set(points[i]!, 3 * i);
    this.build(0, points.length);
  }

  /** The indexes of up to `count` points, nearest first. Of two at the same distance, the lower index comes first. */
  nearest(from: Vector, count: number, maxKm = Number.POSITIVE_INFINITY, accept?: Search["accept"]): number[] {
    const reach = (2 * Math.sin(Math.min(Math.PI, maxKm / (earthRadius / 1000)) / 2)) ** 2;
    const search: Search = { x: from[0], y: from[1], z: from[2], count, accept, reach, found: [], distances: [] };
    if (count > 0) this.visit(search, 0, this.order.length);
    return search.found;
  }

  private build(start: number, end: number): void {
    if (end - start <= POINTS_IN_LEAF) return;
    const { coordinates } = this;
    const spreads = [0, 1, 2].map((axis) => {
      let [least, most] = [1, -1];
      for (let i = start; i < end; i++) {
        least = Math.min(least, coordinates[3 * i + axis]!);
        most = Math.max(most, coordinates[3 * i + axis]!);
      }
      return most - least;
    });
    const middle = (start + end) >> 1;
    this.axes[middle] = spreads.indexOf(Math.max(...spreads));
    this.select(start, end - 1, middle, this.axes[middle]!);
    this.build(start, middle);
    this.build(middle + 1, end);
  }

  /** Hoare's selection: moves the points so that none before `middle` is higher on the axis, and none after it lower. */
  private select(first: number, last: number, middle: number, axis: number): void {
    const { coordinates, order } = this;
    const swap = (values: Float64Array | Int32Array, a: number, b: number): void => {
      const held = values[a]!;
      values[a] = values[b]!;
      values[b] = held;
    };
    for (let low = first, high = last; low < high; ) {
      const pivot = coordinates[3 * middle + axis]!;
      let i = low;
      let j = high;
      while (i <= j) {
        while (coordinates[3 * i + axis]! < pivot) i++;
        while (coordinates[3 * j + axis]! > pivot) j--;
        if (i > j) break;
        for (let k = 0; k < 3; k++) swap(coordinates, 3 * i + k, 3 * j + k);
        swap(order, i++, j--);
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
    const gap = (axis === 0 ? search.x : axis === 1 ? search.y : search.z) - this.coordinates[3 * middle + axis]!;
    if (gap < 0) this.visit(search, start, middle);
    else this.visit(search, middle + 1, end);
    if (gap * gap > search.reach) return;
    this.consider(search, middle);
    if (gap < 0) this.visit(search, middle + 1, end);
    else this.visit(search, start, middle);
  }

  private consider(search: Search, i: number): void {
    const x = this.coordinates[3 * i]! - search.x;
    const y = this.coordinates[3 * i + 1]! - search.y;
    const z = this.coordinates[3 * i + 2]! - search.z;
    const distance = x * x + y * y + z * z;
    if (distance > search.reach) return;
    const { found, distances, count } = search;
    const point = this.order[i]!;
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
