import { once } from "../once.js";
import { signedLon } from "../stations/station.js";
import { boxTree, itemsNear } from "./box-tree.js";
import { Cell } from "./cell.js";
import { indexRing, type Piece, pieceOf } from "./piece.js";
import { type Box, boundsOf, boxOf, type Polygon, type Region } from "./region.js";

/** The index of the first region that holds a point, or -1. A border belongs to both of its sides. */
export type RegionLookup = (lon: number, lat: number) => number;

/** A grid over all the regions remembers the answer for each cell that lies in one region. */
const CELLS_PER_SIDE = 256;

/** The grid holds `SETTLED + regionIndex` for a cell that no edge crosses, and 0 for a cell not yet looked at. */
const SETTLED = 2;

/** Returns the search for the pieces of one region's polygons that lie near a box. */
function indexPolygons(polygons: readonly Polygon[]): (box: Box) => Piece[] {
  const tree = boxTree(polygons, ([outer]) => boxOf(outer!));
  const indexed = polygons.map((rings) => once(() => rings.map(indexRing)));
  return (box) => itemsNear(tree, box).map((polygon) => pieceOf(indexed[polygon]!(), box));
}

/**
 * Builds an R-tree of the regions, and returns the query. A region's polygons are first looked at when a point comes near
 * it. Turf decides what the trees and the grid cannot.
 */
export function indexRegions(regions: readonly Region[]): RegionLookup {
  const areas = regions.flatMap((region, index) => {
    const box = boundsOf(region);
    return box ? { index, box, piecesNear: once(() => indexPolygons(region.polygons)) } : [];
  });
  const tree = boxTree(areas, ({ box }) => box);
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
    const candidates = itemsNear(tree, box).flatMap((area) => {
      const { index, piecesNear } = areas[area]!;
      return piecesNear()(box).map((piece) => ({ region: index, piece }));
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
