import { InputError } from "../errors.js";
import { isBlank } from "../input/cells/empty.js";
import type { Problem } from "../input/problem.js";
import { readTextRows } from "../input/table/one-file.js";
import type { Columns, Sample } from "../input/table/wanted.js";
import { columnKey, firstColumn } from "../input/text/fields.js";
import { quoted } from "../wording.js";
import type { IdFormat, Overrides } from "./station.js";

/** The states or regions that an override may name. */
export interface KnownRegions {
  find(written: string): string | undefined;
  /** What to say of any other text. */
  advice: string;
}

interface OverrideColumns extends Columns {
  /** The dataset's own columns of an id, if the table has them all. */
  parts: number[] | undefined;
  /** The column with the whole id, or -1. */
  whole: number;
  state: number;
}

function parseId(cells: readonly string[], ids: IdFormat): string | undefined {
  return cells.length === 1 ? ids.parseWhole(cells[0]!) : ids.parse(...cells);
}

function findColumns({ names: header }: Sample, ids: IdFormat): OverrideColumns | Problem {
  // Where any text is an id, only the name of the other column shows a header.
  const namesState = header.some((name) => /^(?:STATE|ST)$/.test(columnKey(name)));
  const lacksHeader =
    !namesState && header.length <= ids.columns.length + 1 && parseId(header.slice(0, -1), ids) !== undefined;
  const names = lacksHeader ? [...(header.length === 2 ? ["id"] : ids.columns), "state"] : header;
  const keys = names.map(columnKey);
  const firstOf = (...wanted: string[]): number => firstColumn(keys, wanted) ?? -1;
  const own = ids.columns.map((name) => firstOf(columnKey(name)));
  const parts = own.includes(-1) ? undefined : own;
  const [whole, state] = [firstOf("ID", "STATION", "STATIONID", "STNID", "SITE", "GAUGE"), firstOf("STATE", "ST")];
  if (state >= 0 && (parts || whole >= 0)) return { names, lacksHeader, parts, whole, state };
  const message = `overrides need the columns ${ids.columns.join(", ")} and state`;
  return { kind: "noColumn", message, remedy: "Add them to the header." };
}

/** Reads a table of station ids and states, with or without a header and among any other columns. */
export async function readOverrides(
  file: string,
  ids: IdFormat,
  known: KnownRegions,
  encoding?: string,
): Promise<{ overrides: Overrides; warnings: string[] }> {
  const { columns, rows, warnings } = await readTextRows(
    file,
    { find: (sample) => findColumns(sample, ids) },
    encoding,
  );
  const { parts, whole, state: stateAt } = columns;
  const overrides = new Map<string, string | undefined>();
  for (const { line, fields } of rows) {
    const fail = (problem: string): InputError => new InputError(problem, { file, line });
    const idAt = parts && (whole < 0 || fields[parts[0]!]) ? parts : [whole];
    const cells = idAt.map((at) => fields[at] ?? "");
    const id = parseId(cells, ids);
    const isTitle = columns.lacksHeader && overrides.size === 0 && !fields.slice(1).some(Boolean);
    if (id === undefined && isTitle) continue;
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
  return { overrides, warnings };
}
