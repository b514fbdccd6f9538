// From the merged groups to the rows of the result.
import { fsum, median, sum } from "d3-array";
import { periodLabel } from "../input/time/periods.js";
import { compareText } from "../wording.js";
import { type FunctionName, isNumeric } from "./functions.js";
import { cellsPerValue, type Extra, type GroupBlock, HEAD } from "./groups.js";
import { ALL_TIMES, type EventsJob } from "./job.js";

export interface AggregateRow {
  time: string;
  region: string;
  count: number;
  /** One for each of the result's `columns`. Null where a function has no value to work on. */
  values: (number | null)[];
}

/** Each row is made when it is asked for, because ten million would not fit in memory as objects. */
export interface Rows extends Iterable<AggregateRow> {
  length: number;
}

function resultOf(name: FunctionName, cells: Float64Array, at: number, extra?: Extra): number | null {
  const count = cells[at]!;
  if (count === 0) return isNumeric(name) ? null : 0;
  if (name === "count") return count;
  if (extra instanceof Set) return extra.size;
  if (name === "median") return median(extra!)!;
  if (name === "min" || name === "max") return cells[at + 1]!;
  const total = extra ? fsum([cells[at + 1]!, cells[at + 2]!, ...extra]) : cells[at + 1]! + cells[at + 2]!;
  return name === "mean" ? total / count : total;
}

/** The groups by time, then region. Each is given as its number in its block times the number of blocks, plus its block. */
function inOrder(blocks: readonly GroupBlock[], length: number): Uint32Array {
  const names = [...new Set(blocks.flatMap(({ regions }) => regions))].sort(compareText);
  const ranks = new Map(names.map((name, rank) => [name, rank]));
  const [places, keys] = [new Uint32Array(length), new Float64Array(length)];
  let next = 0;
  blocks.forEach(({ cells, width, regions }, block) => {
    for (let at = 0; at < cells.length; at += width, next++) {
      places[next] = (at / width) * blocks.length + block;
      keys[next] = cells[at]! * names.length + ranks.get(regions[cells[at + 1]!]!)!;
    }
  });
  const order = Uint32Array.from(places.keys()).sort((a, b) => keys[a]! - keys[b]!);
  return order.map((group) => places[group]!);
}

/** By time, then region. */
export function rowsOf(blocks: readonly GroupBlock[], job: EventsJob): Rows {
  const { values: specs, resolution } = job;
  const labelOf = (period: number): string => (job.time === undefined ? ALL_TIMES : periodLabel(period, resolution));
  const length = sum(blocks, ({ cells, width }) => cells.length / width);
  const step = cellsPerValue(specs.length);
  const nameAt = (cell: number): FunctionName => specs[(cell - HEAD) / step]?.function ?? "count";
  // Sorting and medians can take long, so they are done now. While the file is written, Ctrl-C would have to wait for them.
  const order = inOrder(blocks, length);
  const withExtras = blocks.map(
    ({ cells, width, extras }) =>
      new Map(extras.map(([at, extra]) => [at, resultOf(nameAt(at % width), cells, at, extra)])),
  );
  function* rows(): Generator<AggregateRow> {
    let [period, time] = [Number.NaN, ""];
    for (const place of order) {
      const block = place % blocks.length;
      const { cells, width, regions } = blocks[block]!;
      const group = Math.floor(place / blocks.length) * width;
      if (cells[group] !== period) [period, time] = [cells[group]!, labelOf(cells[group]!)];
      const values = new Array<number | null>((width - HEAD) / step);
      for (let i = 0, at = group + HEAD; i < values.length; i++, at += step)
        values[i] = withExtras[block]!.get(at) ?? resultOf(nameAt(at - group), cells, at);
      yield { time, region: regions[cells[group + 1]!]!, count: cells[group + 2]!, values };
    }
  }
  return { length, [Symbol.iterator]: rows };
}

/** How many rows of the input the groups hold. */
export function rowsIn(blocks: readonly GroupBlock[]): number {
  let rows = 0;
  for (const { cells, width } of blocks)
    for (let group = 0; group < cells.length; group += width) rows += cells[group + 2]!;
  return rows;
}
