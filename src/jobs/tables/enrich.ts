import { OptionError } from "../../errors.js";
import { regionFiles } from "../../geo/read-regions.js";
import { HEAD_BYTES } from "../../input/files/chunks.js";
import { firstBytes } from "../../input/files/walk.js";
import { checkOutFile } from "../../output/checks.js";
import { writeOutFile } from "../../output/commit.js";
import { checkOptions, checkValue, listOf, TEXT } from "../options/checks.js";
import { ENRICH_RULES, type EnrichOptions, type EnrichResult, enrichTo } from "./enrich-rows.js";

/**
 * Copies CSV files to `out`, and appends each row's region, the method that found it, and its distance.
 *
 * @example
 * const { rows } = await enrich("trips.csv", { out: "placed.csv", lat: "lat", lon: "lon" });
 */
export async function enrich(input: string | readonly string[], given: EnrichOptions): Promise<EnrichResult> {
  const inputs = typeof input === "string" ? [input] : input;
  checkValue("The inputs", inputs, listOf(TEXT, 1));
  const { options, warnings: misspelt } = checkOptions(given, ENRICH_RULES);
  const { out, regions = "states" } = options;
  if (out === undefined) throw new OptionError("Name the file to write with --out.");
  const settings = regions === "states" ? [] : regionFiles(regions);
  // The last run's result may lie in an input folder. Any other file there is data, and must not be replaced.
  const earlier = /^.*region_distance_km\n/.test(firstBytes(out, HEAD_BYTES)) ? [out] : [];
  checkOutFile(out, [...inputs, ...settings], earlier);
  const exclude = [...(options.exclude ?? []), ...settings, ...earlier];
  let result: EnrichResult | undefined;
  await writeOutFile(
    out,
    async (write) => {
      result = await enrichTo(write, inputs, { ...options, exclude });
    },
    options.signal,
  );
  return { ...result!, warnings: [...misspelt, ...result!.warnings] };
}
