// Tells when the hour at which gauges are read could explain why rain fits a day late.
import { CLEARLY_BETTER, type TestedPair, UNLIKELY } from "./hints.js";
import { testPair } from "./pairs.js";

/** The late day must fit at least this share as well as the best. */
const LEAST_SHARE = 0.5;

/** For series of days. Wet spells make both neighbouring days fit, so the late one must fit clearly better than the early one. */
export function lateRainNotes(candidates: Iterable<TestedPair>, count: number): string[] {
  for (const { region, first, second, best } of candidates) {
    for (const [rain, other, lag] of [
      [first, second, -1],
      [second, first, 1],
    ] as const) {
      const late = rain.mayBeLateRain ? testPair(first, second, lag, "day") : undefined;
      if (!late || late.pValue * count > UNLIKELY) continue;
      const [sameDay, early] = [0, -lag].map((at) => Math.abs(testPair(first, second, at, "day")?.adjusted ?? 0));
      const fit = Math.abs(late.adjusted);
      if (fit < early! + CLEARLY_BETTER || fit < LEAST_SHARE * Math.max(best, sameDay!)) continue;
      return [
        `${rain.name} seems to follow ${other.name} by a day${region === "all" ? "" : ` in ${region}`} (adjusted ${late.adjusted.toFixed(2)} at lag ${lag}). ` +
          "If it has the gauges' own dates, that could be why: most gauges are read at about 7 in the morning, and GSOD's day ends in UTC, " +
          "so much or most of their day fell the day before. For calendar days, use rank --method interpolated --daily, or enrich --rain.",
      ];
    }
  }
  return [];
}
