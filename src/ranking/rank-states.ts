// From monthly means to ranks.

import Fraction from "fraction.js";
import { MONTH_NAMES } from "../calendar.js";
import { compareText } from "../wording.js";
import { differenceInterval } from "./bootstrap.js";
import type { Inches, MethodResult, Months, StateClimate } from "./climate.js";
import { LEAST_YEARS, longRuns } from "./long-run.js";
import { asFraction, MONTH_LENGTHS, ONE, type Presentation, scalesOf, shownAs, sixDecimals } from "./presentation.js";
import type { RankedState } from "./ranked-state.js";

/** A few months hardly differ, so a region needs this share of the calendar months that the best-covered one has. */
const LEAST_MONTH_SHARE = 3 / 4;

function seasonalityOf({ months }: StateClimate, per: MethodResult["per"]): number | null {
  const totals = months.flatMap((mean, month) =>
    mean ? [mean.inches.valueOf() * (per === "day" ? MONTH_LENGTHS[month]! : ONE).valueOf()] : [],
  );
  const annual = totals.reduce((sum, total) => sum + total, 0);
  if (totals.length < 12 || annual === 0) return null;
  return Number((totals.reduce((sum, total) => sum + Math.abs(total - annual / 12), 0) / annual).toFixed(6));
}

function whyUnranked(
  { state, measured, note, months }: StateClimate,
  monthCount: number,
  { unmeasured, whyEmpty, needsRain }: Presentation,
): string | undefined {
  if (monthCount === 0) return note ?? whyEmpty(state);
  if (!measured) return `no measured rainfall (${unmeasured})`;
  if (monthCount === 1) return "only one month of data";
  const isDry = needsRain && !months.some((mean) => mean && mean.inches.valueOf() > 0);
  return isDry ? "no rain in any reading, so it may have no gauge" : undefined;
}

/** An estimate stays a number, because fractions are slow. It loses the noise in its last digits, so that equal months tie. */
function scaled(inches: Inches, scale: Fraction): Inches {
  return typeof inches === "number" ? Math.round(inches * scale.valueOf() * 1e12) / 1e12 : inches.mul(scale);
}

function isAbove(a: Inches, b: Inches): boolean {
  return typeof a === "number" && typeof b === "number" ? a > b : asFraction(a).compare(asFraction(b)) > 0;
}

function rounded(value: Inches): number {
  return typeof value === "number" ? shownAs(value, ONE) : sixDecimals(value);
}

/** A state on its way to a rank. */
interface Entrant {
  row: RankedState;
  /** The value to sort by. */
  key: Fraction | undefined;
  rankable: boolean;
  climate: StateClimate;
}

function assess(
  climate: StateClimate,
  scales: readonly Fraction[],
  per: MethodResult["per"],
  shown: Presentation,
): Entrant {
  const values = climate.months.flatMap((mean, month) =>
    mean
      ? [{ readings: mean.readings, stations: mean.stations, month, value: scaled(mean.inches, scales[month]!) }]
      : [],
  );
  let [highest, lowest] = [values[0], values[0]];
  for (const entry of values) {
    if (isAbove(entry.value, highest!.value)) highest = entry;
    if (isAbove(lowest!.value, entry.value)) lowest = entry;
  }
  const difference = highest && asFraction(highest.value).sub(asFraction(lowest!.value));
  const seasonality = seasonalityOf(climate, per);
  const { sort } = shown;
  const lacksIndex = sort === "seasonality" && seasonality === null;
  const unranked =
    whyUnranked(climate, values.length, shown) ??
    (lacksIndex ? "no seasonality index without twelve months and some rain" : undefined);
  const notes = [values.length < 12 && `only ${values.length} of 12 months`, climate.note];
  const row: RankedState = {
    rank: null,
    state: climate.state,
    highestMonth: highest ? MONTH_NAMES[highest.month]! : null,
    highest: highest ? rounded(highest.value) : null,
    lowestMonth: lowest ? MONTH_NAMES[lowest.month]! : null,
    lowest: lowest ? rounded(lowest.value) : null,
    difference: difference ? sixDecimals(difference) : null,
    readings: values.reduce((sum, { readings }) => sum + readings, 0),
    stations: climate.stations,
    note: unranked ? `not ranked: ${unranked}` : notes.filter(Boolean).join("; "),
    seasonality,
    differenceLow: null,
    differenceHigh: null,
    years: null,
    longRun: null,
    longRunLow: null,
    longRunHigh: null,
    rankLow: null,
    rankHigh: null,
    name: shown.nameOf(climate.state),
    gaugeKm: climate.gaugeKm === undefined ? null : Number(climate.gaugeKm.toFixed(1)),
    months: values.map(({ month, value, readings, stations }) => ({
      month: month + 1,
      average: rounded(value),
      readings,
      stations,
    })),
  };
  const key = sort === "seasonality" ? new Fraction(Math.round((seasonality ?? 0) * 1e6)) : difference;
  return { row, key, rankable: !unranked, climate };
}

