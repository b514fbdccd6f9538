import { InputError } from "../errors.js";
import { emptyReport, type Findings, type Part, type ScanKind, type Scanner } from "../input/scanner.js";
import { columnKey } from "../input/text/fields.js";
import { eachBlock } from "../input/text/lines.js";
import { DailyStore, mergeStationYears, type Selection, type StationYear } from "../recordings/store.js";
import type { AmountUnit } from "../recordings/units.js";
import type { Dataset, DatasetName } from "./dataset.js";
import { DATASETS } from "./registry.js";

export interface RecordingsJob extends Selection {
  /** Without one, no row is read, and each report only says which dataset its document is of. */
  dataset: DatasetName | undefined;
  /** For files that do not settle their own. */
  inputUnits?: AmountUnit | undefined;
}

/** A stray file is skipped. One that the user surely meant to be read fails the run. */
function refuseLookalike({ name: file, head }: Part, own: Dataset): void {
  const all = Object.values(DATASETS);
  const refusal = all.map((dataset) => dataset.refusal?.(head)).find(Boolean);
  if (refusal) throw new InputError(refusal, { file });
  const other = all.find((dataset) => dataset !== own && dataset.recognises(head));
  if (!other) return;
  const problem =
    `this is ${other.title}, but the station list is of ${own.title}. The two cannot be mixed in one run, which would count airports twice. ` +
    "Give the list and the recordings of one dataset.";
  throw new InputError(problem, { file });
}

const PROBE: Scanner<StationYear> = {
  interest: { holds: (head) => Object.values(DATASETS).some((dataset) => dataset.recognises(head)) },
  async read(part) {
    const found = Object.values(DATASETS).find((dataset) => dataset.recognises(part.head));
    return { ...emptyReport(part), assumed: { dataset: found?.name ?? "" } };
  },
  finish: () => [],
};

export const recordingsKind: ScanKind<RecordingsJob, StationYear> = {
  createScanner(job) {
    if (!job.dataset) return PROBE;
    const dataset = DATASETS[job.dataset];
    const store = new DailyStore(job, dataset.ids.groupOf);
    const reader = dataset.createReader(store, job.inputUnits);
    return {
      buffer: reader.buffer,
      interest: {
        holds: dataset.recognises,
        needs: (names) => [...names.keys()].filter((i) => dataset.needsColumn(columnKey(names[i]!), store.keepsHours)),
      },
      async read(part) {
        const report = emptyReport(part);
        const readBlock = reader.open(part, report);
        if (typeof readBlock !== "function") {
          refuseLookalike(part, dataset);
          return { ...report, skipped: readBlock };
        }
        await eachBlock(part, readBlock, () => report.lines);
        return report;
      },
      finish() {
        reader.finish?.();
        return store.all();
      },
    };
  },
  keyOf: ({ station, year }) => station + year,
  mergeInto: mergeStationYears,
  settle({ counts }, { dataset, inputUnits }): Findings {
    const unit = dataset && DATASETS[dataset].settleUnit(counts, inputUnits);
    return unit && unit !== "open" ? { unit } : {};
  },
};
