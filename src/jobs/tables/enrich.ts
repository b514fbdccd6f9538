import { OptionError } from "../../errors.js";
import { filesOfRegions } from "../../geo/read-outlines.js";
import { fileIdentity } from "../../input/files/walk.js";
import type { Findings } from "../../input/scanner.js";
import { checkOutFile } from "../../output/checks.js";
import { type Content, writeOutFile } from "../../output/commit.js";
import { earlierResults, earlierResultWarning } from "../../output/earlier-results.js";
import { holdsRowsOf } from "../../output/enriched-rows.js";
import { resultKind } from "../../output/result-kind.js";
import { checkOptions, checkValue, listOf, TEXT } from "../options/checks.js";
import { idleWithoutRain } from "../rain/options.js";
import { ENRICH_RULES, type EnrichOptions, type EnrichResult, enrichTo } from "./enrich-rows.js";
import { ReadAgain } from "./enrich-tables.js";

/**
 * Copies CSV files to `out`, and appends each row's region, the method that found it, and its distance. With
 * `rain` it also appends the rain of each row's local calendar day.
 *
 * @example
 * const { rows } = await enrich("trips.csv", { out: "placed.csv" });
 * const { rain } = await enrich("samples.csv", { out: "wet.csv", rain: "noaa", rainDays: [3, 7] });
 */
export async function enrich(input: string | readonly string[], given: EnrichOptions): Promise<EnrichResult> {
  const inputs = typeof input === "string" ? [input] : input;
  checkValue("The inputs", inputs, listOf(TEXT, 1));
  const { options, warnings: misspelt } = checkOptions(given, ENRICH_RULES);
  const { out, regions } = options;
  if (out === undefined) throw new OptionError("Name the file to write with --out.");
  const ofRain = options.rain === undefined ? [] : [options.rain, options.locations ?? []].flat();
  const settings = filesOfRegions(regions);
  const notData = [...(options.exclude ?? []), ...settings, ...ofRain];
  const earlier = earlierResults(inputs, notData);
  const isEnriched = resultKind(out) === "enrich";
  const lastResult = isEnriched ? earlier.find((path) => fileIdentity(path) === fileIdentity(out)) : undefined;
  // The last run's result may lie in an input folder. Any other file there must not be replaced.
  checkOutFile(out, [...inputs, ...settings], isEnriched ? [...earlier, ...(options.exclude ?? [])] : []);
  checkOutFile(out, ofRain, isEnriched ? [out] : []);

  const { signal } = options;
  let result: EnrichResult | undefined;
  const known = new Map<string, Findings>();
  const content: Content = async (write) => {
    result = await enrichTo(write, inputs, [...notData, ...earlier], options, known);
  };
  // Only its rows show whether the file at --out was made from these inputs, or is the only copy of other data.
  const wouldLoseRows = async (newPath: string): Promise<boolean> =>
    lastResult !== undefined && !(await holdsRowsOf(newPath, out, signal));
  const writeAll = (): Promise<string | undefined> =>
    writeOutFile(out, content, signal, wouldLoseRows).catch((error) =>
      error instanceof ReadAgain ? writeAll() : Promise.reject(error),
    );
  const keptAs = await writeAll();
  const warnings = [
    ...misspelt,
    ...idleWithoutRain(options).map((name) => `The option "${name}" needs "rain", so it was ignored.`),
    ...earlier.filter((path) => path !== lastResult).map(earlierResultWarning),
    ...result!.warnings,
    ...(keptAs ? [`${out} had rows that the other inputs lack. It was not read, and was kept as ${keptAs}.`] : []),
  ];
  return { ...result!, warnings };
}
