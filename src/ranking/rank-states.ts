// From monthly means to ranks.
import Fraction from "fraction.js";
import { MONTH_NAMES } from "../calendar.js";
import { compareText } from "../wording.js";
import { differenceInterval } from "./bootstrap.js";
import type { MethodResult, StateClimate } from "./climate.js";

export interface MonthlyAverage {
  /** From 1 to 12. */
  month: number;
  average: number;
  readings: number;
  stations: number;
}

/** Amounts are rounded to six decimals. All but the counts are null for a state without a reading. */
export interface RankedState {
  /** Null for a state that cannot be ranked. The note says why. */
  rank: number | null;
  state: string;
  highestMonth: string | null;
  highest: number | null;
  lowestMonth: string | null;
  lowest: number | null;
  difference: number | null;
  /** Station-days averaged. */
  readings: number;
  stations: number;
  note: string;
  /** Walsh and Lawler's index: 0 when all months are alike, 1.83 when all rain falls in one. Needs twelve months. */
  seasonality: number | null;
  /** The 90% bootstrap interval of the difference. Needs five stations. */
  differenceLow: number | null;
  differenceHigh: number | null;
  months: MonthlyAverage[];
}

export interface Presentation {
  per: "day" | "month";
  units: "in" | "mm";
  sort: "difference" | "seasonality";
  /** The dataset's words for days that are no measurement. */
  unmeasured: string;
  /** Why a state has no reading left. */
  whyEmpty(state: string): string;
}

const MONTH_LENGTHS = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].map((days) => new Fraction(days * 4, 4));
const ONE = new Fraction(1);

export function perInch(units: Presentation["units"]): Fraction {
  return units === "mm" ? new Fraction(254, 10) : ONE;
}

/** Rounds exactly. A value exactly halfway is rounded as printf does it, so that the digits agree with those of C, Python and R. */
export function sixDecimals({ n, d }: Fraction): number {
  const up = (n * 2_000_000n + d) / (2n * d);
  if ((n * 2_000_000n + d) % (2n * d) !== 0n) return Number(up) / 1e6;
  // printf sees the nearest double. That is halfway too only when d is a power of two, and then it takes the even digit.
  return (d & (d - 1n)) === 0n ? Number(up - (up % 2n)) / 1e6 : Number((Number(n) / Number(d)).toFixed(6));
}

function seasonalityOf({ months }: StateClimate, per: MethodResult["per"]): number | null {
  const totals = months.flatMap((mean, month) =>
    mean ? [mean.inches.valueOf() * (per === "day" ? MONTH_LENGTHS[month]! : ONE).valueOf()] : [],
  );
  const annual = totals.reduce((sum, total) => sum + total, 0);
  if (totals.length < 12 || annual === 0) return null;
  return Number((totals.reduce((sum, total) => sum + Math.abs(total - annual / 12), 0) / annual).toFixed(6));
}

function whyUnranked(
  { state, measured }: StateClimate,
  monthCount: number,
  { unmeasured, whyEmpty }: Presentation,
): string | undefined {
  if (monthCount === 0) return whyEmpty(state);
  if (!measured) return `no measured rainfall (${unmeasured})`;
  return monthCount === 1 ? "only one month of data" : undefined;
}

interface Candidate {
  row: RankedState;
  /** What it is sorted by. */
  key: Fraction | undefined;
  rankable: boolean;
  climate: StateClimate;
}

function assess(
  climate: StateClimate,
  scales: readonly Fraction[],
  per: MethodResult["per"],
  shown: Presentation,
): Candidate {
  const values = climate.months.flatMap((mean, month) =>
    mean ? [{ ...mean, month, value: mean.inches.mul(scales[month]!) }] : [],
  );
  let [highest, lowest] = [values[0], values[0]];
  for (const entry of values) {
    if (entry.value.compare(highest!.value) > 0) highest = entry;
    if (entry.value.compare(lowest!.value) < 0) lowest = entry;
  }
  const difference = highest?.value.sub(lowest!.value);
  const seasonality = seasonalityOf(climate, per);
  const { sort } = shown;
  const lacksIndex = sort === "seasonality" && seasonality === null;
  const unranked =
    whyUnranked(climate, values.length, shown) ??
    (lacksIndex ? "no seasonality index without twelve months and some rain" : undefined);
  const row: RankedState = {
    rank: null,
    state: climate.state,
    highestMonth: highest ? MONTH_NAMES[highest.month]! : null,
    highest: highest ? sixDecimals(highest.value) : null,
    lowestMonth: lowest ? MONTH_NAMES[lowest.month]! : null,
    lowest: lowest ? sixDecimals(lowest.value) : null,
    difference: difference ? sixDecimals(difference) : null,
    readings: values.reduce((sum, { readings }) => sum + readings, 0),
    stations: climate.stations,
    note: unranked ? `not ranked: ${unranked}` : values.length < 12 ? `only ${values.length} of 12 months` : "",
    seasonality,
    differenceLow: null,
    differenceHigh: null,
    months: values.map(({ month, value, readings, stations }) => ({
      month: month + 1,
      average: sixDecimals(value),
      readings,
      stations,
    })),
  };
  const key = sort === "seasonality" ? new Fraction(Math.round((seasonality ?? 0) * 1e6)) : difference;
  return { row, key, rankable: !unranked, climate };
}

function addInterval({ row, climate }: Candidate, scales: readonly Fraction[]): void {
  const interval = differenceInterval(climate, Float64Array.from(scales, Number));
  if (!interval) return;
  // Noise can only widen a range, so in a very even state every resample may exceed the estimate itself.
  row.differenceLow = Math.min(row.difference!, Number(interval[0].toFixed(6)));
  row.differenceHigh = Math.max(row.difference!, Number(interval[1].toFixed(6)));
}

/** The ranked states in order, then the others by name. */
export function rankStates(
  { climates, per }: MethodResult,
  shown: Presentation,
  { intervals = false } = {},
): RankedState[] {
  const scales = MONTH_LENGTHS.map((days) => perInch(shown.units).mul(per === shown.per ? ONE : days));
  const candidates = climates
    .map((climate) => assess(climate, scales, per, shown))
    .sort((a, b) => compareText(a.row.state, b.row.state));
  const ranked = candidates.filter(({ rankable }) => rankable).sort((a, b) => a.key!.compare(b.key!));
  ranked.forEach((candidate, i) => {
    candidate.row.rank = i + 1;
    if (intervals) addInterval(candidate, scales);
  });
  return [...ranked, ...candidates.filter(({ rankable }) => !rankable)].map(({ row }) => row);
}
