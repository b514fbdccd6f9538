// Reads each row's place and day, and queues them for their rain.
import type { Cursor } from "../../input/table/cursor.js";
import type { LocatedColumns } from "../columns.js";
import type { BatchColumns } from "../held-rows.js";
import { rainNames } from "./batch.js";
import type { BatchQueue } from "./batch-queue.js";
import type { DayOf, RowTime } from "./local-days.js";
import { onGlobe } from "./needs.js";

/** The reader gives the current row's time, why it is no day, or undefined if the cell is empty. */
export function timeReader(cells: Cursor, { dating }: LocatedColumns): () => RowTime | string | undefined {
  const { time, timeOfDay } = dating!;
  const reader = cells.time(time, { timeOfDay, resolution: "day", isForLocalDay: true });
  return () => {
    const hours = reader.read(cells.line);
    return typeof hours === "number" ? (reader.instant ?? { hours }) : hours;
  };
}

/** `dayIn` gives the rule for the days of a document, by its name. */
export function rainColumns(queue: BatchQueue, dayIn: (document: string) => DayOf): BatchColumns {
  const batch: number[] = [];
  return {
    names: rainNames(queue.rules),
    bind(cells, columns) {
      const [readTime, dayOf] = [timeReader(cells, columns), dayIn(cells.report.name)];
      return (position) => {
        const site = position && onGlobe(position);
        const time = site && readTime();
        const day = typeof time === "object" ? dayOf(time, site!) : Number.NaN;
        batch.push(site?.lat ?? Number.NaN, site?.lon ?? Number.NaN, day);
      };
    },
    endBatch: () => queue.add(new Float64Array(batch.splice(0))),
  };
}
