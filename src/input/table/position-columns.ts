// The options that name the columns of a position.
import { OptionError } from "../../errors.js";
import type { ColumnRef } from "./columns.js";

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
