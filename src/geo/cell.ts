// A cell of the region index. A cell that an edge crosses is divided into smaller cells once many lookups fall in it.
import { holds, mayCross, narrowed, type Piece } from "./piece.js";
import type { Box } from "./region.js";

/** A polygon near a cell, and the index of its region. */
export interface NearPolygon {
  region: number;
  piece: Piece;
}

function firstHolding(polygons: readonly NearPolygon[], lon: number, lat: number): number {
  for (const { region, piece } of polygons) if (holds(piece, lon, lat)) return region;
  return -1;
}

const SIDE = 4;

/** A cell whose polygons have at most this many corners is never divided, because Turf is quick on them. */
const FEW_POINTS = 24;
const LOOKUPS_WORTH_DIVIDING = 16;

export class Cell {
  /** If no edge crosses the cell: the index of the region that holds all of it, or -1 for none. */
  readonly answer: number | undefined;
  private readonly points: number = 0;
  private lookups = 0;
  private readonly polygons: NearPolygon[] = [];
  private parts: (Cell | undefined)[] | undefined;

  constructor(
    private readonly box: Box,
    near: readonly NearPolygon[],
  ) {
    let isCrossed = false;
    for (const { region, piece } of near) {
      const crosses = mayCross(piece, box);
      if (!crosses && !holds(piece, box.minX, box.minY)) continue;
      if (!crosses && !isCrossed) {
        this.answer = region;
        return;
      }
      isCrossed = true;
      this.polygons.push({ region, piece });
      for (const ring of piece.coordinates) this.points += ring.length;
    }
    if (!isCrossed) this.answer = -1;
  }

  regionAt(lon: number, lat: number): number {
    if (this.answer !== undefined) return this.answer;
    if (!this.parts) {
      if (this.points <= FEW_POINTS || ++this.lookups < LOOKUPS_WORTH_DIVIDING)
        return firstHolding(this.polygons, lon, lat);
      this.parts = new Array(SIDE * SIDE);
    }
    const { minX, minY, maxX, maxY } = this.box;
    const width = (maxX - minX) / SIDE;
    const height = (maxY - minY) / SIDE;
    // Many points at one spot on an edge would divide the cell for ever.
    if (width < 1e-6) return firstHolding(this.polygons, lon, lat);
    const column = Math.min(SIDE - 1, Math.floor((lon - minX) / width));
    const row = Math.min(SIDE - 1, Math.floor((lat - minY) / height));
    const at = row * SIDE + column;
    this.parts[at] ??= this.part({
      minX: minX + (column - 0.01) * width,
      minY: minY + (row - 0.01) * height,
      maxX: minX + (column + 1.01) * width,
      maxY: minY + (row + 1.01) * height,
    });
    return this.parts[at].regionAt(lon, lat);
  }

  private part(box: Box): Cell {
    return new Cell(
      box,
      this.polygons.map(({ region, piece }) => ({ region, piece: narrowed(piece, box) })),
    );
  }
}
