// The exact point-in-polygon test. It gives Turf's answer (a property test holds the two equal), but Turf walks every
// edge for every point, and this looks only at the edges near the point's latitude.
import type { Box, Polygon } from "./region.js";

const EDGES_PER_BAND = 8;
const MOST_BANDS = 2048;

export class PolygonTest {
  /** x and y of the lower end, then of the upper end, of each edge of each band in turn. */
  private readonly edges: Float64Array;
  private readonly bandStarts: Int32Array;
  private readonly bandsPerDegree: number;
  private readonly lastBand: number;
  private readonly minY: number;

  constructor(polygon: Polygon, { minY, maxY }: Box) {
    const count = polygon.reduce((sum, ring) => sum + ring.length / 2, 0);
    const bands = Math.min(MOST_BANDS, Math.ceil(count / EDGES_PER_BAND));
    this.minY = minY;
    this.lastBand = bands - 1;
    this.bandsPerDegree = maxY > minY ? bands / (maxY - minY) : 0;

    // A counting sort: size the bands, then fill each from its end.
    const ends = new Int32Array(bands + 1);
    for (const ring of polygon) this.countEdges(ring, ends);
    for (let band = 1; band <= bands; band++) ends[band]! += ends[band - 1]!;
    this.edges = new Float64Array(ends[bands]!);
    for (const ring of polygon) this.placeEdges(ring, ends);
    this.bandStarts = ends;
  }

  /** A point on the outline, or on the rim of a hole, counts as inside. */
  contains(x: number, y: number): boolean {
    const { edges } = this;
    const band = this.bandOf(y);
    let inside = false;
    for (let i = this.bandStarts[band]!, end = this.bandStarts[band + 1]!; i < end; i += 4) {
      const lowY = edges[i + 1]!;
      const highY = edges[i + 3]!;
      if (y < lowY || y > highY) continue;
      const lowX = edges[i]!;
      const highX = edges[i + 2]!;
      // Edges always run upwards here, so two regions that share one round alike and leave no gap between them.
      const side = (highX - lowX) * (y - lowY) - (x - lowX) * (highY - lowY);
      if (side === 0 && x >= Math.min(lowX, highX) && x <= Math.max(lowX, highX)) return true;
      if (side > 0 && y < highY) inside = !inside;
    }
    return inside;
  }

  /** False only if no edge comes near the box, so that all of it is inside or all of it outside. */
  mayCross({ minX, minY, maxX, maxY }: Box): boolean {
    const { edges } = this;
    for (let i = this.bandStarts[this.bandOf(minY)]!, end = this.bandStarts[this.bandOf(maxY) + 1]!; i < end; i += 4) {
      if (edges[i + 1]! > maxY || edges[i + 3]! < minY) continue;
      if (Math.min(edges[i]!, edges[i + 2]!) <= maxX && Math.max(edges[i]!, edges[i + 2]!) >= minX) return true;
    }
    return false;
  }

  private bandOf(y: number): number {
    return Math.max(0, Math.min(this.lastBand, Math.floor((y - this.minY) * this.bandsPerDegree)));
  }

  private countEdges(ring: Float64Array, sizes: Int32Array): void {
    for (let i = 3, from = this.bandOf(ring[1]!); i < ring.length; i += 2) {
      const to = this.bandOf(ring[i]!);
      for (let band = Math.min(from, to); band <= Math.max(from, to); band++) sizes[band]! += 4;
      from = to;
    }
  }

  private placeEdges(ring: Float64Array, ends: Int32Array): void {
    const { edges } = this;
    for (let i = 0; i + 2 < ring.length; i += 2) {
      const low = ring[i + 1]! <= ring[i + 3]! ? i : i + 2;
      const high = low === i ? i + 2 : i;
      for (let band = this.bandOf(ring[low + 1]!), last = this.bandOf(ring[high + 1]!); band <= last; band++) {
        const at = ends[band]! - 4;
        ends[band] = at;
        edges[at] = ring[low]!;
        edges[at + 1] = ring[low + 1]!;
        edges[at + 2] = ring[high]!;
        edges[at + 3] = ring[high + 1]!;
      }
    }
  }
}
