// The warning for regions that lose many of their readings to the comparison with neighbours.
import { compareText, grouped, sampled } from "../wording.js";
import { type GaugeTable, Reason } from "./table.js";

const LARGE_SHARE = 1 / 5;
/** Among many regions, some always have a gauge that failed for a year or two. So the loss must exceed two years. */
const FEW_READINGS = 2 * 366;
/** A smaller loss still counts if it is this part of all the readings of the run. */
const SHARE_OF_RUN = 1 / 100;

/** At most one warning, which names the regions that lost the largest shares. Gauges in the region "" are not counted. */
export function lossWarnings(table: GaugeTable, nameOf: (state: string) => string = String): string[] {
  const regions = new Map<string, { state: string; lost: number; all: number }>();
  for (const { gauge, start } of table.years) {
    const { state } = gauge;
    if (state === "") continue;
    const region = regions.get(state) ?? regions.set(state, { state, lost: 0, all: 0 }).get(state)!;
    for (let cell = start; cell < start + 12; cell++) {
      const isLost = table.reasons[cell] === Reason.lowMonth || table.reasons[cell] === Reason.lowYear;
      if (isLost) region.lost += table.readings[cell]!;
      if (isLost || table.covered[cell]! > 0) region.all += table.readings[cell]!;
    }
  }
  const ofRun = [...regions.values()].reduce((sum, { all }) => sum + all, 0);
  const worst = [...regions.values()]
    .filter(({ lost, all }) => lost >= all * LARGE_SHARE && lost > Math.min(FEW_READINGS, ofRun * SHARE_OF_RUN))
    .sort((a, b) => b.lost / b.all - a.lost / a.all || b.lost - a.lost || compareText(a.state, b.state))
    .map(
      ({ state, lost, all }) =>
        `${nameOf(state)} (${Math.round((100 * lost) / all)}%, ${grouped(lost)} of ${grouped(all)})`,
    );
  if (worst.length === 0) return [];
  return [
    `Many readings were left out for being far below those of neighbouring gauges, in ${sampled(worst, 3)}. If those gauges are sound and stand in a rain shadow, the result is too wet. gauges.csv lists them.`,
  ];
}
