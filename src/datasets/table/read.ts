// The one reader of tables of gauges.
import type { Document } from "../../input/documents.js";
import { isProblem, type Problem } from "../../input/problem.js";
import { emptyReport, type Part, type PartReport } from "../../input/scanner.js";
import { partitionsOf } from "../../input/table/partitions.js";
import { openTable, type Table } from "../../input/table/reader.js";
import { columnKey } from "../../input/text/fields.js";
import type { DailyStore } from "../../recordings/store.js";
import type { AmountUnit } from "../../recordings/units.js";
import { quoted } from "../../wording.js";
import { knownId } from "../ghcn/ids.js";
import { Values } from "../ghcn/values.js";
import { type GaugeColumns, gaugeTable } from "./columns.js";
import type { GivenColumns } from "./forms.js";
import { columnsFlag } from "./refusal.js";
import { GaugeRows, rainElement } from "./rows.js";
import { type LoneGauge, loneGauge } from "./sites.js";
import { likelyUnit, unitIn } from "./units.js";

/** What the user says about the tables. */
export interface TableRules {
  columns?: GivenColumns | undefined;
  na?: readonly string[] | undefined;
  inputUnits?: AmountUnit | undefined;
  /** The path of the recordings. A file without a station column is named by its own path below it. */
  root?: string | undefined;
}

export interface GaugeTable extends Table<GaugeColumns> {
  lone: LoneGauge;
}

export function openGaugeTable(
  document: Document & Partial<Part>,
  { columns = {}, na, root }: TableRules,
): GaugeTable | Problem {
  const lone = loneGauge(document.head, document.name, root);
  const table = openTable(document, gaugeTable(columns, knownId(lone.id) !== undefined), { na });
  return isProblem(table) ? table : { ...table, lone };
}

const NO_FLAGS =
  "found no column of quality flags, so values that failed NOAA's checks count too. If there is one, name it with --columns flag=COLUMN.";

/** Says which columns were taken, unless they are NOAA's or the user's own. */
function columnNotes(
  { names, at, date, form, isOfNoaa, amounts, used }: GaugeColumns,
  given: GivenColumns = {},
): string[] {
  if (isOfNoaa) return [];
  const found = { ...at, date, flag: amounts[0]!.flag };
  const isGiven = Object.entries(found).every(
    ([role, column]) => column === undefined || role in given || role === "unit",
  );
  const unused = names.find((name, column) => /FLAG|QUALITY|^QC/.test(columnKey(name)) && !used!.includes(column));
  return [
    ...(isGiven
      ? []
      : [`Read ${form ? `the export of ${form.title}` : "the table"} as if given ${columnsFlag(names, found)}.`]),
    ...(form?.caution ? [form.caution] : []),
    ...(unused && !form && found.flag === undefined
      ? [
          `The column ${quoted(unused)} was not used. If it is empty for sound values, flag= in --columns leaves out the others.`,
        ]
      : []),
    ...(at.station === undefined && !amounts[0]!.station
      ? ["There is no station column, so each file is one gauge, named after the file."]
      : []),
  ];
}

export async function readGaugeTable(
  table: GaugeTable,
  part: Part,
  store: DailyStore,
  rules: TableRules,
): Promise<PartReport> {
  const { heading, columns: first } = table;
  const fromFolder = partitionsOf(part.name).find(([name]) => name === first.names[first.at.element ?? -1]);
  if (fromFolder && first.partitions && !rainElement(fromFolder[1])) return emptyReport(part);

  const statedBy = (columns: GaugeColumns): AmountUnit | undefined => {
    const { names, at, form } = columns;
    const below = columns === first ? heading.units.map((cells) => cells[at.rain!] ?? "") : [];
    return [names[at.rain!]!, ...below].map(unitIn).find(Boolean) ?? form?.unit;
  };
  const unit =
    (part.known.unit as AmountUnit | undefined) ??
    rules.inputUnits ??
    statedBy(first) ??
    likelyUnit(heading.rows.map((row) => row[first.at.rain!] ?? ""));
  const shared = { lone: table.lone, isWhole: part.isWhole };
  let rows: GaugeRows | undefined;
  const report = await table.read((cells, columns) => {
    const { report } = cells;
    const { names, at, isOfNoaa, amounts, used } = columns;
    const keys = names.map(columnKey);
    const isByElement = at.element !== undefined;
    const isBulk = isOfNoaa && ["DATAVALUE", "MFLAG", "SFLAG"].every((key) => keys.includes(key));
    // In a file that joins both layouts, only the rows by day have a unit to find.
    const tallies = !(isByElement && part.known.layouts === "both");
    const facts = {
      table: true,
      ofNoaa: isOfNoaa,
      bulk: isBulk && tallies,
      byElement: isByElement && tallies,
      byDay: !isByElement,
      lone: at.station === undefined,
    };
    for (const [fact, holds] of Object.entries({ ...facts, [`stated ${statedBy(columns)}`]: true }))
      if (holds) report.counts[fact] = 1;
    report.notes.push(...columnNotes(columns, rules.columns));
    // With only the four columns that are needed, whoever cut the file down may have left out the failed values too.
    if (isOfNoaa && isByElement && names.length > 4 && (amounts[0]!.flag ?? amounts[0]!.attributes) === undefined)
      report.warning ??= NO_FLAGS;
    // A sheet drops the empty cells at the end of a row. NOAA's own text does not, so there a short row was cut off.
    const needed = isByElement
      ? Math.max(...used!.filter((column) => column !== at.hour)) + 1
      : names.findLastIndex(Boolean) + 1;
    const leastWidth = isOfNoaa && !part.grid ? needed : 0;
    rows?.finish();
    rows = new GaugeRows(
      cells,
      columns,
      new Values(store, report, tallies ? unit : "tenths-mm"),
      Object.assign(shared, { leastWidth, isBulk, tallies }),
    );
    return rows;
  });
  rows?.finish();
  // A title that names the gauge was not passed over.
  const notes = table.lone.name ? [] : report.notes;
  return { ...report, notes, assumed: { ...report.assumed, unit } };
}
