import { InputError } from "../errors.js";
import { readTable } from "../input/table/small.js";
import { columnKey, isBlank } from "../input/text/fields.js";
import { quoted } from "../wording.js";
import type { IdFormat, Overrides } from "./station.js";

/** The states or regions that an override may name. */
export interface KnownRegions {
  find(written: string): string | undefined;
  /** What to say of any other text. */
  advice: string;
}

/** Reads a CSV of station ids and states, with or without a header and among any other columns. */
export async function readOverrides(file: string, ids: IdFormat, known: KnownRegions): Promise<Overrides> {
  const { header, headerLine, rows } = await readTable(file, ({ names }) =>
    names.some((name) => /^ST(?:ATE)?$/.test(columnKey(name))),
  );
  // An id may be in the dataset's own columns, or whole in one.
  const parse = (cells: readonly string[]): string | undefined =>
    cells.length === 1 ? ids.parseWhole(cells[0]!) : ids.parse(...cells);
  const headerless = header.length <= ids.columns.length + 1 && parse(header.slice(0, -1)) !== undefined;
  const names = (headerless ? [...(header.length === 2 ? ["id"] : ids.columns), "state"] : header).map(columnKey);
  const own = ids.columns.map((name) => names.indexOf(columnKey(name)));
  const whole = names.indexOf(["ID", "STATION", "STATIONID", "STNID"].find((name) => names.includes(name)) ?? "ID");
  const stateAt = names.indexOf(names.includes("STATE") ? "STATE" : "ST");
  if (stateAt < 0 || (own.includes(-1) && whole < 0)) {
    const problem = `overrides need the columns ${ids.columns.join(", ")} and state. Add them to the header.`;
    throw new InputError(problem, { file, line: headerLine });
  }
  const overrides = new Map<string, string | undefined>();
  for (const { line, fields } of headerless ? [{ line: headerLine, fields: header }, ...rows] : rows) {
    const fail = (problem: string): InputError => new InputError(problem, { file, line });
    const idAt = whole >= 0 && (own.includes(-1) || !fields[own[0]!]) ? [whole] : own;
    const cells = idAt.map((at) => fields[at] ?? "");
    const id = parse(cells);
    if (id === undefined) throw fail(`${quoted(cells.join())} is not a station id. Fix the row.`);
    const written = isBlank(fields[stateAt] ?? "") ? undefined : fields[stateAt];
    const code = written && known.find(written);
    if (written && code === undefined) {
      throw fail(`${quoted(written)} ${known.advice}, or leave it empty.`);
    }
    if (overrides.has(id) && overrides.get(id) !== code)
      throw fail(`${id} already has another state in this file. Keep one row.`);
    overrides.set(id, code);
  }
  return overrides;
}
