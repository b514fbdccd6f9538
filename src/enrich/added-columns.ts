// The columns that enrich appends to each row.
import { NO_REGION } from "../aggregate/job.js";
import { guarded } from "../csv.js";
import { OptionError } from "../errors.js";
import type { Located } from "../geo/locator.js";
import type { Region } from "../geo/region.js";
import type { Cursor } from "../input/table/cursor.js";
import { columnKey } from "../input/text/fields.js";
import type { Position } from "../stations/station.js";
import { quoted, sampled } from "../wording.js";
import type { LocatedColumns } from "./columns.js";

/** The cells for the current row, already guarded. A malformed row has no position, and its own cells are not to be read. */
export type AddedCells = (located: Located, position: Position | undefined) => readonly string[];

/** A source of appended columns. The output has the columns of each source in turn. */
export interface AddedColumns {
  names: readonly string[];
  /** Called for each header, so that the source can make readers for cells of its own. */
  bind(cells: Cursor, columns: LocatedColumns): AddedCells;
}

/** Names that differ from the input's and from each other. Case does not count, because SQL ignores it. */
export function distinctNames(names: readonly string[], input: readonly string[]): string[] {
  const taken = new Set(input.map((name) => name.trim().toLowerCase()));
  return names.map((name) => {
    let free = name;
    for (let n = 1; taken.has(free.toLowerCase()); n++) free = `${name}_added${n > 1 ? n : ""}`;
    taken.add(free.toLowerCase());
    return free;
  });
}

export function regionColumns(regions: readonly Region[]): AddedColumns {
  const inside = regions.map(({ code }) => [guarded(code), "polygon", ""]);
  const nowhere = [NO_REGION, "unassigned", ""];
  const cellsOf: AddedCells = ({ state, method, distanceKm, index }) => {
    if (method === "polygon") return inside[index]!;
    return state === undefined ? nowhere : [guarded(state), method, distanceKm?.toFixed(3) ?? ""];
  };
  return { names: ["region", "region_method", "region_distance_km"], bind: () => cellsOf };
}

/** A number is not guarded, so that -1.5e-7 stays one. */
function propertyCell(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return String(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
  const withoutBigInts = (_: string, inner: unknown): unknown => (typeof inner === "bigint" ? String(inner) : inner);
  return guarded(typeof value === "object" ? JSON.stringify(value, withoutBigInts) : String(value));
}

/** Properties of each row's region. `file` holds the regions. A bundled state has only its name. */
export function fieldColumns(regions: readonly Region[], fields: readonly string[], file: string): AddedColumns {
  const all = regions.map(({ name, properties }) => new Map(Object.entries(properties ?? (name ? { name } : {}))));
  const known = [...new Set(all.flatMap((properties) => [...properties.keys()]))];
  const keys = fields.map((field) => {
    const key = known.includes(field) ? field : known.find((other) => columnKey(other) === columnKey(field));
    if (key !== undefined) return key;
    const remedy = known.length > 0 ? `Give --region-field one of ${sampled(known, 60)}.` : "They have no fields.";
    throw new OptionError(`${file}: its regions have no field ${quoted(field)}. ${remedy}`);
  });
  const rows = all.map((properties) => keys.map((key) => propertyCell(properties.get(key))));
  const empty = keys.map(() => "");
  return {
    names: fields.map(guarded),
    bind:
      () =>
      ({ index }) =>
        rows[index] ?? empty,
  };
}
