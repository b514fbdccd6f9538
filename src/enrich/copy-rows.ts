// Copies the rows of one table, and appends the added columns to each.

import { RowPlacer, type Space } from "../aggregate/place-rows.js";
import { InputError } from "../errors.js";
import { type Located, NOWHERE } from "../geo/locator.js";
import type { PartReport } from "../input/scanner.js";
import { placesOf } from "../input/table/columns.js";
import type { Bind, Table } from "../input/table/reader.js";
import type { Position } from "../stations/station.js";
import type { AddedColumns } from "./added-columns.js";
import type { LocatedColumns } from "./columns.js";
import type { Output } from "./output.js";

export interface Copying {
  /** The columns of the output, before the added ones. */
  columns: readonly string[];
  added: readonly AddedColumns[];
  space: Space;
  output: Output;
}

export function copyRows(
  file: string,
  table: Table<LocatedColumns>,
  { columns, added, space, output }: Copying,
): Promise<PartReport> {
  const bind: Bind<LocatedColumns> = (cells, own) => {
    const { names } = own;
    const places = placesOf(names, columns);
    if (places.includes(-1))
      throw new InputError("a header with other columns starts here. Split the file.", { file, line: cells.line });
    const isInOrder = names.length === columns.length && places.every((place, i) => place === i);
    const placer = new RowPlacer(cells, own, space);
    const sources = added.map((source) => source.bind(cells, own));
    let hasPosition = false;

    const append = (located: Located, position?: Position): void => {
      for (const cellsOf of sources) output.append(cellsOf(located, position));
    };

    /** Cells beyond the header follow the added ones, so that those stay in their columns. */
    const rewrite = (texts: readonly string[], located: Located, position?: Position): void => {
      const row = new Array<string>(columns.length).fill("");
      places.forEach((place, i) => {
        row[place] = texts[i] ?? "";
      });
      output.add(output.encode(row).subarray(0, -1));
      append(located, position);
      const extra = texts.slice(names.length);
      if (extra.some(Boolean)) output.append(extra);
      output.addAscii("\n");
    };

    return {
      readKey: () => (hasPosition = placer.position.read()),
      add() {
        const located = placer.place(hasPosition);
        const position = hasPosition ? placer.position : undefined;
        const { row } = cells;
        if (isInOrder && row.length === names.length && row.copy(output.delimiter, output.add)) {
          append(located, position);
          output.addAscii("\n");
        } else rewrite(row.untrimmedTexts(), located, position);
      },
      addMalformed: (texts) => rewrite(texts, NOWHERE),
    };
  };
  return table.read(bind);
}
