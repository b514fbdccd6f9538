// Works out, from a document's first lines, where the columns of a job are.

import type { TimeColumns } from "../input/cells/time-column.js";
import { isProblem, type Problem } from "../input/problem.js";
import { isValue } from "../input/table/below-header.js";
import { type ColumnRef, findColumn, isIndex, lacking, noSuchColumn } from "../input/table/columns.js";
import { findPosition, isPositionRow, type PositionColumns } from "../input/table/position-columns.js";
import { findTimeColumns } from "../input/table/time-columns.js";
import type { Columns, Sample, Wanted } from "../input/table/wanted.js";
import { columnKey } from "../input/text/fields.js";
import { readEitherOrder } from "../input/time/dates.js";
import { quoted } from "../wording.js";
import type { FunctionName } from "./functions.js";
import type { EventsJob } from "./job.js";

export interface EventColumns extends Columns, PositionColumns {
  time: TimeColumns | undefined;
  timeOfDay: number | undefined;
  by: number | undefined;
  /** `name` is the column's name in messages and in the output, which is the same for every file. */
  values: { function: FunctionName; column: number; name: string }[];
}

/** Whether the column that every row has is given by its index: the time, or else the position, or else all others. */
function isByIndex({ time, space, by, values }: EventsJob): boolean {
  const others = [by ?? [], values.map(({ column }) => column)].flat();
  const refs = time === undefined ? (space?.position ?? others) : [time];
  return refs.length > 0 && refs.every(isIndex);
}

/** For a job that gives its columns by index: whether the line that was offered as the header is a row. */
function isRow(cells: readonly string[], { time, space }: EventsJob): boolean {
  const indexOf = (ref: ColumnRef): number => Number.parseInt(String(ref), 10);
  if (time !== undefined) return readEitherOrder(cells[indexOf(time)] ?? "") !== undefined;
  return space ? isPositionRow(cells, space.position.map(indexOf)) : cells.some(isValue);
}

/** The columns' names: the table's own, those of the --header file, or their indexes. */
function namesOf(sample: Sample, job: EventsJob): Columns | Problem {
  const { header } = job;
  const first = sample.names;
  if (!header) {
    const lacksHeader = isByIndex(job) && isRow(first, job);
    return { names: lacksHeader ? first.map((_, i) => String(i)) : first, lacksHeader };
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
    };
  }
  const moved = isHeader
    ? first.find((name, i) => name !== "" && positions[i]! >= 0 && given[i] !== keys[i])
    : undefined;
  if (moved === undefined) return { ...header, lacksHeader: !isHeader };
  const message = `its own header has ${quoted(moved)} in another place than the --header file`;
  return lacking(sample, message, "Correct that file, or leave out --header.");
}

/** An earlier result of aggregate, or a daily.csv. */
export function hasOwnRegions(names: readonly string[]): boolean {
  return names[0] === "time" && names[1] === "region";
}

function findEventColumns(sample: Sample, job: EventsJob, first?: EventColumns): EventColumns | Problem {
  const naming = namesOf(sample, job);
  if (isProblem(naming)) return naming;
  const { names } = naming;
  const { timeOfDay, space, by = !space && hasOwnRegions(names) ? "region" : undefined } = job;
  const firstRow = naming.lacksHeader ? sample.names : sample.rows[0];
  const time = job.time === undefined ? undefined : findTimeColumns(names, firstRow, job.time);
  if (job.time !== undefined && !time) return noSuchColumn({ ...sample, names }, job.time);

  const refs = [
    timeOfDay,
    by,
    ...(space?.position ?? []),
    ...job.values.map(({ column }) => column),
    ...(job.order ?? []),
  ].filter((ref) => ref !== undefined);
  // A name that one option lists among its alternatives has them in every option.
  const lists = [...(time?.length === 1 ? [job.time] : []), ...refs]
    .map((ref) => String(ref).split(","))
    .filter(({ length }) => length > 1);
  const at = (ref: ColumnRef): number | undefined =>
    findColumn(names, ref) ?? findColumn(names, lists.find((list) => list.includes(String(ref)))?.join() ?? ref);
  const absent = refs.find((ref) => at(ref) === undefined);
  if (absent !== undefined) return noSuchColumn({ ...sample, names }, absent);
  const position = { refs: space?.position.map((ref) => at(ref)!) ?? [], hasCrs: space?.crs !== undefined };
  const located = space ? findPosition({ ...sample, names }, position, first) : { position: [] };
  if (isProblem(located)) return located;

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
  const columns: EventColumns = {
    ...naming,
    time,
    timeOfDay: timeOfDay === undefined ? undefined : at(timeOfDay),
    ...located,
    by: by === undefined ? undefined : at(by),
    values:
      chosen.length > 0
        ? chosen
        : counted.map((column) => ({ function: "count", column, name: names[column] || String(column) })),
  };
  const used = [
    ...(time ?? []),
    columns.timeOfDay,
    ...columns.position,
    columns.by,
    ...columns.values.map(({ column }) => column),
  ];
  return { ...columns, used: used.filter((column) => column !== undefined) };
}

export function wantedBy(job: EventsJob): Wanted<EventColumns> {
  return {
    // Without a time or a position, any line might pass for a header.
    ignoresNames: isByIndex(job) || (job.time === undefined && !job.space),
    find(sample, first) {
      // Without --value every column is counted, in the order of the first header.
      const order = job.values.length === 0 && first?.values.map(({ column }) => first.names[column]!);
      return findEventColumns(sample, order ? { ...job, order } : job, first);
    },
  };
}
