import { InputError } from "../errors.js";
import { findColumns } from "../input/fields.js";
import { readTable } from "../input/table.js";
import { quoted } from "../wording.js";
import { type Overrides, parseStationId } from "./station.js";

/** Reads a CSV of usaf,wban,state, with or without a header and among any other columns. */
export async function readOverrides(file: string, knownStates: ReadonlySet<string>): Promise<Overrides> {
  const { header, headerLine, rows } = await readTable(file);
  const headerless = header.length === 3 && parseStationId(header[0]!, header[1]!) !== undefined;
  const { usaf, wban, state } = headerless
    ? { usaf: 0, wban: 1, state: 2 }
    : findColumns(header, { usaf: ["USAF"], wban: ["WBAN"], state: ["STATE", "ST"] });
  if (usaf === undefined || wban === undefined || state === undefined) {
    throw new InputError("overrides need the columns usaf, wban and state. Add them to the header.", {
      file,
      line: headerLine,
    });
  }

  const overrides = new Map<string, string | undefined>();
  for (const { line, fields } of headerless ? [{ line: headerLine, fields: header }, ...rows] : rows) {
    if (fields.join() === header.join() && !headerless) continue;
    const fail = (problem: string): InputError => new InputError(problem, { file, line });
    const id = parseStationId(fields[usaf] ?? "", fields[wban] ?? "");
    if (id === undefined)
      throw fail(`${quoted([fields[usaf], fields[wban]].join())} is no USAF and WBAN. Mend the row.`);
    const code = fields[state]?.toUpperCase() || undefined;
    if (code !== undefined && !knownStates.has(code)) {
      throw fail(
        `${quoted(code)} is not a state. Use a postal code such as TX, or PACIFIC, ATLANTIC or GULF, or leave it empty.`,
      );
    }
    if (overrides.has(id) && overrides.get(id) !== code)
      throw fail(`${id} already has another state in this file. Keep one row.`);
    overrides.set(id, code);
  }
  return overrides;
}
