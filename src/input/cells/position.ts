// Reads each row's position, from two columns or from one, and gathers what only the whole column can show.

import type { Crs } from "../crs/crs.js";
import type { Cells } from "./cells.js";
import { canBeDegrees, parseCoordinate, parsePair } from "./coordinates.js";
import { isBlank } from "./empty.js";
import type { DecimalMark } from "./numbers.js";

export type PointOrder = "lat-lon" | "lon-lat";

/** What the user has said of the positions. */
export interface PositionUse {
  crs?: Pick<Crs, "toDegrees"> | undefined;
  /** The order in a cell that does not state its own. */
  pointOrder?: PointOrder | undefined;
}

/** The pairs are the cells with two numbers that do not state their order. */
export const NO_POSITION_EVIDENCE = {
  pairsLatFirst: 0,
  pairsLonFirst: 0,
  /** Pairs that can be degrees only in the order in which they were read, and only in the other order. */
  pairsProven: 0,
  pairsDisproven: 0,
  /** Positions that were taken for degrees although a projection was given. */
  unprojected: 0,
};

export type PositionEvidence = typeof NO_POSITION_EVIDENCE;

/** WGS 84, and NAD83 which is within two metres of it. */
const PLAIN_SRIDS = [4326, 4269];

/** In a projection, a step of one unit is far less than a degree. */
function isProjected({ toDegrees }: Pick<Crs, "toDegrees">): boolean {
  return !(Math.abs(toDegrees(11, 11)[1] - toDegrees(10, 10)[1]) > 0.5);
}

export class PositionReader {
  /** In degrees. Both are infinite for a position that cannot be brought to degrees. */
  lat = 0;
  lon = 0;
  /** As they are written. */
  private x = 0;
  private y = 0;
  /** How many of the row's coordinates have a hemisphere of the other axis. */
  private misplaced = 0;
  private readonly projectedMark: DecimalMark | undefined;

  /** Takes the columns of latitude and longitude, or the one that has both. */
  constructor(
    private readonly cells: Cells,
    private readonly columns: readonly number[],
    private readonly use: PositionUse,
    usualMark: DecimalMark,
    private readonly evidence: PositionEvidence,
  ) {
    this.projectedMark = use.crs && isProjected(use.crs) ? usualMark : undefined;
  }

  /** Sets `lat` and `lon`. Returns false if the row has no position. */
  read(): boolean {
    if (this.columns.length === 1) this.readPair();
    else this.readCoordinates();
    this.lat = this.y;
    this.lon = this.x;
    if (Number.isNaN(this.x) || Number.isNaN(this.y)) return false;
    if (!this.use.crs) return true;
    // Such numbers are a placeholder or degrees. No data lies within a few hundred units of a projection's origin.
    if (!this.projectedMark || !canBeDegrees(this.y, this.x)) [this.lon, this.lat] = this.toDegrees(this.x, this.y);
    else if (this.x !== 0 || this.y !== 0) this.evidence.unprojected++;
    return true;
  }

  /** Where the row would lie with its two coordinates exchanged. */
  exchanged(): [lon: number, lat: number] {
    return this.toDegrees(this.y, this.x);
  }

  /** After `read` has failed: whether that was for something else than an empty cell. */
  isGarbled(): boolean {
    const column = Number.isNaN(this.lat) ? this.columns[0]! : this.columns.at(-1)!;
    if (!this.cells.has(column)) return false;
    const text = this.cells.row.text();
    return !isBlank(text) && !/^(?:POINT EMPTY|\[\s*\])$/i.test(text);
  }

  /** The position as it is written. */
  text(): string {
    return this.columns.map((column) => this.cells.row.field(column)).join(", ");
  }

  private toDegrees(x: number, y: number): [lon: number, lat: number] {
    const degrees = this.use.crs?.toDegrees(x, y) ?? [x, y];
    return Number.isNaN(degrees[0]) ? [Infinity, Infinity] : degrees;
  }

  private readCoordinates(): void {
    this.misplaced = 0;
    this.y = this.readCoordinate(this.columns[0]!, "lon");
    this.x = this.readCoordinate(this.columns[1]!, "lat");
    if (this.misplaced === 0) return;
    // Hemispheres say more than the columns' names, if both agree.
    [this.x, this.y] = this.misplaced === 2 ? [this.y, this.x] : [Number.NaN, Number.NaN];
  }

  private readCoordinate(column: number, otherAxis: "lat" | "lon"): number {
    const { cells } = this;
    if (!cells.has(column)) return Number.NaN;
    const plain = cells.row.plainNumber();
    if (!Number.isNaN(plain)) return plain;
    const coordinate = parseCoordinate(cells.row.text(), this.projectedMark);
    if (coordinate?.axis === otherAxis) this.misplaced++;
    return coordinate?.value ?? Number.NaN;
  }

  private readPair(): void {
    const { cells, use, evidence } = this;
    const pair = cells.has(this.columns[0]!) ? parsePair(cells.row.text()) : undefined;
    if (!pair || (pair.srid && !use.crs && !PLAIN_SRIDS.includes(pair.srid))) {
      this.x = this.y = pair ? Infinity : Number.NaN;
      return;
    }
    const { first, second, isStated } = pair;
    const isUsuallyLonFirst = pair.isLonFirst || (this.projectedMark !== undefined && !isStated);
    const isLonFirst = isStated || !use.pointOrder ? isUsuallyLonFirst : use.pointOrder === "lon-lat";
    this.x = isLonFirst ? first : second;
    this.y = isLonFirst ? second : first;
    if (isStated) return;
    if (isLonFirst) evidence.pairsLonFirst++;
    else evidence.pairsLatFirst++;
    const isPossible = canBeDegrees(this.y, this.x);
    if (isPossible !== canBeDegrees(this.x, this.y)) evidence[isPossible ? "pairsProven" : "pairsDisproven"]++;
  }
}
