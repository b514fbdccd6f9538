// Checks a ranking's input. Serious problems are thrown, and the rest are returned as warnings.

import { group, sum } from "d3-array";
import type { Dataset } from "../../datasets/dataset.js";
import { InputError } from "../../errors.js";
import { REACH_KM } from "../../estimate/field.js";
import type { PartReport } from "../../input/scanner.js";
import { judgeBadRows } from "../../input/table/bad-rows.js";
import { checkDateOrder } from "../../input/table/time-findings.js";
import type { TotalsLookup } from "../../ranking/amounts.js";
import type { Assignment } from "../../ranking/assign.js";
import { counted, sampled } from "../../wording.js";
import { skippedWarnings } from "../skipped.js";
import { isScreened } from "./methods.js";
import { checkTables } from "./table-checks.js";
import type { RankOptions } from "./types.js";
import { nonePlaced, type Read, unplacedWarnings } from "./unplaced.js";

export function checkDocuments(
  reports: readonly PartReport[],
  path: string,
  dataset: Dataset,
  options: RankOptions,
): string[] {
  const read = reports.filter(({ skipped }) => skipped === undefined);
  if (!read.some(({ rows }) => rows > 0)) {
    const other = reports.find(({ skipped }) => skipped?.kind === "noRain") ?? reports.find(({ skipped }) => skipped);
    const { kind, message = "there are no rows", remedy: own } = other?.skipped ?? {};
    const why = other && other.name !== path ? `${other.name}: ${message}` : message;
    const remedy =
      kind === "noColumn" || kind === "noRain" || (own && dataset.name !== "gsod")
        ? own
        : `Give ${dataset.name === "table" ? "a table with a date and the rain" : `${dataset.title} files`} as the second argument.`;
    throw new InputError(`found no recordings (${why}). ${remedy}`, { file: path });
  }
  if (!options.dateOrder) for (const { name, dates } of read) checkDateOrder(name, dates, false);
  // Recordings that only lack a column were meant to be read. GHCN has many stations without any rain, and those were not.
  const lacking = reports.find(({ skipped }) => skipped?.kind === "noColumn");
  if (lacking)
    throw new InputError(
      `${lacking.skipped!.message}. ${options.columns ? lacking.skipped!.remedy : "Add that column, or move the file away."}`,
      {
        file: lacking.name,
      },
    );
  const warnings = [
    ...checkTables(read, options),
    ...judgeBadRows(read, options.strict ?? false),
    ...skippedWarnings(reports),
  ];
  for (const [warning, some] of group(read, (report) => report.warning ?? dataset.warningFor?.(report.counts))) {
    const names = some.map(({ name }) => name);
    if (warning) warnings.push(`${sampled(names, 2)}: ${warning}`);
  }
  return warnings;
}

export function nothingMatched({ rows, untagged }: Assignment, inputs: Read, options: RankOptions): InputError {
  const { recorded, reports } = inputs;
  if (recorded.length === 0) {
    const bad = reports.find(({ samples }) => samples.length > 0);
    const remedy =
      inputs.stations.dataset.name === "table"
        ? "Check the column of the rain, and --na."
        : "Give files with the element PRCP.";
    if (!bad) return new InputError(`The recordings hold no usable rain value. ${remedy}`);
    const { line, problem } = bad.samples[0]!;
    return new InputError(`${problem}. Every row with rain is malformed. Fix or replace the file.`, {
      file: bad.name,
      line,
    });
  }
  if (rows.outsideYears > 0 && untagged.length === 0) {
    return new InputError(
      `No ${options.regions === undefined ? "US " : ""}reading is from ${sampled(options.years!.map(String))}. Check --years against the recordings.`,
    );
  }
  if (options.regions !== undefined && rows.outsideRegions > 0) {
    const where = options.method === "interpolated" ? `within ${REACH_KM} km of` : "in";
    return new InputError(
      `No station with readings lies ${where} any of these regions. Check that they cover the stations.`,
      { file: options.regions },
    );
  }
  return nonePlaced(inputs, untagged.length, options);
}

export function checkAssignment(
  { states }: Assignment,
  totalsOf: TotalsLookup,
  years: readonly number[],
  inputs: Read,
  options: RankOptions,
): string[] {
  const warnings: string[] = [];
  const disputed = [...states.values()].flat().filter((record) => totalsOf(record).disputedDays > 0);
  if (disputed.length > 0) {
    const days = counted(
      sum(disputed, (record) => totalsOf(record).disputedDays),
      "station-day",
    );
    const where = sampled(disputed.map(({ id }) => id).sort(), 3);
    warnings.push(`Duplicate rows disagree on ${days} (${where}). ${inputs.stations.dataset.terms.kept}`);
  }
  warnings.push(...unplacedWarnings(inputs, options));
  const absent = options.years?.filter((year) => !years.includes(year)) ?? [];
  if (absent.length > 0)
    warnings.push(`--years includes ${sampled(absent.map(String))}, for which there are no readings.`);
  if (isScreened(options.method) && options.missing === "zero")
    warnings.push(`--missing zero has no effect on the ${options.method} method.`);
  return warnings;
}
