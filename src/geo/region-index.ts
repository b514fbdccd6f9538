import { boxTree } from "./box-tree.js";
import { PolygonTest } from "./polygon-test.js";
import { type Box, boxOf, type Polygon, type Region } from "./region.js";

interface Part extends Box {
  /** The position of its region in the list. */
  order: number;
  polygon: Polygon;
  test: PolygonTest | undefined;
}

/** The position in the list of the first region that holds a point, or -1. A border belongs to both of its sides. */
export type RegionLookup = (lon: number, lat: number) => number;

/** A grid over all the regions spares millions of points most of the work. A block is 8 by 8 of its cells. */
const CELLS_PER_SIDE = 1024;
const BLOCK_SHIFT = 3;
const BLOCKS_PER_SIDE = (CELLS_PER_SIDE >> BLOCK_SHIFT) + 1;

// What is known of a cell. Where no edge crosses it, it holds SETTLED plus the answer for all of its points.
const UNSEEN = 0;
const SEEN_ONCE = 1;
const ON_AN_EDGE = 2;
const SETTLED = 4;

function overlaps(a: Box, b: Box): boolean {
  return a.minX <= b.maxX && a.maxX >= b.minX && a.minY <= b.maxY && a.maxY >= b.minY;
}

function testOf(part: Part): PolygonTest {
  part.test ??= new PolygonTest(part.polygon, part);
  return part.test;
}

function firstHolding(parts: readonly Part[], lon: number, lat: number): number {
  for (const part of parts) {
    if (lon < part.minX || lon > part.maxX || lat < part.minY || lat > part.maxY) continue;
    if (testOf(part).contains(lon, lat)) return part.order;
  }
  return -1;
}

/** Builds an R-tree of the regions' polygons, and returns the query. */
export function indexRegions(regions: readonly Region[]): RegionLookup {
  const parts = regions.flatMap(({ polygons }, order) =>
    polygons.map((polygon): Part => {
      const { minX, minY, maxX, maxY } = boxOf(polygon[0]!);
      return { minX, minY, maxX, maxY, order, polygon, test: undefined };
    }),
  );
  const tree = boxTree(parts, (part) => part);
  const { minX, minY, maxX, maxY }: Box = tree.toJSON();
  const width = (maxX - minX || 1) / CELLS_PER_SIDE;
  const height = (maxY - minY || 1) / CELLS_PER_SIDE;
  const cells = new Int32Array((CELLS_PER_SIDE + 1) ** 2);
  const blocks = new Array<Part[] | undefined>(BLOCKS_PER_SIDE ** 2).fill(undefined);

  /** A square of cells, with a margin for rounding. */
  const square = (column: number, row: number, side: number): Box => ({
    minX: minX + (column - 0.01) * width,
    minY: minY + (row - 0.01) * height,
    maxX: minX + (column + side + 0.01) * width,
    maxY: minY + (row + side + 0.01) * height,
  });

  /** The tree is asked once for each block. */
  const partsNear = (column: number, row: number): Part[] => {
    const x = column >> BLOCK_SHIFT;
    const y = row >> BLOCK_SHIFT;
    blocks[y * BLOCKS_PER_SIDE + x] ??= tree
      .search(square(x << BLOCK_SHIFT, y << BLOCK_SHIFT, 1 << BLOCK_SHIFT))
      .sort((a, b) => a.order - b.order)
      .map(({ order }) => parts[order]!);
    return blocks[y * BLOCKS_PER_SIDE + x]!;
  };

  return (written, lat) => {
    // Weather models count longitude from 0 to 360.
    const lon = written > 180 && written <= 360 ? written - 360 : written;
    if (!(lon >= minX && lon <= maxX && lat >= minY && lat <= maxY)) return -1;
    const column = Math.floor((lon - minX) / width);
    const row = Math.floor((lat - minY) / height);
    const cell = row * (CELLS_PER_SIDE + 1) + column;
    const known = cells[cell]!;
    if (known > ON_AN_EDGE) return known - SETTLED;
    const near = partsNear(column, row);
    const found = firstHolding(near, lon, lat);
    if (known === UNSEEN) cells[cell] = SEEN_ONCE;
    else if (known === SEEN_ONCE) {
      const box = square(column, row, 1);
      cells[cell] = near.some((part) => overlaps(part, box) && testOf(part).mayCross(box))
        ? ON_AN_EDGE
        : SETTLED + found;
    }
    return found;
  };
}
