// Reads each row's day, and gives the cells of its rain.
import type { Cursor } from "../../input/table/cursor.js";
import type { AddedColumns } from "../added-columns.js";
import type { LocatedColumns } from "../columns.js";
import type { DayOf, RowTime } from "./local-days.js";
import { onGlobe } from "./needs.js";
import type { RowRain } from "./row-rain.js";

const TEXTS_KEPT = 20_000;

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

/** Writes numbers from 0 up, and NaN as an empty cell. Few values are common, so their texts are kept. */
function writerOf(decimals: number): (value: number) => string {
  const steps = 10 ** decimals;
  const texts = new Array<string | undefined>(TEXTS_KEPT).fill(undefined);
  return (value) => {
    const step = Math.round(value * steps);
    if (!(step < TEXTS_KEPT)) return Number.isNaN(value) ? "" : value.toFixed(decimals);
    texts[step] ??= (step / steps).toFixed(decimals);
    return texts[step];
  };
}

/** `dayIn` gives the rule for the days of a document, by its name. */
export function rainColumns(rain: RowRain, dayIn: (document: string) => DayOf, decimals: number): AddedColumns {
  const names = ["rain", ...rain.lengths.map(sumName), "rain_gauges", "rain_nearest_km"];
  const empty = names.map(() => "");
  const [depth, km] = [writerOf(decimals), writerOf(1)];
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
        const row = [depth(rain.amount)];
        for (const sum of rain.sums) row.push(depth(sum));
        row.push(String(rain.gauges), km(rain.nearestKm));
        return row;
      };
    },
  };
}
