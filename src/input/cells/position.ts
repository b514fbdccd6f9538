// Reads each row's position, from two columns or from one.

import type { Cells } from "./cells.js";
import { isBlank } from "./empty.js";
import { parseMeasure } from "./numbers.js";

const NUMBER = String.raw`([+-]?\d+(?:\.\d*)?(?:e[+-]?\d+)?)`;
const LON_FIRST = new RegExp(
  String.raw`^(?:(?:SRID=4326;)?POINT\s*(?:Z|M|ZM)?\s*\(|\{.*"coordinates"\s*:\s*\[)\s*${NUMBER}[\s,]+${NUMBER}`,
  "i",
);
/** Some portals put an address before the brackets. */
const LAT_FIRST = new RegExp(String.raw`(?:^|\()\s*${NUMBER}\u00b0?\s*[,;]\s*${NUMBER}\u00b0?\s*\)?$`, "i");

export class PositionReader {
  lat = 0;
  lon = 0;

  /** Takes the columns of latitude and longitude, or the one that has both. */
  constructor(
    private readonly cells: Cells,
    private readonly columns: readonly number[],
  ) {}

  /** Sets `lat` and `lon`. Returns false if the row has no position. */
  read(): boolean {
    if (this.columns.length === 1) this.readPoint(this.cells.has(this.columns[0]!) ? this.cells.row.text() : "");
    else {
      this.lat = this.readCoordinate(this.columns[0]!);
      this.lon = this.readCoordinate(this.columns[1]!);
    }
    return !Number.isNaN(this.lat + this.lon);
  }

  /** After `read` has failed: whether that was for something else than an empty cell. */
  isGarbled(): boolean {
    const column = Number.isNaN(this.lat) ? this.columns[0]! : this.columns.at(-1)!;
    return this.cells.has(column) && !isBlank(this.cells.row.text()) && !/^POINT EMPTY$/i.test(this.cells.row.text());
  }

  private readCoordinate(column: number): number {
    if (!this.cells.has(column)) return Number.NaN;
    const plain = this.cells.row.plainNumber();
    return Number.isNaN(plain) ? (parseMeasure(this.cells.row.text()) ?? Number.NaN) : plain;
  }

  private readPoint(text: string): void {
    const [, x, y] = LON_FIRST.exec(text) ?? [];
    const [, lat = y, lon = x] = (x === undefined && LAT_FIRST.exec(text)) || [];
    this.lat = Number(lat);
    this.lon = Number(lon);
  }
}