function unrankPoorlyCovered(entrants: readonly Entrant[]): void {
  const rankable = entrants.filter(({ rankable }) => rankable);
  const most = rankable.reduce((most, { row }) => Math.max(most, row.months.length), 0);
  for (const entrant of rankable) {
    const { row } = entrant;
    if (row.months.length >= most * LEAST_MONTH_SHARE) continue;
    entrant.rankable = false;
    row.note = `not ranked: only ${row.months.length} months, under three quarters of the ${most} that the best-covered region has`;
  }
}

function addInterval({ row, climate }: Entrant, scales: Float64Array): void {
  const interval = differenceInterval(climate, scales);
  if (!interval) return;
  // Noise can only widen a range, so in a very even state every resample may exceed the estimate itself.
  row.differenceLow = Math.min(row.difference!, Number(interval[0].toFixed(6)));
  row.differenceHigh = Math.max(row.difference!, Number(interval[1].toFixed(6)));
}

function addLongRuns(entrants: readonly Entrant[], scales: readonly Fraction[], per: MethodResult["per"]): void {
  // Fit the waves to rain per day, so that a month does not look wetter only because it is longer.
  const days = MONTH_LENGTHS.map((length) => (per === "day" ? 1 : length.valueOf()));
  const rates = (months: Months): number[] =>
    months.map((mean, month) => (mean ? mean.inches.valueOf() / days[month]! : Number.NaN));
  const records = entrants.flatMap(({ row, climate, rankable }) => {
    const years = climate.yearly().filter(({ months }) => months.some(Boolean));
    row.years = years.length;
    return rankable
      ? { state: row.state, means: rates(climate.months), years: years.map(({ months }) => rates(months)) }
      : [];
  });
  const ranked = entrants.filter(({ rankable }) => rankable);
  const found = longRuns(
    records,
    scales.map((scale, month) => scale.valueOf() * days[month]!),
  );
  for (const { row } of ranked) {
    const { estimate, low, high, rankLow, rankHigh } = found.get(row.state) ?? {};
    if (estimate === undefined) continue;
    const [longRun, longRunLow, longRunHigh] = [estimate, low!, high!].map((value) => Number(value.toFixed(6)));
    Object.assign(row, { longRun, longRunLow, longRunHigh, rankLow, rankHigh });
  }
}

/** Where no state has a long run, the order stays that of the difference. */
function keyByLongRun(entrants: readonly Entrant[]): void {
  if (entrants.every(({ row }) => row.longRun === null)) return;
  for (const entrant of entrants.filter(({ rankable }) => rankable)) {
    const { row } = entrant;
    entrant.key = new Fraction(Math.round((row.longRun ?? 0) * 1e6));
    entrant.rankable = row.longRun !== null;
    if (row.longRun === null) row.note = `not ranked: no long run without ${LEAST_YEARS} years of every month`;
  }
}

/** The ranked states in order, then the others by name. */
export function rankStates(
  { climates, per }: MethodResult,
  shown: Presentation,
  { intervals = false } = {},
): RankedState[] {
  const scales = scalesOf(per, shown);
  const entrants = climates
    .map((climate) => assess(climate, scales, per, shown))
    .sort((a, b) => compareText(a.row.state, b.row.state));
  unrankPoorlyCovered(entrants);
  if (intervals || shown.sort === "long-run") addLongRuns(entrants, scales, per);
  if (shown.sort === "long-run") keyByLongRun(entrants);
  const ranked = entrants.filter(({ rankable }) => rankable).sort((a, b) => a.key!.compare(b.key!));
  const factors = Float64Array.from(scales, Number);
  ranked.forEach((entrant, i) => {
    entrant.row.rank = i + 1;
    if (intervals) addInterval(entrant, factors);
  });
  return [...ranked, ...entrants.filter(({ rankable }) => !rankable)].map(({ row }) => row);
}
