// Turns a gauge's readings into calendar days. A reading at hour h holds that many hours of its own date, and the rest of
// the day before. It is split between the two by when the gauges around it saw rain, and the parts add up to the reading.
import { MIDNIGHT } from "./clock.js";
import { LONGEST_SERIES, type Series } from "./series.js";

/** The neighbours may have missed a shower, so each of their days counts as this many inches wetter. */
const DOUBT_INCHES = 0.05;
/** A day with much more rain than this shows by its own readings in which part of it the rain fell. */
const TELLING_INCHES = 0.3;
const ROUNDS = 2;

/** For each day, the share of its rain that fell before the gauge was read. */
const early = new Float64Array(LONGEST_SERIES);
/** For each reading, the part that fell on its own date. */
const today = new Float64Array(LONGEST_SERIES);

/**
 * Writes the calendar days to `days`. `reference` has the calendar days of the gauges around, or NaN. A day is NaN unless
 * every hour of it was measured.
 */
export function splitReadings(
  readings: Float32Array,
  hours: Uint8Array,
  reference: Float32Array,
  days: Float32Array,
): void {
  const { length } = readings;
  for (let i = 0; i < length; i++) early[i] = hours[i]! / 24;
  for (let round = 0; round < ROUNDS; round++) {
    for (let i = 1; i < length; i++) {
      const isKnown = !Number.isNaN(reference[i]! + reference[i - 1]!);
      const after = early[i]! * (isKnown ? reference[i]! + DOUBT_INCHES : 1);
      const before = (1 - early[i - 1]!) * (isKnown ? reference[i - 1]! + DOUBT_INCHES : 1);
      today[i] = readings[i]! * (after / (after + before));
    }
    for (let i = 1; i + 1 < length; i++) {
      const day = today[i]! + (hours[i] === MIDNIGHT ? 0 : readings[i + 1]! - today[i + 1]!);
      days[i] = day;
      if (round < ROUNDS - 1 && day >= 0 && reference[i]! >= 0)
        early[i] = (today[i]! + TELLING_INCHES * (hours[i]! / 24)) / (day + TELLING_INCHES);
    }
  }
  days[0] = days[length - 1] = Number.NaN;
}

/** Shares each total over several days among the readings that it stands for. That needs a reference, unless it is zero. */
export function fillTotals({ readings, totals }: Series, hours: Uint8Array, reference: Float32Array): void {
  const weightOf = (i: number): number => {
    const before = hours[i] === MIDNIGHT ? 0 : reference[i - 1]! * (24 - hours[i]!);
    return (reference[i]! * hours[i]! + before) / 24 + DOUBT_INCHES / 2;
  };
  for (const { inches, first, last } of totals) {
    let sum = 0;
    for (let i = first; i <= last; i++) sum += weightOf(i);
    for (let i = first; i <= last; i++)
      readings[i] = inches === 0 || first === last ? inches : (inches * weightOf(i)) / sum;
  }
}
