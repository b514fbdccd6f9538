// The calendar days of every gauge in one year. docs/rain.md has the rules and their reasons.
import { daysInYear, slotsOf } from "../../calendar.js";
import { screenGauges } from "../../gauges/screen.js";
import { PointTree } from "../../geo/point-tree.js";
import type { Site } from "../../geo/region.js";
import type { GaugeHabits } from "../../recordings/habits.js";
import type { StationRecord } from "../../recordings/records.js";
import type { Readings } from "../field.js";
import { kmBetween } from "../kriging.js";
import { yardstickFor } from "../months.js";
import type { Place } from "../place.js";
import { learntHour, MIDNIGHT, MORNING, NEXT_MORNING } from "./clock.js";
import { MARGIN, type Series, seriesLength, seriesOf } from "./series.js";
import { fillTotals, splitReadings } from "./split.js";

export interface SitedGauge {
  record: StationRecord;
  site: Site;
  place: Place;
}

export interface CalendarYear extends Readings {
  /** The indexes of the gauges whose days were measured, and not split. */
  atMidnight: number[];
}

interface Clocked extends Series {
  place: Place;
  /** The hour that its file mostly states, or else that of its network. */
  expected: number;
  /** The hour that it is now taken to be read at, and the calendar days that follow from that. */
  hour: number;
  days: Float32Array;
}

/** Gives the calendar days around a gauge. The array is reused. */
type Reference = (gauge: Clocked) => Float32Array;

/** The timing of rain is alike much further than its amount. */
const REFERENCE_KM = 600;
/** A gauge counts as this much further away. One whose own days had to be split says less about timing. */
const [MIDNIGHT_KM, SPLIT_KM] = [10, 60];

/** Takes the `count` nearest other sources, by inverse distance. */
function referenceFrom(sources: readonly Clocked[], count: number, length: number): Reference {
  const tree = new PointTree(sources.map(({ place }) => place.vector));
  const reference = new Float32Array(length);
  const [sums, weights] = [new Float64Array(length), new Float64Array(length)];
  return (gauge) => {
    sums.fill(0);
    weights.fill(0);
    for (const other of tree.nearest(gauge.place.vector, count, REFERENCE_KM, (i) => sources[i] !== gauge)) {
      const { place, days, hour } = sources[other]!;
      const km = kmBetween(place.vector, gauge.place.vector) + (hour === MIDNIGHT ? MIDNIGHT_KM : SPLIT_KM);
      addDays(days, 1 / km ** 2, sums, weights);
    }
    for (let i = 0; i < length; i++) reference[i] = sums[i]! / weights[i]!;
    return reference;
  };
}

function addDays(days: Float32Array, weight: number, sums: Float64Array, weights: Float64Array): void {
  for (let i = 0; i < days.length; i++) {
    const inches = days[i]!;
    if (Number.isNaN(inches)) continue;
    sums[i]! += weight * inches;
    weights[i]! += weight;
  }
}

/** The hour that is stated most often, and of two the one stated first. 0 if there is none. */
function usualHour(stated: Uint8Array): number {
  const counts = new Array<number>(MIDNIGHT + 1).fill(0);
  for (let i = 0; i < stated.length; i++) if (stated[i]! > 0) counts[stated[i]!]!++;
  const most = Math.max(...counts);
  return stated.find((hour) => counts[hour] === most)!;
}

/** Each year is screened alone, so that a day's rain does not depend on how many years were read. */
function screened(year: number, all: readonly SitedGauge[], habits: GaugeHabits): Clocked[] {
  const present = all.filter(({ record }) => record.years.some((one) => one.year === year));
  // With neighbours side by side in memory, a large network is much faster.
  present.sort(({ site: a }, { site: b }) => Math.floor(a.lat) - Math.floor(b.lat) || a.lon - b.lon);
  const alone = present.map(({ record, place }) => ({
    record: { ...record, years: record.years.filter((one) => one.year === year) },
    state: "",
    position: place.vector,
  }));
  const { table } = screenGauges(alone, habits, yardstickFor(habits));
  return present.map(({ record, site, place }, i) => {
    const { readings, stated, totals } = seriesOf(record.years, table, table.years[i]!);
    // A stated hour may be wrong. Until the neighbours have tested it, it must not make the gauge a guide for others.
    const hour = habits.hourRead(record.id, site.lon);
    const days = new Float32Array(readings.length);
    return { readings, stated, totals, place, expected: (stated && usualHour(stated)) || hour, hour, days };
  });
}

export function calendarYear(year: number, all: readonly SitedGauge[], habits: GaugeHabits): CalendarYear {
  const gauges = screened(year, all, habits);
  const length = seriesLength(year);
  const [hours, moved] = [new Uint8Array(length), new Float32Array(length).fill(Number.NaN)];
  const split = (gauge: Clocked, reference: Float32Array, withTotals = false): void => {
    const { hour, stated, readings } = gauge;
    const isLate = hour === NEXT_MORNING;
    hours.fill(isLate ? MORNING : hour);
    if (stated && hour === gauge.expected) for (let i = 0; i < length; i++) hours[i] = stated[i] || hour;
    if (isLate) moved.set(readings.subarray(0, -1), 1);
    else if (withTotals) fillTotals(gauge, hours, reference);
    splitReadings(isLate ? moved : readings, hours, reference, gauge.days);
  };
  const learn = (gauge: Clocked, reference: Float32Array): void => {
    gauge.hour = learntHour(gauge.readings, reference, gauge.expected);
  };
  const midnightGauges = (): Reference =>
    referenceFrom(
      gauges.filter(({ hour }) => hour === MIDNIGHT),
      4,
      length,
    );
  const nearestGauges = referenceFrom(gauges, 6, length);

  const unknown = new Float32Array(length).fill(Number.NaN);
  for (const gauge of gauges) if (gauge.hour === MIDNIGHT) split(gauge, unknown);
  // Gauges that are read at midnight show when it rained. But they are few, so the nearest gauges of any kind go next.
  let around = midnightGauges();
  for (const gauge of gauges) {
    const reference = around(gauge);
    learn(gauge, reference);
    split(gauge, reference);
  }
  for (const gauge of gauges) learn(gauge, nearestGauges(gauge));
  // Now that the hours are known, the readings are split again in the same two steps.
  around = midnightGauges();
  for (const gauge of gauges) split(gauge, around(gauge));
  for (const gauge of gauges) split(gauge, nearestGauges(gauge), true);

  const count = daysInYear(year);
  // A second thread can read these without a copy.
  const amounts = new Float32Array(new SharedArrayBuffer(Float32Array.BYTES_PER_ELEMENT * count * gauges.length));
  gauges.forEach(({ days }, i) => {
    for (let day = 0; day < count; day++) amounts[day * gauges.length + i] = days[MARGIN + day]!;
  });
  const atMidnight = [...gauges.keys()].filter((i) => gauges[i]!.hour === MIDNIGHT);
  return { places: gauges.map(({ place }) => place), months: slotsOf(year).months, amounts, atMidnight };
}
