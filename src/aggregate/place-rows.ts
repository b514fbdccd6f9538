// Gives each row of a table its region, and counts the outcomes. Enrich and aggregate share it.
import { type Located, type Locator, NOWHERE } from "../geo/locator.js";
import { canBeDegrees } from "../input/cells/coordinates.js";
import type { PositionReader, PositionUse } from "../input/cells/position.js";
import type { Cursor } from "../input/table/cursor.js";
import type { PositionColumns } from "../input/table/position-columns.js";

const NO_OUTCOMES = {
  inRegion: 0,
  /** Off a shore, or in an ocean. */
  nearRegion: 0,
  outsideRegions: 0,
  noPosition: 0,
  /** Of those without a position, the ones with a coordinate that is neither blank nor readable. */
  badPosition: 0,
  /** Of those not in a region, the ones that would be with their coordinates exchanged. */
  insideIfSwapped: 0,
  /** Of those outside, the ones that are nowhere on the globe. */
  notDegrees: 0,
};

/** How to read positions, and where the regions are. */
export interface Space extends PositionUse {
  locator: Locator;
}

export class RowPlacer {
  readonly position: PositionReader;
  private readonly counts: typeof NO_OUTCOMES;

  constructor(
    private readonly cells: Cursor,
    { position, positionNote }: PositionColumns,
    private readonly space: Space,
  ) {
    this.position = cells.position(position, space);
    this.counts = cells.counts(NO_OUTCOMES);
    if (positionNote) cells.report.positionNote = positionNote;
  }

  /** Takes what `position.read()` has returned for the row. */
  place(hasPosition: boolean): Located {
    const { position, counts } = this;
    if (!hasPosition) {
      counts.noPosition++;
      if (position.isGarbled()) counts.badPosition++;
      return NOWHERE;
    }
    const located = this.space.locator.locate(position);
    if (located.method === "polygon") counts.inRegion++;
    else this.countOutside(located);
    return located;
  }

  private countOutside({ state }: Located): void {
    const { position, counts, cells } = this;
    if (state === undefined) counts.outsideRegions++;
    else counts.nearRegion++;
    if (this.space.locator.holds(...position.exchanged())) counts.insideIfSwapped++;
    if (!canBeDegrees(position.lat, position.lon)) {
      counts.notDegrees++;
      cells.report.firstNotDegrees ??= { text: position.text(), line: cells.line };
    }
  }
}
