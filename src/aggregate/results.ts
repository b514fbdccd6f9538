// From the merged groups to the rows of the result.
import { periodLabel } from "../input/periods.js";
import { compareText } from "../wording.js";
import type { GroupBlock } from "./groups.js";
import type { EventsJob } from "./job.js";
import { createGroups } from "./scan-events.js";

export interface AggregateRow {
  time: string;
  region: string;
  count: number;
  /** One for each of the result's `columns`. Null where a function has no value to work on. */
  values: (number | null)[];
}

/** By time, then region. */
export function toRows(blocks: readonly GroupBlock[], job: EventsJob): AggregateRow[] {
  const rows: AggregateRow[] = [];
  const periods = new Int32Array(blocks.reduce((total, { cells, width }) => total + cells.length / width, 0));
  for (const block of blocks) {
    for (const { period, region, rows: count, values } of createGroups(job).merge(block).results()) {
      periods[rows.length] = period;
      rows.push({ time: "", region, count, values });
    }
  }
  const order = [...rows.keys()].sort(
    (a, b) => periods[a]! - periods[b]! || compareText(rows[a]!.region, rows[b]!.region),
  );
  let time = "";
  return order.map((at, i) => {
    if (i === 0 || periods[at] !== periods[order[i - 1]!]) time = periodLabel(periods[at]!, job.resolution);
    rows[at]!.time = time;
    return rows[at]!;
  });
}
