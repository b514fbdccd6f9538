// Reads each row's day, and gives the cells of its rain.
import { amount } from "../../csv.js";
import type { Cursor } from "../../input/table/cursor.js";
import type { AddedColumns } from "../added-columns.js";
import type { LocatedColumns } from "../columns.js";
import type { DayOf, RowTime } from "./local-days.js";
import { onGlobe } from "./needs.js";
import type { RowRain } from "./row-rain.js";

/** The reader gives the current row's time, why it is no day, or undefined if the cell is empty. */
export function timeReader(cells: Cursor, { dating }: LocatedColumns): () => RowTime | string | undefined {
  const { time, timeOfDay } = dating!;
  const reader = cells.time(time, { timeOfDay, resolution: "day", isForLocalDay: true });
  return () => {
    const hours = reader.read(cells.line);
    return typeof hours === "number" ? (reader.instant ?? { hours }) : hours;
  };
}

export function sumName(days: number): string {
  return `rain_${days}d`;
}

/** `dayIn` gives the rule for the days of a document, by its name. */
export function rainColumns(rain: RowRain, dayIn: (document: string) => DayOf, decimals: number): AddedColumns {
  const names = ["rain", ...rain.lengths.map(sumName), "rain_gauges", "rain_nearest_km"];
  const empty = names.map(() => "");
  return {
    names,
    areNumbers: true,
    bind(cells, columns) {
      const [readTime, dayOf] = [timeReader(cells, columns), dayIn(cells.report.name)];
      return (_, position) => {
        const site = position && onGlobe(position);
        const time = site && readTime();
        if (rain.estimate(site, typeof time === "object" ? dayOf(time, site!) : undefined) !== "estimated")
          return empty;
        const row = [amount(rain.amount, decimals)];
        for (const sum of rain.sums) row.push(Number.isNaN(sum) ? "" : amount(sum, decimals));
        row.push(String(rain.gauges), rain.nearestKm.toFixed(1));
        return row;
      };
    },
  };
}
