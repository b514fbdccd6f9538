import { signedLon } from "../stations/station.js";
import { boxTree } from "./box-tree.js";
import { Cell } from "./cell.js";
import { type IndexedRing, indexRing, pieceOf } from "./piece.js";
import { type Box, boxOf, type Region } from "./region.js";

/** The index of the first region that holds a point, or -1. A border belongs to both of its sides. */
export type RegionLookup = (lon: number, lat: number) => number;

/** A grid over all the regions remembers the answer for each cell that lies in one region. */
const CELLS_PER_SIDE = 256;

/** The grid holds `SETTLED + regionIndex` for a cell that no edge crosses, and 0 for a cell not yet looked at. */
const SETTLED = 2;

/** Builds an R-tree of the regions' polygons, and returns the query. Turf decides what the tree and the grid cannot. */
export function indexRegions(regions: readonly Region[]): RegionLookup {
  const polygons = regions.flatMap(({ polygons }, region) => polygons.map((rings) => ({ region, rings })));
  const tree = boxTree(polygons, ({ rings }) => boxOf(rings[0]!));
  const indexed = new Array<IndexedRing[] | undefined>(polygons.length).fill(undefined);
  const { minX, minY, maxX, maxY }: Box = tree.toJSON();
  const width = (maxX - minX || 1) / CELLS_PER_SIDE;
  const height = (maxY - minY || 1) / CELLS_PER_SIDE;
  const cells = new Int32Array((CELLS_PER_SIDE + 1) ** 2);
  /** The cells that an edge crosses. For `onEdges[i]`, the grid holds `-(i + 1)`. */
  const onEdges: Cell[] = [];

  const settle = (column: number, row: number): number => {
    // With a margin for rounding.
    const box = {
      minX: minX + (column - 0.01) * width,
      minY: minY + (row - 0.01) * height,
      maxX: minX + (column + 1.01) * width,
      maxY: minY + (row + 1.01) * height,
    };
    const entries = tree.search(box).sort((a, b) => a.order - b.order);
    const candidates = entries.map(({ order }) => {
      indexed[order] ??= polygons[order]!.rings.map(indexRing);
      return { region: polygons[order]!.region, piece: pieceOf(indexed[order], box) };
    });
    const cell = new Cell(box, candidates);
    return cell.answer === undefined ? -onEdges.push(cell) : SETTLED + cell.answer;
  };

  return (written, lat) => {
    // Weather models count longitude from 0 to 360.
    const lon = signedLon(written);
    if (!(lon >= minX && lon <= maxX && lat >= minY && lat <= maxY)) return -1;
    const column = Math.floor((lon - minX) / width);
    const row = Math.floor((lat - minY) / height);
    const at = row * (CELLS_PER_SIDE + 1) + column;
    cells[at] ||= settle(column, row);
    return cells[at] > 0 ? cells[at] - SETTLED : onEdges[-cells[at] - 1]!.regionAt(lon, lat);
  };
}
