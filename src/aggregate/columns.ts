// Works out, from a document's first lines, where the columns of a job are.

import { findTimeColumns, type TimeColumns } from "../input/cells/time-column.js";
import { type ColumnRef, findColumn, noSuchColumn } from "../input/table/columns.js";
import type { Heading } from "../input/table/heading.js";
import { columnKey } from "../input/text/fields.js";
import { readEitherOrder } from "../input/time/dates.js";
import { quoted } from "../wording.js";
import type { FunctionName } from "./functions.js";
import type { EventsJob } from "./job.js";

export interface EventColumns {
  names: string[];
  defaults: string[];
  /** The document's own header, which may recur. */
  ownHeader: string[] | undefined;
  time: TimeColumns;
  timeOfDay: number | undefined;
  position: number[];
  by: number | undefined;
  /** `name` is the column's name in messages and in the output, which is the same for every file. */
  values: { function: FunctionName; column: number; name: string }[];
}

type Naming = Pick<EventColumns, "names" | "defaults" | "ownHeader">;

function namesOf(first: string[], { header, time }: EventsJob): Naming | string {
  if (!header) {
    const index = /^(\d+)(?:,\d+)*$/.exec(String(time))?.[1];
    const headerless = index !== undefined && readEitherOrder(first[Number(index)] ?? "") !== undefined;
    return {
      names: headerless ? first.map((_, i) => String(i)) : first,
      defaults: [],
      ownHeader: headerless ? undefined : first,
    };
  }
  const given = header.names.map(columnKey);
  const placeOf = new Map(given.map((key, at) => [key, at] as const).reverse());
  const keys = first.map(columnKey);
  const positions = keys.map((key) => placeOf.get(key) ?? -1);
  const isHeader = positions.filter((at, i) => at >= 0 && first[i] !== "").length * 2 > given.length;
  // If the data has its own header with the same columns in another order, that order is used.
  if (isHeader && new Set(positions).size === given.length && !positions.includes(-1)) {
    return {
      names: positions.map((at) => header.names[at]!),
      defaults: positions.map((at) => header.defaults[at] ?? ""),
      ownHeader: first,
    };
  }
  const moved = isHeader
    ? first.find((name, i) => name !== "" && positions[i]! >= 0 && given[i] !== keys[i])
    : undefined;
  if (moved !== undefined) return `its own header has ${quoted(moved)} in another place than the --header file`;
  return { ...header, ownHeader: isHeader ? first : undefined };
}

/** An earlier result of aggregate, or a daily.csv. */
export function hasOwnRegions(names: readonly string[]): boolean {
  return names[0] === "time" && names[1] === "region";
}

/** The columns, or why the document cannot be read. */
export function resolveColumns(
  { names: first, rows }: Pick<Heading, "names" | "rows">,
  job: EventsJob,
): EventColumns | string {
  const naming = namesOf(first, job);
  if (typeof naming === "string") return naming;
  const { names } = naming;
  const { timeOfDay, space, by = !space && hasOwnRegions(names) ? "region" : undefined } = job;
  const time = findTimeColumns(names, naming.ownHeader ? rows[0] : first, job.time);
  if (!time) return noSuchColumn(names, job.time);

  const refs = [
    timeOfDay,
    by,
    ...(space?.position ?? []),
    ...job.values.map(({ column }) => column),
    ...(job.order ?? []),
  ].filter((ref) => ref !== undefined);
  // A name that one option lists among its alternatives has them in every option.
  const lists = [...(time.length === 1 ? [job.time] : []), ...refs]
    .map((ref) => String(ref).split(","))
    .filter(({ length }) => length > 1);
  const at = (ref: ColumnRef): number | undefined =>
    findColumn(names, ref) ?? findColumn(names, lists.find((list) => list.includes(String(ref)))?.join() ?? ref);
  const absent = refs.find((ref) => at(ref) === undefined);
  if (absent !== undefined) return noSuchColumn(names, absent);

  const chosen = job.values.map(({ function: name, column: ref }) => {
    const isListed =
      typeof ref === "string" &&
      !names.includes(ref) &&
      (ref.includes(",") || lists.some((list) => list.includes(ref)));
    return {
      function: name,
      column: at(ref)!,
      name: isListed ? ref.split(",")[0]! : names[at(ref)!] || String(at(ref)),
    };
  });
  const counted = job.order?.map((name) => at(name)!) ?? [...names.keys()].slice(0, names.findLastIndex(Boolean) + 1);
  return {
    ...naming,
    time,
    timeOfDay: timeOfDay === undefined ? undefined : at(timeOfDay),
    position: space?.position.map((ref) => at(ref)!) ?? [],
    by: by === undefined ? undefined : at(by),
    values:
      chosen.length > 0
        ? chosen
        : counted.map((column) => ({ function: "count", column, name: names[column] || String(column) })),
  };
}

export function usedColumns({ time, timeOfDay, position, by, values }: EventColumns): number[] {
  return [...time, timeOfDay, ...position, by, ...values.map(({ column }) => column)].filter(
    (column) => column !== undefined,
  );
}
