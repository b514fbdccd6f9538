// Tells a user whose table was not understood how to name its columns.
import { parseMeasure } from "../../input/cells/numbers.js";
import type { Problem } from "../../input/problem.js";
import { isValue } from "../../input/table/below-header.js";
import type { Sample } from "../../input/table/wanted.js";
import { looksLikeDate } from "../../input/time/dates.js";
import { quoted, sampled, shellWord } from "../../wording.js";
import { type GivenColumns, ROLES, type Role } from "./forms.js";

/** The column of each role, or several for a date in parts. */
export type FoundRoles = Partial<Record<Role, number | readonly number[] | undefined>>;

export function columnsFlag(names: readonly string[], found: FoundRoles): string {
  const nameOf = (column: number): string =>
    names[column] && !/[,=]/.test(names[column]) ? names[column] : String(column);
  const pairs = ROLES.flatMap((role) =>
    found[role] === undefined ? [] : `${role}=${[found[role]].flat().map(nameOf).join()}`,
  );
  return `--columns ${shellWord(pairs.join())}`;
}

/** Fills in the likeliest columns, by their values. */
function guessed({ names, rows }: Sample, found: FoundRoles): FoundRoles {
  const free = new Set(names.keys());
  for (const column of Object.values(found).flat()) free.delete(column!);
  const take = (fits: (cells: string[]) => boolean): number | undefined => {
    const column = [...free].find((at) => fits(rows.map((row) => row[at] ?? "").filter(Boolean)));
    free.delete(column!);
    return column;
  };
  const areNumbers = (cells: string[]): boolean =>
    cells.filter((cell) => parseMeasure(cell) !== undefined).length * 2 > cells.length;
  const date = found.date ?? take((cells) => cells.some(looksLikeDate));
  const hasDryDays = (cells: string[]): boolean => areNumbers(cells) && cells.some((cell) => parseMeasure(cell) === 0);
  const rain = found.rain ?? take(hasDryDays) ?? take(areNumbers);
  const station = found.station ?? take((cells) => cells.length * 2 > rows.length && !cells.some(isValue));
  return { ...found, station, date: date ?? take(() => true), rain: rain ?? take(() => true) };
}

export function lacksRole(sample: Sample, role: Role, given: GivenColumns, found: FoundRoles): Problem {
  const { names, rows } = sample;
  const what =
    given[role] === undefined ? `no column that is plainly the ${role}` : `no column ${quoted(String(given[role]))}`;
  const hasHeader = !names.some(isValue);
  const line = hasHeader
    ? columnsFlag(names, guessed(sample, found))
    : columnsFlag([], guessed({ names, rows: [names, ...rows] }, found));
  // Other tables may lie beside the recordings. Only one that has the rain that the user named was surely meant.
  const isMeant = role !== "rain" && Object.keys(given).length > 0;
  return {
    kind: isMeant ? "noColumn" : found.date === undefined ? "otherContent" : "noRain",
    message: `it has ${what} (its ${hasHeader ? "columns are" : "first row is"} ${sampled(names, 30)})`,
    remedy: `Name the columns. Copy this guess, and correct it: ${line}`,
  };
}
