import { addBadRow } from "../input/bad-rows.js";
import { CsvRecord, UNFINISHED } from "../input/csv-record.js";
import { DateReader } from "../input/dates.js";
import { LF } from "../input/encoding.js";
import { LIMITS } from "../input/limits.js";
import { eachBlock } from "../input/lines.js";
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

  /** Returns the bytes from a record whose quote is still open, if more may follow. */
  const readRecords = (bytes: Buffer, isLast: boolean): Buffer | undefined => {
    for (let at = 0; at < bytes.length; ) {
      const isTitle = report.lines < titleLines;
      const next = isTitle ? bytes.indexOf(LF, at) + 1 : record.read(bytes, at);
      if (next === UNFINISHED && !isLast && bytes.length - at <= LIMITS.lineBytes)
        return Buffer.from(bytes.subarray(at));
      report.lines++;
      if (next < 0 || next - at > LIMITS.lineBytes) {
        // Only this line is given up, so that a stray quote cannot swallow the rows after it.
        report.rows++;
        addBadRow(report, report.lines, "a quote opens and is not closed");
        at = bytes.indexOf(LF, at) + 1;
        continue;
      }
      at = next;
      if (isTitle) continue;
      rows.add(report.lines);
      report.lines += record.innerLines;
    }
    return undefined;
  };

  let open: Buffer | undefined;
  const readBlock = (block: Buffer): void => {
    open = readRecords(open ? Buffer.concat([open, block]) : block, false);
  };
  await eachBlock(part, readBlock, () => report.lines);
  // The cut fell inside quotes, so the next part began in the middle of a record.
  if (open && !part.isWhole) report.needsWhole = true;
  else if (open) readRecords(open, true);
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
