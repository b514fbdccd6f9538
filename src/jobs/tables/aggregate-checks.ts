// Checks the input of aggregate. Serious problems are thrown, and the rest are returned as warnings.

import { InputError } from "../../errors.js";
import { refusal } from "../../input/problem.js";
import type { PartReport } from "../../input/scanner.js";

/** The documents that were read, which must all give the same output columns. */
export function checkDocuments(reports: readonly PartReport[], inputs: readonly string[]): PartReport[] {
  const read = reports.filter(({ skipped }) => skipped === undefined);
  for (const { name, skipped } of reports) {
    if (skipped && (read.length === 0 || inputs.includes(name) || ["noColumn", "ambiguous"].includes(skipped.kind)))
      throw refusal({ ...skipped, line: undefined }, name);
  }
  const odd = read.find(({ columns }) => columns!.join("\n") !== read[0]!.columns!.join("\n"));
  if (!odd) return read;
  throw new InputError(`its columns differ from those of ${read[0]!.name}. Name the ones you want with --value.`, {
    file: odd.name,
  });
}

/** The columns of the first document, if all documents count the same ones but not in the same order. */
export function sharedOrder(reports: readonly PartReport[]): string[] | undefined {
  const all = reports.flatMap(({ columns }) => (columns ? [columns] : []));
  const kinds = (spell: (columns: string[]) => string[]): number =>
    new Set(all.map((columns) => spell(columns).join("\n"))).size;
  if (kinds((columns) => columns) === 1 || kinds((columns) => columns.toSorted()) !== 1) return undefined;
  return all[0]!.map((label) => label.slice("count_".length));
}

export function nothingGrouped(read: readonly PartReport[], input: string, hasTime: boolean): InputError {
  const bad = read.find(({ samples }) => samples.length > 0);
  const problem =
    bad?.samples[0]?.problem ?? (read.some(({ rows }) => rows > 0) ? "no row has a time" : "there are no rows");
  return new InputError(`${problem}. Check the file${hasTime ? " and --time" : ""}.`, {
    file: bad?.name ?? input,
    line: bad && bad.samples[0]!.line + bad.linesAbove,
  });
}
