// Checks that the amounts and the days of the recordings can be trusted, and says what was chosen in reading them.
import { group, sum } from "d3-array";
import { MONTHLY } from "../../datasets/ghcn/detect.js";
import { isFixed, ownUnit, statedUnit, unitsShown } from "../../datasets/table/units.js";
import { InputError } from "../../errors.js";
import { countOf, type PartReport } from "../../input/scanner.js";
import { numberMessages } from "../../input/table/number-findings.js";
import { FORMS } from "../../input/time/evidence.js";
import { amountOf, isDisputed } from "../../recordings/day.js";
import type { StationYear } from "../../recordings/store.js";
import { type AmountUnit, UNIT_NAMES } from "../../recordings/units.js";
import { counted, grouped, sampled } from "../../wording.js";
import type { TableOptions } from "../options/options.js";

/** A spreadsheet turns a month into its first day. This many dates, all first days, are taken for months. */
const LEAST_FIRST_DAYS = 12;

const GIVE_UNIT = "Pass --input-units in, mm or tenths-mm.";

function namesOf(reports: readonly PartReport[]): string {
  return sampled(
    reports.map(({ name }) => name),
    2,
  );
}

function checkTable({ name: file, counts }: PartReport, inputUnits: AmountUnit | undefined): void {
  if (!counts.laterDays && counts.firstDays! >= LEAST_FIRST_DAYS)
    throw new InputError(
      counts.ofNoaa
        ? MONTHLY
        : "every date is the first of a month, so these are monthly totals. Give a row for each day.",
      { file },
    );
  const units = unitsShown(counts).map((unit) => UNIT_NAMES[unit]);
  if (units.length > 1)
    throw new InputError(
      `its amounts are in more than one unit: some in ${units.join(", and some in ")}. Put each unit in a file of its own, or convert them.`,
      { file },
    );
  if (!counts.amounts || ownUnit(counts, inputUnits)) return;
  const likely = units[0] ? ` They look like ${units[0]}.` : "";
  const problem = counts.ofNoaa
    ? "its amounts are too few or too plain to show their unit."
    : `it does not state the unit of its amounts.${likely}`;
  throw new InputError(`${problem} ${GIVE_UNIT}`, { file });
}

function unitWarnings(read: readonly PartReport[], inputUnits: AmountUnit | undefined): string[] {
  if (!inputUnits) return [];
  const isOwn = ({ counts }: PartReport): boolean =>
    !counts.table || (ownUnit(counts, inputUnits) ?? inputUnits) === inputUnits;
  const taking = read.filter(({ assumed, counts }) => assumed?.unit === inputUnits && !isFixed(counts));
  if (taking.length === 0 && inputUnits !== "tenths-mm" && !read.some(({ counts }) => counts.table && !isFixed(counts)))
    return [`--input-units ${inputUnits} changed nothing, because NOAA's own formats keep their unit.`];
  const against = group(
    taking.filter((report) => !isOwn(report)),
    ({ counts }) =>
      `its ${statedUnit(counts) ? "header speaks" : "decimals speak"} for ${UNIT_NAMES[ownUnit(counts)!]}`,
  );
  return [...against].map(
    ([why, some]) =>
      `${namesOf(some)}: read as ${UNIT_NAMES[inputUnits]}, as --input-units says, but ${why}. Check the flag.`,
  );
}

/** Throws for a table that cannot be read rightly, and returns the warnings. `read` are the documents that were not skipped. */
export function checkTables(read: readonly PartReport[], { inputUnits, na, columns }: TableOptions): string[] {
  const tables = read.filter(({ counts }) => counts.table);
  for (const table of tables) checkTable(table, inputUnits);
  const overFlagged = tables.filter(({ counts, rows }) => counts.flagged! * 2 > rows - (counts.otherElement ?? 0));
  const idle = [na?.length && "--na", columns && "--columns"].filter(Boolean).join(" and ");
  return [
    ...unitWarnings(read, inputUnits),
    ...numberMessages(tables).warnings,
    ...(overFlagged.length > 0
      ? [
          `${namesOf(overFlagged)}: most amounts have a flag, and were left out as failed. Check that the column of flags is empty for sound values.`,
        ]
      : []),
    ...(idle && tables.length === 0
      ? [`${idle} changed nothing, because all the recordings are in NOAA's own formats.`]
      : []),
  ];
}

/** Says which unit, which columns and which codes were taken. */
export function tableNotes(reports: readonly PartReport[], { inputUnits }: TableOptions): string[] {
  const decided = reports.filter(
    ({ assumed, rows, counts }) => assumed?.unit && rows > 0 && !(counts.bulk && isFixed(counts)),
  );
  const units = [...group(decided, ({ assumed }) => assumed!.unit as AmountUnit)].map(([unit, some]) => {
    const against =
      inputUnits && inputUnits !== unit ? " The amounts settle that, so --input-units does not apply." : "";
    return `Read the amounts of ${namesOf(some)} as ${UNIT_NAMES[unit]}.${against}`;
  });
  const codes = [
    ...new Set(reports.flatMap(({ counts }) => Object.keys(counts).filter((key) => key.startsWith("code ")))),
  ].sort();
  const missing = codes.map(
    (code) => `Read ${code.slice(5)} as missing, in ${counted(countOf(reports, code), "cell")}.`,
  );
  const own = [...new Set(reports.flatMap(({ notes }) => notes))];
  return [...own.slice(0, 5), ...units, ...missing];
}

/** Whether rows for the same day disagree on most wet days, which late corrections do not explain. */
function collides({ days }: StationYear): boolean {
  const disputed = sum(days ?? [], (day) => Number(isDisputed(day) && amountOf(day) > 0));
  return disputed >= 3 && disputed * 2 > sum(days!, (day) => Number(amountOf(day) > 0));
}

/** Refuses recordings in which different days, or different gauges, would be taken for the same. */
export function checkCollisions(items: readonly StationYear[], reports: readonly PartReport[]): void {
  const short = reports.find(({ dates }) => dates.forms[FORMS.shortYear]);
  const unsure = reports.filter(({ counts }) => counts.table && (counts.lone || !counts.ofNoaa));
  if (!short && unsure.length === 0) return;
  const [first] = items.filter(collides).sort((a, b) => a.year - b.year || (a.station < b.station ? -1 : 1));
  const year = first?.year ?? items.find((item) => item.year > new Date().getFullYear())?.year;
  if (short && year !== undefined) {
    const problem = `its years have two digits, and some rows of ${year - 100} would be taken for ${year}.`;
    if (!first || !unsure.includes(short))
      throw new InputError(`${problem} Write the years with four digits.`, { file: short.name });
  }
  if (!first) return;
  const century = short ? " If they are of two centuries, write the years with four digits." : "";
  const problem =
    `${first.station} has ${grouped(first.rows)} rows in ${first.year}, and those of the same day disagree.${century} ` +
    "If they are of several gauges, name the gauges' column with --columns station=COLUMN. " +
    "If they are hours, first add them up with rainrank aggregate --value sum:COLUMN.";
  throw new InputError(problem, { file: namesOf(unsure) });
}
