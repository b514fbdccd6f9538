import { indexRegions, type RegionLookup } from "../geo/region-index.js";
import { isProblem } from "../input/problem.js";
import { emptyReport, type Part, type PartReport, type ScanKind } from "../input/scanner.js";
import { settleCells } from "../input/table/findings.js";
import { interestIn, openTable } from "../input/table/reader.js";
import { hasOwnRegions, wantedBy } from "./columns.js";
import { type GroupBlock, Groups } from "./groups.js";
import type { EventsJob } from "./job.js";
import { EventRows, type RowContext } from "./rows.js";

async function readEvents(part: Part, shared: Omit<RowContext, "counts">): Promise<PartReport> {
  const { job } = shared;
  const table = openTable(part, wantedBy(job), job);
  if (isProblem(table)) return { ...emptyReport(part), skipped: table };
  const counts = { noTime: 0, noPosition: 0, badPosition: 0, outsideRegions: 0, insideIfSwapped: 0 };
  const report = await table.read((cells, columns) => new EventRows({ ...shared, counts }, cells, columns));
  const { names, values } = table.columns;
  if (job.by === undefined && !job.space && hasOwnRegions(names))
    report.notes.push(`${part.name}: kept the regions of its column "region".`);
  return { ...report, counts, columns: values.map((value) => `${value.function}_${value.name}`) };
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
    return {
      interest: interestIn(wantedBy(job)),
      read: (part) => readEvents(part, shared),
      finish: () => groups.toBlocks(),
    };
  },
  keyOf: ({ bucket }) => String(bucket),
  mergeInto: (target, other, job) => Object.assign(target, createGroups(job).merge(target).merge(other).toBlocks()[0]),
  settle: settleCells,
};
