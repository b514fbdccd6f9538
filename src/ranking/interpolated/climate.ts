// An area's months: the mean of the estimates over its land in each year, and then the mean of the years.
import { mean, range, sum } from "d3-array";
import { REACH_KM } from "../../estimate/field.js";
import type { YearField } from "../../estimate/months.js";
import { type Area, LEAST_SHARE, type Patch } from "../../estimate/patches.js";
import type { GaugeTable } from "../../gauges/table.js";
import type { Contribution, MonthMean, StateClimate } from "../climate.js";

/** The fields of all years. `numbers` has a number for each gauge of each field, which is the same in every year. */
export interface Network {
  table: GaugeTable;
  years: (YearField & { numbers: Int32Array })[];
  gaugeCount: number;
}

/** From this share of its land on, nothing is said of the rest. */
const NEARLY_ALL = 0.95;

/** What is added up over an area's patches. Each array has a cell for each month of each year. */
type Sums = Record<"share" | "rain" | "km" | "readings" | "stations", Float64Array>;

/** Returns the function that estimates one area. */
export function createClimates({ table, years, gaugeCount }: Network): (area: Area) => StateClimate {
  /** For the area at hand: each gauge's contribution, from `24 * number` on, and the numbers of those that have one. */
  const parts = new Float64Array(24 * gaugeCount);
  const used = new Set<number>();
  /** For the year at hand: a bit for each month in which a gauge has been counted. */
  const counted = new Uint16Array(gaugeCount);

  function addPatch(patch: Patch, year: number, sums: Sums): void {
    const { field, gauges, numbers } = years[year]!;
    const { weights, readings } = field.moveTo(patch);
    for (let month = 0, at = 12 * year; month < 12; month++, at++) {
      const rain = field.rainIn(month);
      if (field.count === 0) continue;
      sums.share[at]! += patch.share;
      sums.rain[at]! += patch.share * rain;
      sums.km[at]! += patch.share * field.nearestKm;
      for (let i = 0; i < field.count; i++) {
        const weight = patch.share * weights[i]!;
        if (weight === 0) continue;
        const gauge = field.gauges[i]!;
        const number = numbers[gauge]!;
        parts[24 * number + month]! += weight * field.lift * readings.amounts[month * gauges.length + gauge]!;
        parts[24 * number + 12 + month]! += weight;
        if (counted[number]! & (1 << month)) continue;
        if (counted[number] === 0) used.add(number);
        counted[number]! |= 1 << month;
        sums.stations[at]!++;
        sums.readings[at]! += table.readings[gauges[gauge]!.start + month]!;
      }
    }
  }

  function addUp({ patches }: Area): { sums: Sums; contributions: Contribution[] } {
    const zeros = (): Float64Array => new Float64Array(12 * years.length);
    const sums = { share: zeros(), rain: zeros(), km: zeros(), readings: zeros(), stations: zeros() };
    for (let year = 0; year < years.length; year++) {
      for (const patch of patches) addPatch(patch, year, sums);
      for (const number of used) counted[number] = 0;
    }
    const contributions = [...used].map((number) => parts.slice(24 * number, 24 * number + 24));
    for (const number of used) parts.fill(0, 24 * number, 24 * number + 24);
    used.clear();
    return { sums, contributions };
  }

  return (area) => {
    const { sums, contributions } = addUp(area);
    const isEstimated = (at: number): boolean => sums.share[at]! >= LEAST_SHARE;
    const rainAt = (at: number): number => sums.rain[at]! / sums.share[at]!;
    const cells = range(12 * years.length).filter(isEstimated);
    const months = range(12).map((month): MonthMean | undefined => {
      const own = range(month, 12 * years.length, 12).filter(isEstimated);
      if (own.length === 0) return undefined;
      const stations = contributions.filter((part) => part[12 + month]! > 0).length;
      return { inches: mean(own, rainAt)!, readings: sum(own, (at) => sums.readings[at]), stations };
    });
    const meanAt = (at: number): MonthMean | undefined =>
      isEstimated(at) ? { inches: rainAt(at), readings: sums.readings[at]!, stations: sums.stations[at]! } : undefined;
    return {
      state: area.code,
      months,
      yearly: () => years.map(({ year }, i) => ({ year, months: months.map((_, month) => meanAt(12 * i + month)) })),
      stations: cells.length > 0 ? contributions.length : 0,
      measured: cells.length > 0,
      contributions,
      gaugeKm: mean(cells, (at) => sums.km[at]! / sums.share[at]!),
      note: noteOn(
        area,
        mean(cells, (at) => sums.share[at]),
        sums.share.some(Boolean),
      ),
    };
  };
}

/** `share` is the mean share of its land that had an estimate, in the months that count. */
function noteOn({ patches }: Area, share: number | undefined, hasAny: boolean): string | undefined {
  const reach = `within ${REACH_KM} km of a working gauge`;
  if (patches.length === 0) return "it has no land";
  if (share === undefined) return hasAny ? `under half of it is ${reach}` : `no working gauge within ${REACH_KM} km`;
  return share < NEARLY_ALL ? `only the ${Math.round(100 * share)}% of it that is ${reach}` : undefined;
}
