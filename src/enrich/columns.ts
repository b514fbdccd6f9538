// Finds the columns that enrich reads.
import type { TimeColumns } from "../input/cells/time-column.js";
import { isProblem } from "../input/problem.js";
import { type ColumnRef, isIndex } from "../input/table/columns.js";
import { findPosition, isPositionRow, type PositionColumns } from "../input/table/position-columns.js";
import type { Columns, Wanted } from "../input/table/wanted.js";

export interface Dating {
  time: TimeColumns;
  timeOfDay: number | undefined;
}

export interface LocatedColumns extends Columns, PositionColumns {
  /** Only for adding rain. */
  dating?: Dating;
}

export function locatedTable(refs: readonly ColumnRef[], hasCrs: boolean): Wanted<LocatedColumns> {
  return {
    ignoresNames: refs.length > 0 && refs.every(isIndex),
    find(sample, first) {
      const found = findPosition(sample, { refs, hasCrs }, first);
      if (isProblem(found)) return found;
      const { names } = sample;
      const lacksHeader = refs.every(isIndex) && isPositionRow(names, found.position);
      return { ...found, names: lacksHeader ? names.map((_, i) => String(i)) : names, lacksHeader };
    },
  };
}
