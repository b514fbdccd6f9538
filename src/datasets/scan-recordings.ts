import { eachBlock } from "../input/lines.js";
import { emptyReport, type ScanKind } from "../input/scanner.js";
import { DailyStore, mergeStationYears, type Selection, type StationYear } from "../recordings/store.js";
import type { DatasetName } from "./dataset.js";
import { DATASETS } from "./registry.js";

export interface RecordingsJob extends Selection {
  dataset: DatasetName;
}

export const recordingsKind: ScanKind<RecordingsJob, StationYear> = {
  createScanner(job) {
    const dataset = DATASETS[job.dataset];
    const store = new DailyStore(job, dataset.ids.groupOf);
    const reader = dataset.createReader(store);
    return {
      buffer: reader.buffer,
      async read(part) {
        const report = emptyReport(part);
        const readBlock = reader.open(part, report);
        if (typeof readBlock === "string") return { ...report, skipped: readBlock };
        await eachBlock(part, readBlock, () => report.lines);
        return report;
      },
      finish: () => store.all(),
    };
  },
  keyOf: ({ station, year }) => station + year,
  mergeInto: mergeStationYears,
};
