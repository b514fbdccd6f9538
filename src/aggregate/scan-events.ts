import { addBadRow } from "../input/bad-rows.js";
import { CsvRecord } from "../input/csv-record.js";
import { DateReader } from "../input/dates.js";
import { BROKEN_QUOTE, eachRecord } from "../input/records.js";
import { emptyReport, type Part, type PartReport, type ScanKind } from "../input/scanner.js";
import { resolveColumns } from "./columns.js";
import { GroupKeys } from "./group-keys.js";
import { type GroupBlock, Groups } from "./groups.js";
import type { EventsJob } from "./job.js";
import { EventRows } from "./rows.js";

async function readEvents(part: Part, job: EventsJob, groups: Groups, keys: GroupKeys): Promise<PartReport> {
  const report = emptyReport(part);
  const columns = resolveColumns(part.head, job);
  if (typeof columns === "string") return { ...report, skipped: columns };
  const titleLines = part.start === 0 ? columns.titleLines : 0;
  const record = new CsvRecord(columns.delimiter);
  const dates = new DateReader(part.dateOrder);
  const rows = new EventRows(record, columns, job.resolution, dates, groups, keys, report);

  await eachRecord(part, record, titleLines, report, {
    add: () => rows.add(report.lines),
    addBroken() {
      report.rows++;
      addBadRow(report, report.lines, BROKEN_QUOTE);
    },
  });
  return {
    ...report,
    dates: dates.evidence,
    counts: { ...report.counts, ...rows.counts },
    columns: columns.values.map(({ label }) => label),
  };
}

export function createGroups({ values }: EventsJob): Groups {
  return new Groups(values.map((value) => value.function));
}

export const eventsKind: ScanKind<EventsJob, GroupBlock> = {
  createScanner(job) {
    const [groups, keys] = [createGroups(job), new GroupKeys(job.space)];
    return { read: (part) => readEvents(part, job, groups, keys), finish: () => groups.toBlocks() };
  },
  keyOf: ({ bucket }) => String(bucket),
  mergeInto: (target, other, job) => Object.assign(target, createGroups(job).merge(target).merge(other).toBlocks()[0]),
};
