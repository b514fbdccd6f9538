import { InputError } from "../errors.js";
import { indexRegions, type RegionLookup } from "../geo/region-index.js";
import { settleMarks } from "../input/cells/number-column.js";
import { emptyReport, type Part, type PartReport, type ScanKind } from "../input/scanner.js";
import { addBadRow } from "../input/table/bad-rows.js";
import { ALTERNATIVES } from "../input/table/columns.js";
import { type Heading, headingNotes, isHeaderAgain, isTable, isWanted, readHeading } from "../input/table/heading.js";
import { BROKEN_QUOTE, eachRecord } from "../input/table/records.js";
import { CsvRecord } from "../input/text/csv-record.js";
import { isComment } from "../input/text/fields.js";
import { localClock } from "../input/time/clock.js";
import { settleForms } from "../input/time/date-order.js";
import { DateReader } from "../input/time/dates.js";
import { type EventColumns, hasOwnRegions, resolveColumns, usedColumns } from "./columns.js";
import { type GroupBlock, Groups } from "./groups.js";
import type { EventsJob } from "./job.js";
import { EventRows, type RowContext } from "./rows.js";

function isWantedBy(job: EventsJob): (heading: Heading) => boolean {
  return (heading) => typeof resolveColumns(heading, job) === "object";
}

function labelsOf({ values }: EventColumns): string[] {
  return values.map((value) => `${value.function}_${value.name}`);
}

async function readEvents(part: Part, shared: Pick<RowContext, "job" | "groups" | "regionAt">): Promise<PartReport> {
  const { job } = shared;
  const report = emptyReport(part);
  const heading = readHeading(part.head, isWantedBy(job));
  if (typeof heading === "string") return { ...report, skipped: heading };
  const columns = resolveColumns(heading, job);
  if (typeof columns === "string") {
    // Prose beside the data is passed over. A table was meant to be read.
    return { ...report, skipped: columns, ...(isTable(heading) && { counts: { lacksColumn: 1 } }) };
  }
  const record = new CsvRecord(heading.delimiter);
  const dates = new DateReader(part.dateOrder, {
    known: part.known,
    clock: job.timezone === undefined ? undefined : localClock(job.timezone),
  });
  const counts = { noTime: 0, noPosition: 0, badPosition: 0, outsideRegions: 0, insideIfSwapped: 0 };
  const context: RowContext = { ...shared, record, dates, report, known: part.known, counts };
  let rows = new EventRows(context, columns);

  /** An empty row, a comment or a header. A header in another order is followed. */
  const isNoRow = (): boolean => {
    const cells = record.texts();
    const { names, ownHeader = names } = rows.columns;
    if (cells.every((text) => text === "") || isComment(cells[0]!)) return true;
    const order = job.values.length === 0 ? columns.values.map(({ column }) => columns.names[column]!) : undefined;
    const written = names[0] === "" && cells.length < names.length ? ["", ...cells] : cells;
    if (written.join() === ownHeader.join()) return true;
    const next = resolveColumns({ names: written, rows: [] }, { ...job, order });
    if (
      !isHeaderAgain(cells, names) &&
      (typeof next === "string" || !next.ownHeader || typeof job.time === "number" || /^\d/.test(job.time))
    )
      return false;
    if (typeof next === "string")
      throw new InputError(`a new header starts here, and ${next}. ${ALTERNATIVES}`, {
        file: part.name,
        line: report.lines,
      });
    // Later parts assume the first header of the file, so it must be scanned again in one piece.
    if (!part.isWhole) report.needsWhole = true;
    rows = new EventRows(context, next);
    return true;
  };

  // Without a header to mark where the data begins, a first row that merely looks like a title must not be lost.
  await eachRecord(part, record, part.start === 0 && columns.ownHeader ? heading.titleLines : 0, report, {
    add: () => rows.add(report.lines, isNoRow),
    addBroken(line) {
      if (isComment(line.toString())) return;
      report.rows++;
      addBadRow(report, report.lines, BROKEN_QUOTE);
    },
  });
  const keepsRegions = job.by === undefined && !job.space && hasOwnRegions(columns.names);
  const notes = [
    ...(columns.ownHeader ? headingNotes(part.name, heading, part.linesAbove) : []),
    ...(keepsRegions ? [`${part.name}: kept the regions of its column "region".`] : []),
  ];
  return { ...report, dates: dates.evidence, counts: { ...counts }, notes, columns: labelsOf(columns) };
}

export function createGroups({ values }: EventsJob): Groups {
  return new Groups(values.map((value) => value.function));
}

function regionLookup({ space }: EventsJob, groups: Groups): RegionLookup {
  const regions = space?.regions ?? [];
  const numbers = [-1, ...regions.map(({ code }) => groups.numberOf(code))];
  const lookup = space ? indexRegions(regions) : () => -1;
  return (lon, lat) => numbers[lookup(lon, lat) + 1]!;
}

export const eventsKind: ScanKind<EventsJob, GroupBlock> = {
  createScanner(job) {
    const groups = createGroups(job);
    const shared = { job, groups, regionAt: regionLookup(job, groups) };
    const needs = (names: readonly string[]): number[] | undefined => {
      const columns = resolveColumns({ names: [...names], rows: [] }, job);
      return typeof columns === "string" || job.header ? undefined : usedColumns(columns);
    };
    return {
      interest: { holds: (head) => isWanted(head, isWantedBy(job)), needs },
      read: (part) => readEvents(part, shared),
      finish: () => groups.toBlocks(),
    };
  },
  keyOf: ({ bucket }) => String(bucket),
  mergeInto: (target, other, job) => Object.assign(target, createGroups(job).merge(target).merge(other).toBlocks()[0]),
  settle: (report) => ({ ...settleForms(report.dates), ...settleMarks(report) }),
};
