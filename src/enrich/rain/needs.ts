// Gathers the years and the rough places for which the gauges must be read.

import { yearOfDay } from "../../calendar.js";
import { MARGIN } from "../../estimate/days/series.js";
import { canBeDegrees } from "../../input/cells/coordinates.js";
import type { Position } from "../../stations/station.js";
import { signedLon } from "../../stations/station.js";
import type { RowTime } from "./local-days.js";

const CELLS_PER_DEGREE = 4;
/** The clocks of the world lie between these hours from UTC. */
const [MOST_BEHIND, MOST_AHEAD] = [12, 14];

/** A copy with its longitude from -180 to 180, or undefined for what is nowhere on the globe, and for the placeholder 0,0. */
export function onGlobe({ lat, lon }: Position): Position | undefined {
  return canBeDegrees(lat, lon) && (lat !== 0 || lon !== 0) ? { lat, lon: signedLon(lon) } : undefined;
}

export class Needs {
  private readonly cells = new Map<number, Position>();
  private readonly days = new Set<number>();

  /** `longestSum` is in days. */
  constructor(private readonly longestSum: number) {}

  add(position: Position, { hours, instant }: RowTime): void {
    const step = (degrees: number): number => Math.floor(degrees * CELLS_PER_DEGREE);
    const cell = step(position.lat) * 400 * CELLS_PER_DEGREE + step(position.lon);
    if (!this.cells.has(cell)) this.cells.set(cell, position);
    if (instant === undefined) this.days.add(Math.floor(hours / 24));
    else this.days.add(Math.floor((instant / 60 - MOST_BEHIND) / 24)).add(Math.floor((instant / 60 + MOST_AHEAD) / 24));
  }

  get places(): Position[] {
    return [...this.cells.values()];
  }

  /** With those of the days around, whose readings are split with a day's own. So no row's rain depends on other rows. */
  get years(): number[] {
    const years = new Set<number>();
    for (const day of this.days)
      for (let year = yearOfDay(day - this.longestSum + 1 - MARGIN); year <= yearOfDay(day + MARGIN); year++)
        years.add(year);
    return [...years].sort((a, b) => a - b);
  }
}
