import { createLocator } from "../geo/locator.js";
import { loadCrs } from "../input/crs/crs.js";
import { isProblem } from "../input/problem.js";
import { emptyReport, type Part, type PartReport, type ScanKind } from "../input/scanner.js";
import { settleCells } from "../input/table/findings.js";
import { interestIn, openTable } from "../input/table/reader.js";
import { hasOwnRegions, wantedBy } from "./columns.js";
import { type GroupBlock, Groups } from "./groups.js";
import type { EventSpace, EventsJob } from "./job.js";
import type { Space } from "./place-rows.js";
import { EventRows, type RowContext } from "./rows.js";

async function readEvents(part: Part, shared: RowContext): Promise<PartReport> {
  const { job } = shared;
  const table = openTable(part, wantedBy(job), job);
  if (isProblem(table)) return { ...emptyReport(part), skipped: table };
  const report = await table.read((cells, columns) => new EventRows(shared, cells, columns));
  const { names, values } = table.columns;
  if (job.by === undefined && !job.space && hasOwnRegions(names))
    report.notes.push(`${part.name}: kept the regions of its column "region".`);
  return { ...report, columns: values.map((value) => `${value.function}_${value.name}`) };
}

export function createGroups({ values }: EventsJob): Groups {
  return new Groups(values.map((value) => value.function));
}

async function spaceOf({ placing, crs, pointOrder }: EventSpace): Promise<Space> {
  return { locator: createLocator(placing), crs: crs === undefined ? undefined : await loadCrs(crs), pointOrder };
}

export const eventsKind: ScanKind<EventsJob, GroupBlock> = {
  async createScanner(job) {
    const groups = createGroups(job);
    const regionNumbers = job.space?.placing.regions.map(({ code }) => groups.numberOf(code)) ?? [];
    const shared = { job, groups, regionNumbers, space: job.space && (await spaceOf(job.space)) };
    return {
      interest: interestIn(wantedBy(job)),
      read: (part) => readEvents(part, shared),
      finish: () => groups.toBlocks(),
    };
  },
  keyOf: ({ bucket }) => String(bucket),
  mergeInto: (target, other, job) => Object.assign(target, createGroups(job).merge(target).merge(other).toBlocks()[0]),
  settle: (reports) => reports.map(settleCells),
};
