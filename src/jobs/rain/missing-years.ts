// Works out the fetch command that brings the years which the rows lack.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Dataset } from "../../datasets/dataset.js";
import { DOWNLOADS } from "../../datasets/downloads.js";
import type { Choice } from "../options/options.js";

/** The arguments of `rainrank fetch`. */
export interface FetchAdvice {
  years: number[];
  folder: string;
  dataset: Choice<"dataset">;
  /** Set when the recordings did not come from `fetch`. The new folder then gets all years, and takes their place. */
  isNewFolder: boolean;
}

/** The folder that `fetch` filled, if the recordings are that or its folder of recordings. */
function fetchFolderOf(recordings: string): string | undefined {
  const candidates = [recordings, ...(basename(recordings) === "recordings" ? [dirname(recordings)] : [])];
  return candidates.find((folder) => ["locations", "recordings"].every((name) => existsSync(join(folder, name))));
}

/** `held` are the years that the rows need and the recordings have. Undefined if NOAA has none of the missing years. */
export function fetchAdvice(
  recordings: string,
  { name }: Dataset,
  { missing, held, recorded }: Record<"missing" | "held" | "recorded", readonly number[]>,
): FetchAdvice | undefined {
  if (name === "table") return undefined;
  const own = fetchFolderOf(recordings);
  const isHcn = own !== undefined && existsSync(join(own, "recordings", basename(DOWNLOADS.hcn.recordings(0)[0]!)));
  const dataset = isHcn ? "hcn" : name;
  const { firstYear, lastYear = new Date().getUTCFullYear(), holdsAllYears } = DOWNLOADS[dataset];
  // A newer copy of an archive of all years can only add later ones.
  const from = holdsAllYears ? Math.max(firstYear - 1, ...recorded) + 1 : firstYear;
  const exists = (year: number): boolean => year >= from && year <= lastYear;
  if (!missing.some(exists)) return undefined;
  const years = [...missing, ...(own === undefined ? held : [])].filter(exists).sort((a, b) => a - b);
  return { years, folder: own ?? `noaa-${dataset}`, dataset, isNewFolder: own === undefined };
}
