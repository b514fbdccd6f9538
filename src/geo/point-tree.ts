// A k-d tree of points on the globe, for the gauge method. That asks for neighbours half a million times, among gauges that
// cluster in towns, where the widening boxes of nearest.ts cost the square of a cluster's size.
import { earthRadius } from "@turf/turf";
import type { Position } from "../stations/station.js";

const RADIANS = Math.PI / 180;
const POINTS_IN_LEAF = 8;

/** On a sphere of radius 1. The straight line between two such points orders them as the great circle does. */
export type Vector = readonly [x: number, y: number, z: number];

export function vectorOf({ lat, lon }: Position): Vector {
  const across = Math.cos(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

export class PointTree {
  /** The last search's result, nearest first, as positions in the list of points. */
  readonly found: number[] = [];
  private readonly squares: number[] = [];
  /** The points in the order of the tree: the middle of each range splits it, along the axis noted for that middle. */
  private readonly order: Int32Array;
  private readonly axes: Uint8Array;
  private readonly coordinates: Float64Array;
  private readonly from = new Float64Array(3);
  private size = 0;
  private count = 0;
  private reach = 0;
  private accept: ((point: number) => boolean) | undefined;

  constructor(points: readonly Vector[]) {
    this.order = Int32Array.from(points.keys());
    this.axes = new Uint8Array(points.length);
    this.coordinates = new Float64Array(3 * points.length);
    for (let i = 0; i < points.length; i++) this.coordinates.set(points[i]!, 3 * i);
    this.build(0, points.length);
  }

  /** Fills `found` and returns its length. Of two points at the same distance, the earlier in the list comes first. */
  search(from: Vector, count: number, maxKm = Number.POSITIVE_INFINITY, accept?: (point: number) => boolean): number {
    for (let axis = 0; axis < 3; axis++) this.from[axis] = from[axis]!;
    this.size = 0;
    this.count = count;
    this.accept = accept;
    this.reach = (2 * Math.sin(Math.min(Math.PI, maxKm / (earthRadius / 1000)) / 2)) ** 2;
    this.visit(0, this.order.length);
    return this.size;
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

  private visit(start: number, end: number): void {
    if (end - start <= POINTS_IN_LEAF) {
      for (let i = start; i < end; i++) this.consider(i);
      return;
    }
    const middle = (start + end) >> 1;
    const axis = this.axes[middle]!;
    const gap = this.from[axis]! - this.coordinates[3 * middle + axis]!;
    if (gap < 0) this.visit(start, middle);
    else this.visit(middle + 1, end);
    if (gap * gap > this.reach) return;
    this.consider(middle);
    if (gap < 0) this.visit(middle + 1, end);
    else this.visit(start, middle);
  }

  private consider(i: number): void {
    const { coordinates, from, found, squares } = this;
    const x = coordinates[3 * i]! - from[0]!;
    const y = coordinates[3 * i + 1]! - from[1]!;
    const z = coordinates[3 * i + 2]! - from[2]!;
    const square = x * x + y * y + z * z;
    const point = this.order[i]!;
    if (square > this.reach || this.accept?.(point) === false) return;
    let at = this.size;
    for (; at > 0 && (squares[at - 1]! > square || (squares[at - 1] === square && found[at - 1]! > point)); at--) {
      squares[at] = squares[at - 1]!;
      found[at] = found[at - 1]!;
    }
    squares[at] = square;
    found[at] = point;
    if (this.size < this.count) this.size++;
    if (this.size === this.count) this.reach = squares[this.size - 1]!;
  }
}
