// Works out, from a document's first lines, where the columns of a job are.

import { type ColumnRef, findColumn, noSuchColumn } from "../input/columns.js";
import { readEitherOrder } from "../input/dates.js";
import type { Dialect } from "../input/dialect.js";
import { columnKey } from "../input/fields.js";
import { readHeading } from "../input/heading.js";
import { parseMeasure } from "../input/numbers.js";
import { quoted } from "../wording.js";
import type { FunctionName } from "./functions.js";
import type { EventsJob } from "./job.js";

export interface EventColumns extends Dialect {
  names: string[];
  defaults: string[];
  /** The document's own header, which may recur. */
  ownHeader: string[] | undefined;
  time: number;
  timeOfDay: number | undefined;
  position: { lat: number; lon: number } | undefined;
  values: { function: FunctionName; column: number; label: string; countsEmpty: boolean }[];
}

function isTime(text = ""): boolean {
  return readEitherOrder(text) !== undefined;
}

/**
 * The table of all columns stands in for a Spark job that takes a default such as "Unspecified" for its column's only mark
 * of no value, and so counts an empty cell there. See docs/aggregate.md.
 */
function isWord(fallback: string | undefined): boolean {
  return Boolean(fallback) && parseMeasure(fallback!) === undefined;
}

function namesOf(first: string[], job: EventsJob): Pick<EventColumns, "names" | "defaults" | "ownHeader"> | string {
  const { header } = job;
  if (!header) {
    const headerless = /^\d+$/.test(String(job.time)) && isTime(first[Number(job.time)]);
    return {
      names: headerless ? first.map((_, i) => String(i)) : first,
      defaults: [],
      ownHeader: headerless ? undefined : first,
    };
  }
  const positions = first.map((name) => header.names.findIndex((given) => columnKey(given) === columnKey(name)));
  const isHeader = positions.filter((at, i) => at >= 0 && first[i] !== "").length * 2 > header.names.length;
  // If the data has its own header with the same columns in another order, that order is used.
  if (isHeader && new Set(positions).size === header.names.length && !positions.includes(-1)) {
    return {
      names: positions.map((at) => header.names[at]!),
      defaults: positions.map((at) => header.defaults[at] ?? ""),
      ownHeader: first,
    };
  }
  const moved = isHeader
    ? first.find((name, i) => name !== "" && positions[i]! >= 0 && columnKey(header.names[i] ?? "") !== columnKey(name))
    : undefined;
  if (moved !== undefined) return `its own header has ${quoted(moved)} in another place than the --header file`;
  return { ...header, ownHeader: isHeader ? first : undefined };
}

/** The columns, or why the document cannot be read. */
export function resolveColumns(head: Buffer, job: EventsJob): EventColumns | string {
  const dialect = readHeading(head);
  if (typeof dialect === "string") return dialect;
  const naming = namesOf(dialect.names, job);
  if (typeof naming === "string") return naming;
  const { names } = naming;
  const { time, timeOfDay, space } = job;
  const refs = [time, timeOfDay, space?.lat, space?.lon, ...job.values.map(({ column }) => column)];
  const absent = refs.find((ref) => ref !== undefined && findColumn(names, ref) === undefined);
  if (absent !== undefined) return noSuchColumn(names, absent);

  const at = (ref: ColumnRef): number => findColumn(names, ref)!;
  const every = names
    .slice(0, names.findLastIndex((name) => name !== "") + 1)
    .map((_, column) => ({ function: "count" as const, column }));
  const values = (job.values.length > 0 ? job.values : every).map(({ function: name, column }) => ({
    function: name,
    column: at(column),
    label: `${name}_${names[at(column)] || at(column)}`,
    countsEmpty: job.values.length === 0 && isWord(naming.defaults[at(column)]),
  }));
  return {
    ...dialect,
    ...naming,
    // Without a header to mark where the data begins, a first row that merely looks like a title must not be lost.
    titleLines: naming.ownHeader ? dialect.titleLines : 0,
    time: at(time),
    timeOfDay: timeOfDay === undefined ? undefined : at(timeOfDay),
    position: space && { lat: at(space.lat), lon: at(space.lon) },
    values,
  };
}
