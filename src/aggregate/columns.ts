// Works out, from a document's first lines, where the columns of a job are.
import { unreadFormat } from "../input/archives.js";
import { readEitherOrder } from "../input/dates.js";
import { type Dialect, sniffDialect } from "../input/dialect.js";
import { columnKey, splitFields } from "../input/fields.js";
import { headLines } from "../input/lines.js";
import { parseMeasure } from "../input/numbers.js";
import { quoted, sampled } from "../wording.js";
import type { FunctionName } from "./functions.js";
import type { ColumnRef, EventsJob } from "./job.js";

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

/** The index of a column: by its exact name, else by index, else by its name without case and punctuation. */
export function findColumn(names: readonly string[], ref: ColumnRef): number | undefined {
  const text = String(ref);
  if (typeof ref === "string" && names.includes(ref)) return names.indexOf(ref);
  if (/^\d+$/.test(text)) return Number(text) < names.length ? Number(text) : undefined;
  const loose = names.findIndex((name) => columnKey(name) === columnKey(text));
  return loose < 0 || columnKey(text) === "" ? undefined : loose;
}

export function noSuchColumn(names: readonly string[], ref: ColumnRef): string {
  return `it has no column ${quoted(String(ref))} (its columns are ${sampled(names, 30)})`;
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
  const format = unreadFormat(head);
  if (format) return `it is in ${format} format, which rainrank does not read`;
  const lines: string[] = [];
  for (const line of headLines(head)) if (lines.push(line) === 200) break;
  const dialect = sniffDialect(lines);
  const firstLine = lines[dialect.titleLines];
  if (!firstLine?.trim())
    return lines.length === 0 && head.length > 0 ? "its first line is over the limit of 64 KB" : "it is empty";
  if (firstLine.includes("\0")) return "it is not text";

  const naming = namesOf(splitFields(firstLine, dialect.delimiter), job);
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
    titleLines: naming.ownHeader ? dialect.titleLines + 1 : 0,
    time: at(time),
    timeOfDay: timeOfDay === undefined ? undefined : at(timeOfDay),
    position: space && { lat: at(space.lat), lon: at(space.lon) },
    values,
  };
}
