// A gauge's readings of one year, day by day, with a few days of the years on either side.
import { daysInYear, firstDayOf, slotsOf } from "../../calendar.js";
import { totalsOf } from "../../gauges/multi-day.js";
import { type GaugeTable, type GaugeYear, Reason } from "../../gauges/table.js";
import { amountOf, Quality, qualityOf, UNITS_PER_INCH } from "../../recordings/day.js";
import type { RecordedYear } from "../../recordings/records.js";

/** The days of the neighbouring years that help to split the first and last readings. 1 January has this index. */
export const MARGIN = 3;
export const LONGEST_SERIES = 366 + 2 * MARGIN;

export interface Series {
  /** In inches. NaN for a day that was not measured in full, or lies in a month in which the gauge was faulty. */
  readings: Float32Array;
  /** The hour at which each reading ended, where the file states it, or else 0. */
  stated: Uint8Array | undefined;
  /** Totals over several days, with the indexes of their first and last day. */
  totals: { inches: number; first: number; last: number }[];
}

export function seriesLength(year: number): number {
  return daysInYear(year) + 2 * MARGIN;
}

/** `own` is the year's row in the table of screened months. */
export function seriesOf(record: readonly RecordedYear[], table: GaugeTable, own: GaugeYear): Series {
  const readings = new Float32Array(seriesLength(own.year)).fill(Number.NaN);
  // An incomplete month has sound days. Only the other reasons speak against the gauge.
  const isSound = (month: number): boolean => [0, Reason.incomplete].includes(table.reasons[own.start + month]!);
  const series: Series = { readings, stated: undefined, totals: [] };
  for (const { year, days, hours, multiDay } of record) {
    if (Math.abs(year - own.year) > 1) continue;
    const offset = MARGIN + firstDayOf(year) - firstDayOf(own.year);
    const { slots, months } = slotsOf(year);
    const sound = Array.from({ length: 12 }, (_, month) =>
      isSound(year === own.year ? month : year < own.year ? 0 : 11),
    );
    if (hours) series.stated ??= new Uint8Array(readings.length);
    for (let day = Math.max(0, -offset); day < slots.length && day + offset < readings.length; day++) {
      const packed = days[slots[day]!]!;
      if (hours) series.stated![day + offset] = hours[slots[day]!]!;
      if (qualityOf(packed) === Quality.wholeDay && sound[months[day]!])
        readings[day + offset] = amountOf(packed) / UNITS_PER_INCH;
    }
    for (const total of multiDay && year === own.year ? totalsOf(multiDay, year, days) : []) {
      const last = slots.indexOf(total.slots[0]!);
      const inches = total.amount / UNITS_PER_INCH;
      if (sound[months[last]!])
        series.totals.push({ inches, first: offset + last + 1 - total.slots.length, last: offset + last });
    }
  }
  return series;
}
