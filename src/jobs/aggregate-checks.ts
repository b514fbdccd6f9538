// Checks the input of aggregate. Serious problems are thrown, and the rest are returned as warnings.

import { badValuesKey, emptyValuesKey } from "../aggregate/rows.js";
import { InputError } from "../errors.js";
import { countOf, type PartReport } from "../input/scanner.js";
import { counted } from "../wording.js";

/** The documents that were read, which must all give the same output columns. */
export function checkDocuments(reports: readonly PartReport[], inputs: readonly string[]): PartReport[] {
  const read = reports.filter(({ skipped }) => skipped === undefined);
  const refused = reports.find(
    ({ name, skipped }) => skipped !== undefined && (read.length === 0 || inputs.includes(name)),
  );
  if (refused)
    throw new InputError(`${refused.skipped}. Check the file and the column options.`, { file: refused.name });
  const odd = read.find(({ columns }) => columns!.join("\n") !== read[0]!.columns!.join("\n"));
  if (!odd) return read;
  throw new InputError(`its columns differ from those of ${read[0]!.name}. Name the ones you want with --value.`, {
    file: odd.name,
  });
}

export function nothingGrouped(read: readonly PartReport[], input: string): InputError {
  const bad = read.find(({ samples }) => samples.length > 0);
  const problem =
    bad?.samples[0]?.problem ?? (read.some(({ rows }) => rows > 0) ? "no row has a time" : "there are no rows");
  return new InputError(`${problem}. Check the file and --time.`, {
    file: bad?.name ?? input,
    line: bad?.samples[0]?.line,
  });
}

export function positionWarnings(read: readonly PartReport[], inRegion: number, nearRegion = 0): string[] {
  const warnings: string[] = [];
  const swapped = countOf(read, "insideIfSwapped");
  if (swapped > inRegion) {
    warnings.push(
      `Latitude and longitude look swapped: the other way round, ${counted(swapped, "more row")} would lie in a region. Check --lat and --lon.`,
    );
  } else if (inRegion + nearRegion === 0) warnings.push("No row lies in any region. Check --lat, --lon and --regions.");
  const garbled = countOf(read, "badPosition");
  if (garbled > 0)
    warnings.push(
      `Put ${counted(garbled, "row")} in the region "unknown" whose latitude or longitude is not a number. Write decimal degrees.`,
    );
  return warnings;
}

export function checkCounts(read: readonly PartReport[], inRegion: number): string[] {
  const warnings = positionWarnings(read, inRegion);
  const early = countOf(read, "earlyEpochs");
  if (early > 0) {
    warnings.push(
      `Read ${counted(early, "small number")} as epoch seconds, around 1970. If they are years or a spreadsheet's day numbers, write them as dates.`,
    );
  }
  for (const name of new Set(read[0]!.columns)) {
    const [bad, empty] = [countOf(read, badValuesKey(name)), countOf(read, emptyValuesKey(name))];
    if (bad > 0)
      warnings.push(
        `${name} leaves out ${counted(bad, "value")} that could not be read as a number. The rows still count.`,
      );
    if (empty > 0) {
      warnings.push(
        `${name} includes ${counted(empty, "empty cell")}, which differ from its default. --value "${name.replace("_", ":")}" leaves them out.`,
      );
    }
  }
  return warnings;
}
