// Whether a gauge's year can be the rain of its place, or is 10 or 25 times off. docs/method.md has the rules.
import { DAY_SLOTS, MONTH_STARTS } from "../calendar.js";
import { amountOf, measuredBit } from "../recordings/day.js";
import { UNIT_SIZES } from "../recordings/units.js";
import type { Position } from "../stations/station.js";

/** Wide bounds, in millimetres. */
interface Climate {
  box: [west: number, south: number, east: number, north: number];
  year: [least: number, most: number];
  /** The mean of the days with any rain. */
  wetDay: [least: number, most: number];
}

const ELSEWHERE: Climate = { box: [-180, -90, 180, 90], year: [200, 6000], wetDay: [1, 40] };

/** The first box that holds a place applies. */
const CLIMATES: readonly Climate[] = [
  // The US east of the plains, and its dry interior
  { box: [-97, 24, -66, 50], year: [250, 4000], wetDay: [2.5, 40] },
  { box: [-116, 24, -100, 50], year: [150, 3000], wetDay: [1, 22] },
  // Where rain may come only as drizzle or light snow: the coasts of Peru, Chile and Namibia, and the poles
  { box: [-82, -31, -69, -4], year: [0, 8000], wetDay: [0, 40] },
  { box: [11, -30, 17, -15], year: [0, 3000], wetDay: [0, 40] },
  { box: [-180, 64, 180, 90], year: [50, 5000], wetDay: [0.3, 22] },
  { box: [-180, -90, 180, -60], year: [0, 3000], wetDay: [0, 22] },
  // The tropics and the monsoon
  { box: [-180, -24, 180, 28], year: [200, 12_000], wetDay: [1, 60] },
];

const MM = UNIT_SIZES.mm;
/** Some tables write a trace as 0.0001 inches. */
const TRACE = Math.floor(0.005 * MM);
/** No gauge reads less than this. */
const FINEST = 0.1 * MM;
/** A real gauge has many days under this, and ten times its amounts have none. */
const LIGHT = 1 * MM;
const LEAST_WET_DAYS = 8;

export interface Verdict {
  /** Undefined for a plausible year. */
  fault: "wet" | "dry" | undefined;
  /** Whether the fault is plain enough to be believed among sound gauges. */
  isPlain: boolean;
  /** In millimetres. A part of a year is scaled to the whole. */
  year: number;
  wetDay: number;
}

/** 1 or 0. The loop over days has no `if`, because the processor would often mispredict it. */
function isBelow(amount: number, limit: number): number {
  return (amount - limit) >>> 31;
}

/** The amounts of the wet days of the year at hand. */
const wetAmounts = new Int32Array(DAY_SLOTS);

function tally(days: Int32Array): Record<"total" | "wet" | "measured" | "months", number> {
  let total = 0;
  let wet = 0;
  let measured = 0;
  let months = 0;
  for (let month = 0; month < 12; month++) {
    const before = measured;
    for (let slot = MONTH_STARTS[month]!, end = MONTH_STARTS[month + 1]!; slot < end; slot++) {
      const day = days[slot]!;
      const amount = amountOf(day);
      measured += measuredBit(day);
      total += amount;
      wetAmounts[wet] = amount;
      wet += isBelow(TRACE, amount);
    }
    if (measured > before) months++;
  }
  return { total: total / MM, wet, measured, months };
}

/** How many of the year's `wet` days had less than this. */
function countUnder(limit: number, wet: number): number {
  return wetAmounts.subarray(0, wet).filter((amount) => amount < limit).length;
}

function climateAt(place: Position | undefined): Climate {
  const holds = ({ box: [west, south, east, north] }: Climate): boolean =>
    place !== undefined && place.lon >= west && place.lon <= east && place.lat >= south && place.lat <= north;
  return CLIMATES.find(holds) ?? ELSEWHERE;
}

/** Undefined for a year with too little rain to judge. */
export function judgeYear(days: Int32Array, place: Position | undefined): Verdict | undefined {
  const { total, wet, measured, months } = tally(days);
  if (wet < LEAST_WET_DAYS) return undefined;
  const bounds = climateAt(place);
  const wetDay = total / wet;
  // An observer may skip the dry days, so the year lies between these two.
  const [atLeast, atMost] = [(total * 12) / months, (total * 365) / measured];
  // A season may be far wetter or drier than its year, and a few storms than the usual one.
  const [season, chance] = [Math.sqrt(12 / months), 1 + 4 / wet];

  const excess = Math.max(atLeast / bounds.year[1] / season, wetDay / bounds.wetDay[1] / chance);
  if (excess > 1 && countUnder(LIGHT, wet) <= wet / 20)
    return { fault: "wet", isPlain: excess > 1.5, year: atLeast, wetDay };
  const isTooFine = wetDay < 2 && atLeast < 400 && countUnder(FINEST, wet) >= wet / 10;
  const isTooLittle = atMost < bounds.year[0] && wetDay * season * chance < bounds.wetDay[0];
  // A blocked gauge catches as little, but not in such small steps.
  if (isTooFine || isTooLittle)
    return { fault: "dry", isPlain: countUnder(FINEST + 1, wet) >= wet / 20, year: atLeast, wetDay };
  return { fault: undefined, isPlain: false, year: atLeast, wetDay };
}
