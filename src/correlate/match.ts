// Checks that two tables can be correlated, and finds the regions that they share.
import { ALL_REGIONS } from "../aggregate/job.js";
import { InputError } from "../errors.js";
import { periodLabel } from "../input/time/periods.js";
import { sampled } from "../wording.js";
import type { SeriesTable } from "./series.js";

export function hasRegions({ regions }: SeriesTable): boolean {
  return regions.size > 1 || !regions.has(ALL_REGIONS);
}

const RESOLUTIONS = ["hour", "day", "week", "month", "year"];

/** The command that brings the finer of two tables to the resolution of the other. */
function coarsening(a: SeriesTable, b: SeriesTable): string {
  const [fine, coarse] = RESOLUTIONS.indexOf(a.resolution) < RESOLUTIONS.indexOf(b.resolution) ? [a, b] : [b, a];
  const word = (text: string): string => (/^[\w./:,-]+$/.test(text) ? text : `"${text}"`);
  const values = fine.columns
    .slice(0, 3)
    .map(({ name, zeroWhenAbsent }) => `--value ${word(`${zeroWhenAbsent ? "sum" : "mean"}:${name}`)}`);
  const by = fine.regionName !== undefined && hasRegions(fine) ? ` --by ${word(fine.regionName)}` : "";
  return `rainrank aggregate ${word(fine.file)} --out by-${coarse.resolution}.csv --time ${word(fine.timeName)} --resolution ${coarse.resolution}${by} ${values.join(" ")}`;
}

/** The regions to correlate, and warnings about those that only one table has. */
export function matchTables(
  a: SeriesTable,
  b: SeriesTable,
  lags: readonly number[],
): { regions: string[]; warnings: string[] } {
  if (a.resolution !== b.resolution) {
    throw new InputError(
      `${a.file} is by ${a.resolution} and ${b.file} by ${b.resolution}. Bring both to one resolution: ${coarsening(a, b)}`,
    );
  }
  if (!lags.some((lag) => a.first + lag <= b.last && a.last + lag >= b.first)) {
    const span = ({ file, first, last, resolution }: SeriesTable): string =>
      `${file} runs from ${periodLabel(first, resolution)} to ${periodLabel(last, resolution)}`;
    throw new InputError(
      `The series do not overlap in time: ${span(a)}, and ${span(b)}. Give data for the same period.`,
    );
  }
  const [inA, inB] = [[...a.regions.keys()].sort(), [...b.regions.keys()].sort()];
  if (!hasRegions(a) || !hasRegions(b)) return { regions: hasRegions(a) ? inA : inB, warnings: [] };
  const regions = inA.filter((region) => b.regions.has(region));
  if (regions.length === 0) {
    throw new InputError(
      `The regions do not overlap: ${a.file} has ${sampled(inA, 3)}, and ${b.file} has ${sampled(inB, 3)}. Aggregate both with the same --regions.`,
    );
  }
  const onlyIn = ({ file }: SeriesTable, all: string[]): string[] => {
    const alone = all.filter((region) => !(a.regions.has(region) && b.regions.has(region)));
    return alone.length > 0 ? [`Left out the regions that only ${file} has: ${sampled(alone, 3)}.`] : [];
  };
  return { regions, warnings: [...onlyIn(a, inA), ...onlyIn(b, inB)] };
}
