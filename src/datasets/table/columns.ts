// Finds the role of each column in a table of gauges: by the user's word, by a known form, or by the usual names.
import type { TimeColumns } from "../../input/cells/time-column.js";
import type { Problem } from "../../input/problem.js";
import { isValue } from "../../input/table/below-header.js";
import { findColumn, isIndex } from "../../input/table/columns.js";
import { datePartsIn, findTimeColumns } from "../../input/table/time-columns.js";
import type { Columns, Sample, Wanted } from "../../input/table/wanted.js";
import { columnKey, findColumns } from "../../input/text/fields.js";
import { isByYearRow, NOAA_ORDER } from "../ghcn/by-element.js";
import { knownId } from "../ghcn/ids.js";
import { type AmountColumn, amountColumn, dayColumns, totalColumns } from "./amount-columns.js";
import {
  FORMS,
  type Form,
  type GivenColumns,
  OTHER_DATE_NAMES,
  RAIN_NAMES,
  ROLES,
  type Role,
  USUAL_NAMES,
} from "./forms.js";
import { lacksRole } from "./refusal.js";

export interface GaugeColumns extends Columns {
  at: Partial<Record<Role | "unit", number | undefined>>;
  /** Without the day where a row is a month. */
  date: TimeColumns;
  amounts: AmountColumn[];
  form: Form | undefined;
  /** Set when the stations have GHCN ids, so that NOAA's ways of writing units and flags hold. */
  isOfNoaa: boolean;
}

function usualDate(
  names: readonly string[],
  keys: readonly string[],
  whole: number | undefined,
): TimeColumns | undefined {
  const parts = datePartsIn(names)?.slice(0, 3);
  const hasDay = parts && (parts.length === 3 || !keys[parts[1]!]!.startsWith("M"));
  if (whole === undefined && (hasDay || dayColumns(keys).length > 0)) return parts;
  const column = whole ?? OTHER_DATE_NAMES.map((name) => keys.indexOf(name)).find((at) => at >= 0);
  return column === undefined ? undefined : [column];
}

/** A column "id" that only numbers the rows is no station. */
function numbersRows({ rows }: Sample, column: number): boolean {
  return rows.length > 2 && rows.every((row, i) => Number(row[column]) === Number(rows[0]![column]) + i);
}

/** The columns that need no flag. */
function usualColumns(sample: Sample, keys: readonly string[], form: Form | undefined): GaugeColumns["at"] {
  const { value, element, ...at } = findColumns(sample.names, USUAL_NAMES);
  if (at.station !== undefined && keys[at.station] === "ID" && numbersRows(sample, at.station)) delete at.station;
  const named = RAIN_NAMES.map((name) => keys.findIndex((key) => name.test(key))).find((column) => column >= 0);
  const rain = keys.includes("PRCP") ? findColumns(sample.names, { rain: ["PRCP"] }).rain : named;
  const isLong = element !== undefined && (value !== undefined || rain === undefined);
  const ofForm = Object.entries(form?.columns ?? {}).filter(([, key]) => keys.includes(key));
  return {
    ...at,
    station: at.station ?? at.name,
    ...(isLong ? { element, rain: value } : { rain }),
    ...Object.fromEntries(ofForm.map(([role, key]) => [role, keys.indexOf(key)])),
  };
}

/** The columns of a list such as "North,South", if the table has them all. */
function listed(names: readonly string[], ref: GivenColumns["rain"]): number[] {
  const columns = names.includes(String(ref))
    ? []
    : String(ref)
        .split(",")
        .map((name) => findColumn(names, name.trim()) ?? -1);
  return columns.length > 1 && !columns.includes(-1) ? columns : [];
}

function findRoles(sample: Sample, given: GivenColumns, knownIds: boolean | undefined): GaugeColumns | Problem {
  const { names, rows } = sample;
  const keys = names.map(columnKey);
  const form = FORMS.find(({ has }) => has.every((key) => keys.includes(key)));
  const at = usualColumns(sample, keys, form);
  const roles = ROLES.filter((role) => given[role] !== undefined);
  for (const role of roles) at[role] = findColumn(names, given[role]!);
  // A column that the user has given one role has no other.
  const taken = roles.map((role) => at[role]);
  for (const role of ROLES) if (!roles.includes(role) && taken.includes(at[role]) && role !== "name") delete at[role];
  const date = given.date === undefined ? usualDate(names, keys, at.date) : findTimeColumns(names, rows[0], given.date);
  const days = given.rain === undefined ? dayColumns(keys) : [];
  if (days.length > 0) at.rain = days[0]!.at;
  const lacking = (["rain", "date", ...roles] as const).find(
    (role) => (role === "date" ? date : at[role]) === undefined,
  );
  if (lacking) return lacksRole(sample, lacking, given, { ...at, date });

  const isOfNoaa =
    at.station === undefined
      ? knownIds === true
      : rows.length > 0
        ? rows.some((row) => knownId(row[at.station!]))
        : knownIds === true;
  const gauges = at.station === undefined ? listed(names, given.rain) : [];
  const own = amountColumn(keys, at.rain!, isOfNoaa);
  const amounts =
    days.length > 0
      ? days
      : gauges.length > 0
        ? gauges.map((column) => ({ ...amountColumn(keys, column, false), station: names[column]! }))
        : [
            { ...own, flag: at.flag ?? own.flag, hour: own.hour ?? at.hour },
            ...(at.element === undefined ? totalColumns(keys) : []),
          ];
  const used = [
    ...Object.values(at),
    ...date!,
    ...amounts.flatMap(({ at, flag, attributes, hour }) => [at, flag, attributes, hour]),
  ];
  return {
    names,
    at,
    date: date!.slice(0, 3),
    amounts,
    form,
    isOfNoaa,
    freeText: at.name,
    used: [...new Set(used.filter((column) => column !== undefined))],
  };
}

/** `isNoaaStation` is for a table without a station column, whose title or file name gives a GHCN id. */
export function gaugeTable(given: GivenColumns, isNoaaStation: boolean): Wanted<GaugeColumns> {
  const byIndex =
    given.date !== undefined &&
    given.rain !== undefined &&
    Object.values(given).every((ref) => ref === undefined || isIndex(ref));
  return {
    ignoresNames: byIndex,
    find(sample, first) {
      const { names, rows } = sample;
      const isByYear = !first && !byIndex && isByYearRow(names);
      if (!isByYear && !(byIndex && names.some(isValue)))
        return findRoles(sample, given, first?.isOfNoaa ?? isNoaaStation);
      const invented = isByYear ? NOAA_ORDER : names.map((_, column) => String(column));
      const found = findRoles({ names: invented, rows: [names, ...rows] }, given, isNoaaStation);
      return "remedy" in found ? found : { ...found, lacksHeader: true };
    },
  };
}
