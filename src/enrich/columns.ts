// Finds the columns that enrich reads.
import { parseMeasure } from "../input/cells/numbers.js";
import { type ColumnRef, findColumn, isIndex, noSuchColumn } from "../input/table/columns.js";
import type { Columns, Wanted } from "../input/table/wanted.js";

export interface LocatedColumns extends Columns {
  position: number[];
}

function isCoordinate(cell: string): boolean {
  return parseMeasure(cell) !== undefined || /\d\s*\)$/.test(cell);
}

export function locatedTable(refs: readonly ColumnRef[]): Wanted<LocatedColumns> {
  const areIndexes = refs.every(isIndex);
  return {
    ignoresNames: areIndexes,
    find(sample) {
      const { names } = sample;
      const absent = refs.find((ref) => findColumn(names, ref) === undefined);
      if (absent !== undefined) return noSuchColumn(sample, absent);
      const position = refs.map((ref) => findColumn(names, ref)!);
      const lacksHeader = areIndexes && position.every((column) => isCoordinate(names[column]!));
      return { names: lacksHeader ? names.map((_, i) => String(i)) : names, lacksHeader, position };
    },
  };
}
