// Copies the rows of one table, and appends each row's region.

import { NO_REGION } from "../aggregate/job.js";
import { guarded } from "../csv.js";
import { InputError } from "../errors.js";
import { PLACEMENT_METHODS } from "../geo/place.js";
import type { PartReport } from "../input/scanner.js";
import { placesOf } from "../input/table/columns.js";
import type { Bind, Table } from "../input/table/reader.js";
import type { LocatedColumns } from "./columns.js";
import type { Locate } from "./locator.js";
import type { Output } from "./output.js";

export interface Copying {
  /** The columns of the output, before the added ones. */
  columns: readonly string[];
  locate: Locate;
  /** Whether a point lies in a region. */
  holds(lat: number, lon: number): boolean;
  output: Output;
}

type Placement = ReturnType<Locate>;

const NOWHERE: Placement = { method: "unassigned" };

function addedCells({ state = NO_REGION, method, distanceKm }: Placement): string[] {
  return [guarded(state), method, distanceKm?.toFixed(3) ?? ""];
}

export async function copyRows(
  file: string,
  table: Table<LocatedColumns>,
  { columns, locate, holds, output }: Copying,
): Promise<PartReport> {
  const counts = { inRegion: 0, nearRegion: 0, outsideRegions: 0, noPosition: 0, badPosition: 0, insideIfSwapped: 0 };
  /** The encoded region and method, by method and region. */
  const endings = new Map(PLACEMENT_METHODS.map((method) => [method, new Map<string | undefined, Buffer>()]));

  const append = ({ state, method, distanceKm }: Placement): void => {
    const known = endings.get(method)!;
    if (!known.has(state)) known.set(state, output.encode(["", ...addedCells({ state, method })]));
    const ending = known.get(state)!;
    output.add(ending, 0, ending.length - Number(distanceKm !== undefined));
    if (distanceKm !== undefined) output.add(Buffer.from(`${distanceKm.toFixed(3)}\n`));
  };

  const bind: Bind<LocatedColumns> = (cells, { names, position }) => {
    const places = placesOf(names, columns);
    if (places.includes(-1))
      throw new InputError("a header with other columns starts here. Split the file.", { file, line: cells.line });
    const isInOrder = names.length === columns.length && places.every((place, i) => place === i);
    const point = cells.position(position);
    let hasPosition = false;

    const place = (): Placement => {
      if (!hasPosition) {
        counts.noPosition++;
        if (point.isGarbled()) counts.badPosition++;
        return NOWHERE;
      }
      const placement = locate(point);
      counts[placement.method === "polygon" ? "inRegion" : placement.state ? "nearRegion" : "outsideRegions"]++;
      if (placement.method !== "polygon" && holds(point.lon, point.lat)) counts.insideIfSwapped++;
      return placement;
    };

    /** Cells beyond the header follow the added ones, so that those stay in their columns. */
    const rewrite = (texts: readonly string[], placement: Placement): void => {
      const row = new Array<string>(columns.length).fill("");
      places.forEach((place, i) => {
        row[place] = texts[i] ?? "";
      });
      const extra = texts.slice(names.length);
      output.add(output.encode([...row, ...addedCells(placement), ...(extra.some(Boolean) ? extra : [])]));
    };

    return {
      readKey: () => (hasPosition = point.read()),
      add() {
        const placement = place();
        const { row } = cells;
        if (isInOrder && row.length === names.length && row.copy(output.delimiter, output.add)) append(placement);
        else rewrite(row.untrimmedTexts(), placement);
      },
      addMalformed: (texts) => rewrite(texts, NOWHERE),
    };
  };
  return { ...(await table.read(bind)), counts };
}
