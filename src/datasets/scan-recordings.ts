import { InputError } from "../errors.js";
import { isProblem, otherContent, type Problem } from "../input/problem.js";
import {
  emptyReport,
  type Findings,
  type Part,
  type PartReport,
  type ScanKind,
  type Scanner,
} from "../input/scanner.js";
import { columnKey } from "../input/text/fields.js";
import { eachBlock } from "../input/text/lines.js";
import { DailyStore, mergeStationYears, type Selection, type StationYear } from "../recordings/store.js";
import type { Dataset, DatasetName } from "./dataset.js";
import { DATASETS, recognise } from "./registry.js";
import { openGaugeTable, readGaugeTable, type TableRules } from "./table/read.js";
import { tableUnits } from "./table/units.js";

export interface RecordingsJob extends Selection, TableRules {
  /** Without one, no row is read, and each report only says which dataset its document is of. */
  dataset: DatasetName | undefined;
}

/** A stray file is skipped. One that the user surely meant to be read fails the run. */
function refuseLookalike(part: Part, own: Dataset): void {
  const refusal = DATASETS.ghcn.refusal!(part.head);
  if (refusal) throw new InputError(refusal, { file: part.name });
  const other = recognise(part, {});
  if (!other || other === DATASETS.table || (other === DATASETS.gsod) === (own === DATASETS.gsod)) return;
  const listed = own === DATASETS.table ? "has other ids" : `is of ${own.title}`;
  const problem =
    `this is ${other.title}, but the station list ${listed}. The two cannot be mixed in one run, which would count airports twice. ` +
    "Give the list and the recordings of one dataset.";
  throw new InputError(problem, { file: part.name });
}

function probe(rules: TableRules): Scanner<StationYear> {
  return {
    interest: { holds: (head, grid) => recognise({ head, grid }, rules) !== undefined },
    read: async (part) => ({ ...emptyReport(part), assumed: { dataset: recognise(part, rules)?.name ?? "" } }),
    finish: () => [],
  };
}

const OTHER_IDS = {
  ...otherContent("its station ids are not GHCN-Daily's, and its columns were not named with --columns"),
  remedy: "Leave out NOAA's station list, or give a list of these gauges.",
};

export interface RecordingsScanner extends Scanner<StationYear> {
  readonly store: DailyStore;
}

/** The job must name its dataset. After `finish` the scanner is empty, and can be used again. */
export function createRecordingsScanner(job: RecordingsJob): RecordingsScanner {
  const dataset = DATASETS[job.dataset!];
  const store = new DailyStore(job, dataset.ids.groupOf);
  const reader = dataset.createReader(store, job.inputUnits);
  const { needsColumn } = dataset;

  /** The columns that the user named come first, then the dataset's own layouts, and then the usual names. */
  async function read(part: Part): Promise<PartReport | Problem> {
    const named = job.columns && openGaugeTable(part, job);
    if (named && !isProblem(named)) return readGaugeTable(named, part, store, job);
    const report = emptyReport(part);
    const readBlock = reader.open(part, report);
    if (!isProblem(readBlock)) {
      await eachBlock(part, readBlock, () => report.lines);
      return report;
    }
    refuseLookalike(part, dataset);
    if (named || dataset === DATASETS.gsod) return named ?? readBlock;
    const table = openGaugeTable(part, job);
    if (isProblem(table)) return table;
    if (table.heading.rows.length === 0 && !table.columns.lacksHeader) return otherContent("it has no rows");
    return table.columns.isOfNoaa || dataset === DATASETS.table ? readGaugeTable(table, part, store, job) : OTHER_IDS;
  }

  return {
    store,
    buffer: reader.buffer,
    interest: {
      holds: (head, grid) => recognise({ head, grid }, job) !== undefined,
      needs: (names) => needsColumn && [...names.keys()].filter((i) => needsColumn(columnKey(names[i]!))),
    },
    async read(part) {
      const outcome = await read(part);
      return isProblem(outcome) ? { ...emptyReport(part), skipped: outcome } : outcome;
    },
    finish() {
      reader.finish?.();
      return store.takeAll();
    },
  };
}

export const recordingsKind: ScanKind<RecordingsJob, StationYear> = {
  createScanner: (job) => (job.dataset ? createRecordingsScanner(job) : probe(job)),
  keyOf: ({ station, year }) => `${year} ${station}`,
  mergeInto: mergeStationYears,
  settle(reports, { dataset, inputUnits }) {
    const units = tableUnits(
      reports.map(({ counts }) => (counts.table ? counts : {})),
      inputUnits,
    );
    return reports.map(({ counts }, i): Findings => {
      if (counts.otherHeaders) return { reader: "table" };
      if (counts.byElement && counts.byDay && counts.ofNoaa) return { layouts: "both" };
      const unit = counts.table || !dataset ? units[i] : DATASETS[dataset].settleUnit?.(counts, inputUnits);
      return unit ? { unit } : {};
    });
  },
};
