// The bundled heights of the land: the world in cells of five minutes of arc, one byte each, row by row from the north.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { once } from "../once.js";
import { packagePath } from "../package-path.js";
import type { Position } from "../stations/station.js";

export const CELLS_PER_DEGREE = 12;

const [COLUMNS, ROWS] = [360 * CELLS_PER_DEGREE, 180 * CELLS_PER_DEGREE];
const SEA = 255;

const cells = once(() => gunzipSync(readFileSync(packagePath("data/heights.bin.gz"))));

function byteAt(row: number, column: number): number {
  return cells()[Math.max(0, Math.min(ROWS - 1, row)) * COLUMNS + ((column + COLUMNS) % COLUMNS)]!;
}

function metresAt(row: number, column: number): number {
  const byte = byteAt(row, column);
  return byte === SEA ? 0 : byte * 28 - 450;
}

/** The height of the land around a position, in metres, blended from the four nearest cells. The sea is at 0. */
export function terrainAt({ lat, lon }: Position): number {
  const y = (90 - lat) * CELLS_PER_DEGREE - 0.5;
  const x = (lon + 180) * CELLS_PER_DEGREE - 0.5;
  const row = Math.floor(y);
  const column = Math.floor(x);
  const along = (at: number): number =>
    metresAt(at, column) * (column + 1 - x) + metresAt(at, column + 1) * (x - column);
  return along(row) * (row + 1 - y) + along(row + 1) * (y - row);
}

/** Lakes count as land, and so does a cell with any of the coast in it. */
export function isLand({ lat, lon }: Position): boolean {
  return byteAt(Math.floor((90 - lat) * CELLS_PER_DEGREE), Math.floor((lon + 180) * CELLS_PER_DEGREE)) !== SEA;
}
