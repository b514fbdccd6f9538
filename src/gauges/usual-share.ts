// Tells a rain shadow from a fault: the share of its neighbours' rain that a gauge usually gets.
import { quickselect } from "d3-array";
import { LEAST_YEAR_SHARE, type Neighbours, WET_MONTH_INCHES } from "./neighbours.js";
import type { GaugeYear } from "./table.js";

/** A gauge that usually catches less is taken for dead. */
const LEAST_CLIMATE_SHARE = 1 / 8;
/** A single year shows a rain shadow only under this share. Keeping milder ones made the states' totals less accurate. */
const DEEP_SHADOW = 1 / 3;
/** A shorter record must be steady from month to month. */
const LEAST_YEARS = 3;
/** How many months a season's share needs. */
const LEAST_SEASON_MONTHS = 4;
/** A short record is steady if five in six of its wet months are within a factor of two of its share. */
const STEADY = { part: 5 / 6, factor: 2, monthsEachYear: 8 };

const WHOLE_YEAR = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

/** The higher of two middle values, so that a fault in half of the record does not become the rule. NaN of none. */
function quantile(values: number[], part: number): number {
  const at = Math.ceil(part * (values.length - 1));
  return quickselect(values, at, 0, values.length - 1, (a, b) => Number(a) - Number(b))[at] ?? Number.NaN;
}

/** The gauge's rain over its neighbours', in each of these months that was wet. */
function monthShares({ table, typical }: Neighbours, years: readonly GaugeYear[], months: readonly number[]): number[] {
  const shares: number[] = [];
  for (const year of years) {
    for (const month of months) {
      const theirs = typical[year.start + month]!;
      if (theirs > WET_MONTH_INCHES) shares.push(table.inches(year, month) / theirs);
    }
  }
  return shares;
}

function isSteady(neighbours: Neighbours, years: readonly GaugeYear[], usual: number): boolean {
  const shares = monthShares(neighbours, years, WHOLE_YEAR);
  const near = shares.filter((share) => share >= usual / STEADY.factor && share <= usual * STEADY.factor);
  return shares.length >= STEADY.monthsEachYear * years.length && near.length >= STEADY.part * shares.length;
}

/**
 * The usual share in each calendar month, from all the years of one gauge. It is at most 1, and is 1 where nothing shows
 * that the place is drier. Ask before any of the gauge's months is dropped.
 */
export function usualShares(neighbours: Neighbours, all: readonly GaugeYear[]): (month: number) => number {
  const shareOf = ({ start }: GaugeYear): number => neighbours.yearShares[start / 12]!;
  const compared = all.filter((year) => !Number.isNaN(shareOf(year)));
  // Faults only lower a catch, so the better years show what the gauge gets when it works.
  const good = quantile(compared.map(shareOf), 3 / 4);
  const sound = compared.filter((year) => shareOf(year) >= good * LEAST_YEAR_SHARE);
  const usual = Math.min(1, quantile(sound.map(shareOf), 1 / 2));
  if (!(usual >= LEAST_CLIMATE_SHARE)) return () => 1;
  if (compared.length < LEAST_YEARS) {
    // A leak is steady too, so one year needs a deep shadow, and a second gauge that stands in it.
    const isRepeated = sound.length > 1 || (usual < DEEP_SHADOW && neighbours.dryInCompany.has(sound[0]!));
    const share = isRepeated && isSteady(neighbours, sound, usual) ? usual : 1;
    return () => share;
  }
  // A season is three months, so that a funnel that freezes every January does not pass as climate.
  const ofSeason = (month: number): number => {
    const shares = monthShares(neighbours, sound, [(month + 11) % 12, month, (month + 1) % 12]);
    const share = shares.length < LEAST_SEASON_MONTHS ? usual : quantile(shares, 1 / 2);
    return share < LEAST_CLIMATE_SHARE ? usual : Math.min(1, share);
  };
  const seasons: number[] = [];
  return (month) => (seasons[month] ??= ofSeason(month));
}
