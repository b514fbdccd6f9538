// Reads each row's position, from two columns or from one.

import { OptionError } from "../../errors.js";
import type { ColumnRef } from "../table/columns.js";
import type { CsvRecord } from "../text/csv-record.js";
import { isBlank } from "../text/fields.js";
import type { Cells } from "./cells.js";
import { parseMeasure } from "./numbers.js";

export interface PositionOptions {
  lat?: ColumnRef | undefined;
  lon?: ColumnRef | undefined;
  /** In place of the two: a column with `POINT (lon lat)` or `(lat, lon)`. */
  point?: ColumnRef | undefined;
}

/** Latitude and longitude, or the one column that has both. Empty if no position is given. */
export function positionRefs({ lat, lon, point }: PositionOptions): ColumnRef[] {
  if ((lat === undefined) !== (lon === undefined)) throw new OptionError("--lat and --lon go together. Give both.");
  if (lat !== undefined && point !== undefined)
    throw new OptionError("--point takes the place of --lat and --lon. Give one or the other.");
  return [lat, lon, point].filter((ref) => ref !== undefined);
}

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
  private readonly record: CsvRecord;

  /** Takes the columns of latitude and longitude, or the one that has both. */
  constructor(
    private readonly cells: Cells,
    private readonly columns: readonly number[],
  ) {
    this.record = cells.record;
  }

  /** Sets `lat` and `lon`. Returns false if the row has no position. */
  read(): boolean {
    if (this.columns.length === 1) this.readPoint(this.cells.has(this.columns[0]!) ? this.record.text() : "");
    else {
      this.lat = this.readCoordinate(this.columns[0]!);
      this.lon = this.readCoordinate(this.columns[1]!);
    }
    return !Number.isNaN(this.lat + this.lon);
  }

  /** After `read` has failed: whether that was for something else than an empty cell. */
  isGarbled(): boolean {
    const column = Number.isNaN(this.lat) ? this.columns[0]! : this.columns.at(-1)!;
    return this.cells.has(column) && !isBlank(this.record.text()) && !/^POINT EMPTY$/i.test(this.record.text());
  }

  private readCoordinate(column: number): number {
    if (!this.cells.has(column)) return Number.NaN;
    const plain = this.record.plainNumber();
    return Number.isNaN(plain) ? (parseMeasure(this.record.text()) ?? Number.NaN) : plain;
  }

  private readPoint(text: string): void {
    const [, x, y] = LON_FIRST.exec(text) ?? [];
    const [, lat = y, lon = x] = (x === undefined && LAT_FIRST.exec(text)) || [];
    this.lat = Number(lat);
    this.lon = Number(lon);
  }
}
