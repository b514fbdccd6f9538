import { boxTree } from "./box-tree.js";
import { type Candidate, Cell, firstHolding } from "./cell.js";
import { pieceOf } from "./piece.js";
import { type Box, boxOf, type Region } from "./region.js";

/** The position in the list of the first region that holds a point, or -1. A border belongs to both of its sides. */
export type RegionLookup = (lon: number, lat: number) => number;

/** A grid over all the regions remembers the answer for each cell that lies in one region. A block is 4 by 4 of its cells. */
const CELLS_PER_SIDE = 512;
const BLOCK_SHIFT = 2;
const BLOCKS_PER_SIDE = (CELLS_PER_SIDE >> BLOCK_SHIFT) + 1;

/** A cell that no edge crosses holds SETTLED plus the answer for all of its points. */
const SETTLED = 4;
/** Most cells never see a second point, so a cell is looked at closely only then. */
const SEEN_ONCE = 1;

/** Builds an R-tree of the regions' polygons, and returns the query. Turf decides what the tree and the grid cannot. */
export function indexRegions(regions: readonly Region[]): RegionLookup {
  const polygons = regions.flatMap(({ polygons }, region) => polygons.map((rings) => ({ region, rings })));
  const tree = boxTree(polygons, ({ rings }) => boxOf(rings[0]!));
  const { minX, minY, maxX, maxY }: Box = tree.toJSON();
  const width = (maxX - minX || 1) / CELLS_PER_SIDE;
  const height = (maxY - minY || 1) / CELLS_PER_SIDE;
  const cells = new Int32Array((CELLS_PER_SIDE + 1) ** 2);
  /** The cells that an edge crosses. The grid has the negative of one more than their place here. */
  const onEdges: Cell[] = [];
  const blocks = new Array<Candidate[] | undefined>(BLOCKS_PER_SIDE ** 2).fill(undefined);

  /** A square of cells, with a margin for rounding. */
  const square = (column: number, row: number, side: number): Box => ({
    minX: minX + (column - 0.01) * width,
    minY: minY + (row - 0.01) * height,
    maxX: minX + (column + side + 0.01) * width,
    maxY: minY + (row + side + 0.01) * height,
  });

  /** The tree is asked once for each block. */
  const candidatesNear = (column: number, row: number): Candidate[] => {
    const x = column >> BLOCK_SHIFT;
    const y = row >> BLOCK_SHIFT;
    const at = y * BLOCKS_PER_SIDE + x;
    if (blocks[at]) return blocks[at];
    const box = square(x << BLOCK_SHIFT, y << BLOCK_SHIFT, 1 << BLOCK_SHIFT);
    const entries = tree.search(box).sort((a, b) => a.order - b.order);
    blocks[at] = entries.map(({ order }) => ({
      region: polygons[order]!.region,
      piece: pieceOf(polygons[order]!.rings, box),
    }));
    return blocks[at];
  };

  return (written, lat) => {
    // Weather models count longitude from 0 to 360.
    const lon = written > 180 && written <= 360 ? written - 360 : written;
    if (!(lon >= minX && lon <= maxX && lat >= minY && lat <= maxY)) return -1;
    const column = Math.floor((lon - minX) / width);
    const row = Math.floor((lat - minY) / height);
    const cell = row * (CELLS_PER_SIDE + 1) + column;
    const known = cells[cell]!;
    if (known > SEEN_ONCE) return known - SETTLED;
    if (known < 0) return onEdges[-known - 1]!.regionAt(lon, lat);
    const near = candidatesNear(column, row);
    if (known === SEEN_ONCE) {
      const made = new Cell(square(column, row, 1), near);
      cells[cell] = made.answer === undefined ? -onEdges.push(made) : SETTLED + made.answer;
    } else cells[cell] = SEEN_ONCE;
    return firstHolding(near, lon, lat);
  };
}
