import { InputError } from "../errors.js";
import { columnKey } from "../input/fields.js";
import { readTable } from "../input/table.js";
import { quoted } from "../wording.js";
import type { IdFormat, Overrides } from "./station.js";

/** Reads a CSV of station ids and states, with or without a header and among any other columns. */
export async function readOverrides(file: string, ids: IdFormat, knownStates: ReadonlySet<string>): Promise<Overrides> {
  const { header, headerLine, rows } = await readTable(file);
  const headerless = header.length === ids.columns.length + 1 && ids.parse(...header.slice(0, -1)) !== undefined;
  const names = (headerless ? [...ids.columns, "state"] : header).map(columnKey);
  const idAt = ids.columns.map((name) => names.indexOf(columnKey(name)));
  const stateAt = names.indexOf(names.includes("STATE") ? "STATE" : "ST");
  if ([...idAt, stateAt].includes(-1)) {
    const problem = `overrides need the columns ${ids.columns.join(", ")} and state. Add them to the header.`;
    throw new InputError(problem, { file, line: headerLine });
  }

  const overrides = new Map<string, string | undefined>();
  for (const { line, fields } of headerless ? [{ line: headerLine, fields: header }, ...rows] : rows) {
    if (fields.join() === header.join() && !headerless) continue;
    const fail = (problem: string): InputError => new InputError(problem, { file, line });
    const cells = idAt.map((at) => fields[at] ?? "");
    const id = ids.parse(...cells);
    if (id === undefined) throw fail(`${quoted(cells.join())} is not a station id. Fix the row.`);
    const code = fields[stateAt]?.toUpperCase() || undefined;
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
