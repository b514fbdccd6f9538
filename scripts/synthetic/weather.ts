// Synthetic rain and positions: plausible in outline, and no record of anything.
import { boxOf, type Region } from "../../src/geo/region.js";
import { indexRegions } from "../../src/geo/region-index.js";
import type { Position } from "../../src/stations/station.js";
import type { SyntheticRow } from "./gsod-text.js";

/** Mean inches a day: a wet winter on the West Coast, a dry interior, a wet summer on the Plains and in Florida, an even East. */
function meanInches({ lat, lon }: Position, month: number): number {
  const [level, swing, peak] =
    lon < -140
      ? [0.08, 0.45, lat > 50 ? 9 : 12]
      : lon < -119
        ? [0.09, 0.9, 1]
        : lon < -104
          ? [0.035, 0.4, lat < 37 ? 8 : 5]
          : lon < -92
            ? [0.08, 0.7, 6]
            : lat < 31
              ? [0.15, 0.6, 7]
              : [0.12, 0.2, 7];
  return level * (1 + swing * Math.cos(((month - peak) / 12) * 2 * Math.PI));
}

const WET_DAYS = 0.6;
/** Each flag, and the share of the day that it covers. */
const RARE_FLAGS = [
  ["A", 0.25],
  ["B", 0.5],
  ["C", 0.75],
  ["D", 1],
  ["E", 0.5],
  ["F", 1],
  ["", 1],
  ["H", 0],
  ["I", 0],
] as const;

export function rainOn(position: Position, month: number, random: () => number): Pick<SyntheticRow, "amount" | "flag"> {
  if (random() < 0.02) return { amount: "99.99", flag: "" };
  const inches = random() < WET_DAYS ? (meanInches(position, month) / WET_DAYS) * 2 * random() : 0;
  const [flag, share] = random() < 0.09 ? RARE_FLAGS[Math.floor(random() * RARE_FLAGS.length)]! : ["G", 1];
  return { amount: (inches * share).toFixed(2), flag };
}

export const NO_GAUGE = { amount: "0.00", flag: "I" } as const;

/** Draws points inside a state's largest polygon. */
export function pointsIn(state: Region, random: () => number): () => Position {
  const main = state.polygons.reduce((a, b) => (b[0]!.length > a[0]!.length ? b : a));
  const { minX, minY, maxX, maxY } = boxOf(main[0]!);
  const lookup = indexRegions([state]);
  const between = (low: number, high: number): number => Number((low + random() * (high - low)).toFixed(3));
  return () => {
    for (;;) {
      const point = { lon: between(minX, maxX), lat: between(minY, maxY) };
      if (lookup(point.lon, point.lat) === 0) return point;
    }
  };
}

export function fiftyStates(states: readonly Region[]): Region[] {
  return states.filter(({ code }) => !["AS", "DC", "GU", "MP", "PR", "VI"].includes(code));
}
