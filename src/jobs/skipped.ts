import type { PartReport } from "../input/scanner.js";
import { MOST_SAMPLES } from "../input/table/bad-rows.js";
import { counted } from "../wording.js";

/** Names the first few documents that a scan passed over, and counts the rest. */
export function skippedWarnings(reports: readonly PartReport[]): string[] {
  const skipped = reports.filter((report) => report.skipped !== undefined);
  const warnings = skipped
    .slice(0, MOST_SAMPLES)
    .map((report) => `${report.name}: skipped, because ${report.skipped!.message}.`);
  if (skipped.length > MOST_SAMPLES) warnings.push(`Skipped ${counted(skipped.length - MOST_SAMPLES, "more file")}.`);
  return warnings;
}
