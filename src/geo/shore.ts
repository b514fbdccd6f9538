import { once } from "../once.js";
import type { Position } from "../stations/station.js";
import { boxTree, type Entry } from "./box-tree.js";
import { distanceKm, KM_PER_DEGREE } from "./nearest.js";
import { type Box, boundsOf, boxOf, type Region, type Ring } from "./region.js";

/** A few dozen consecutive edges of a state's outline. */
interface Stretch {
  /** Of two at the same distance, the earlier wins. */
  order: number;
  region: Region;
  ring: Ring;
  start: number;
  end: number;
}

const EDGES_IN_STRETCH = 32;
const MOST_STRETCHES = 2 ** 32;

export interface Shore {
  region: Region;
  /** The region's code. */
  state: string;
  km: number;
  /** The nearest point of the outline. */
  at: Position;
}

/** Finds the nearest outline within `maxKm`. `accept` limits the states. */
export type ShoreLookup = (from: Position, maxKm: number, accept?: (state: string) => boolean) => Shore | undefined;

/** A node of the R-tree, as rbush exports it. */
type Node = Box & ({ leaf: true; children: Entry[] } | { leaf: false; children: Node[] });

/**
 * One search. Containment treats an edge as straight in degrees, so the nearest point is sought on that same line, in a
 * plane that is true to scale around the point. Only the last step is geodesic. A long edge then needs no added points.
 */
class Search {
  best: Stretch | undefined;
  /** The nearest point so far, in the plane. `least` is the square of its distance. */
  x = 0;
  y = 0;
  private least: number;
  readonly squeeze: number;

  constructor(
    private readonly from: Position,
    maxKm: number,
  ) {
    this.squeeze = Math.max(1e-9, Math.cos((from.lat * Math.PI) / 180));
    // Allow 5% more, because the plane can overstate a distance.
    this.least = ((1.05 * maxKm) / KM_PER_DEGREE) ** 2;
  }

  /** The nearest box goes first, so that most of the others need not be opened. */
  visit(node: Node, open: (item: number) => void): void {
    const { children } = node;
    const gaps: number[] = [];
    let first = 0;
    for (let i = 0; i < children.length; i++) {
      gaps.push(this.gapTo(children[i]!));
      if (gaps[i]! < gaps[first]!) first = i;
    }
    for (let turn = 0; turn < children.length; turn++) {
      const i = (first + turn) % children.length;
      if (gaps[i]! > this.least) continue;
      if (node.leaf) open(node.children[i]!.order);
      else this.visit(node.children[i]!, open);
    }
  }

  private gapTo({ minX, minY, maxX, maxY }: Box): number {
    const { lon, lat } = this.from;
    const direct = Math.max(0, minX - lon, lon - maxX);
    const x = Math.min(direct, Math.max(0, 360 - direct - (maxX - minX))) * this.squeeze;
    const y = Math.max(0, minY - lat, lat - maxY);
    return x * x + y * y;
  }

  measure(stretch: Stretch): void {
    const { ring, start, end } = stretch;
    const { squeeze, from } = this;
    const lon = from.lon + 360 * Math.round((ring[start]! - from.lon) / 360);
    for (let i = start; i + 2 < end; i += 2) {
      const x = (ring[i]! - lon) * squeeze;
      const y = ring[i + 1]! - from.lat;
      const dx = (ring[i + 2]! - ring[i]!) * squeeze;
      const dy = ring[i + 3]! - ring[i + 1]!;
      const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const offX = x + along * dx;
      const offY = y + along * dy;
      const square = offX * offX + offY * offY;
      if (square > this.least || (square === this.least && this.best && this.best.order <= stretch.order)) continue;
      this.least = square;
      this.best = stretch;
      this.x = offX;
      this.y = offY;
    }
  }
}

/** `place` is the region's among all. */
function indexOutline(region: Region, place: number): { stretches: Stretch[]; root: Node } {
  const stretches: Stretch[] = [];
  for (const ring of region.polygons.flat()) {
    for (let start = 0; start + 2 < ring.length; start += 2 * EDGES_IN_STRETCH) {
      const end = Math.min(ring.length, start + 2 * EDGES_IN_STRETCH + 2);
      stretches.push({ order: place * MOST_STRETCHES + stretches.length, region, ring, start, end });
    }
  }
  return { stretches, root: boxTree(stretches, ({ ring, start, end }) => boxOf(ring, start, end)).toJSON() };
}

/** A region's outline is indexed when a search first comes near it. */
export function indexShores(states: readonly Region[]): ShoreLookup {
  const areas = states.flatMap((region, place) => {
    const box = boundsOf(region);
    return box ? { code: region.code, box, outline: once(() => indexOutline(region, place)) } : [];
  });
  const ofAreas: Node = boxTree(areas, ({ box }) => box).toJSON();
  return (from, maxKm, accept) => {
    const search = new Search(from, maxKm);
    search.visit(ofAreas, (area) => {
      const { code, outline } = areas[area]!;
      if (accept?.(code) === false) return;
      const { stretches, root } = outline();
      search.visit(root, (stretch) => search.measure(stretches[stretch]!));
    });
    if (!search.best) return undefined;
    const at = { lon: from.lon + search.x / search.squeeze, lat: from.lat + search.y };
    const km = distanceKm(from, at);
    const { region } = search.best;
    return km <= maxKm ? { region, state: region.code, km, at } : undefined;
  };
}
