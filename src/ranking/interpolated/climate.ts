// An area's months: the mean of the estimates over its land in each year, and then the mean of the years.
import { mean, range, sum } from "d3-array";
import { REACH_KM } from "../../estimate/field.js";
import type { YearField } from "../../estimate/months.js";
import { type Area, LEAST_SHARE } from "../../estimate/patches.js";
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

/** What is added up over an area's patches, for each month of each year. */
const SUMS = ["share", "rain", "km", "readings", "stations"] as const;
type Sums = Record<(typeof SUMS)[number], Float64Array>;

/** Returns the function that estimates one area. */
export function createClimates({ table, years, gaugeCount }: Network): (area: Area) => StateClimate {
  /** By a gauge's number: its part in the area at hand, and a bit for each month of the year at hand that it is counted in. */
  const parts = new Array<Contribution | undefined>(gaugeCount).fill(undefined);
  const counted = new Uint16Array(gaugeCount);

  function addUp({ patches }: Area): { sums: Sums; contributions: Contribution[] } {
    const sums = Object.fromEntries(SUMS.map((name) => [name, new Float64Array(12 * years.length)])) as Sums;
    const used: number[] = [];
    years.forEach(({ field, gauges, numbers }, year) => {
      const { amounts } = field.readings;
      for (const number of used) counted[number] = 0;
      for (const patch of patches) {
        field.moveTo(patch);
        for (let month = 0, at = 12 * year; month < 12; month++, at++) {
          const rain = field.rainIn(month);
          if (field.count === 0) continue;
          sums.share[at]! += patch.share;
          sums.rain[at]! += patch.share * rain;
          sums.km[at]! += patch.share * field.nearestKm;
          for (let i = 0; i < field.count; i++) {
            const weight = patch.share * field.weights[i]!;
            if (weight === 0) continue;
            const gauge = field.gauges[i]!;
            const number = numbers[gauge]!;
            if (!parts[number]) used.push(number);
            parts[number] ??= new Float64Array(24);
            parts[number][month]! += weight * field.lift * amounts[12 * gauge + month]!;
            parts[number][12 + month]! += weight;
            if (counted[number]! & (1 << month)) continue;
            counted[number]! |= 1 << month;
            sums.stations[at]!++;
            sums.readings[at]! += table.readings[gauges[gauge]!.start + month]!;
          }
        }
      }
    });
    const contributions = used.map((number) => parts[number]!);
    for (const number of used) [parts[number], counted[number]] = [undefined, 0];
    return { sums, contributions };
  }

  return (area) => {
    const { sums, contributions } = addUp(area);
    const isEstimated = (at: number): boolean => sums.share[at]! >= LEAST_SHARE;
    const rainAt = (at: number): number => sums.rain[at]! / sums.share[at]!;
    const cells = range(12 * years.length).filter(isEstimated);
    const months = range(12).map((month): MonthMean | undefined => {
      const own = cells.filter((at) => at % 12 === month);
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
