import { indexRegions, type RegionLookup } from "../geo/region-index.js";
import { type FunctionName, mergeStates } from "./functions.js";
import { ALL_REGIONS, type EventsJob, type Group, NO_REGION } from "./job.js";

/** The groups of one thread. Regions are numbered, with 0 for no region. */
export class Groups {
  private readonly codes: string[];
  private readonly numberOf: number[];
  private readonly lookup: RegionLookup | undefined;
  private readonly groups = new Map<number, Group>();

  constructor({ space }: EventsJob) {
    const regions = space?.regions ?? [];
    this.codes = [...new Set([space ? NO_REGION : ALL_REGIONS, ...regions.map(({ code }) => code)])];
    const numbers = new Map(this.codes.map((code, number) => [code, number]));
    this.numberOf = [0, ...regions.map(({ code }) => numbers.get(code)!)];
    this.lookup = space && indexRegions(regions);
  }

  regionAt(lon: number, lat: number): number {
    return this.numberOf[this.lookup!(lon, lat) + 1]!;
  }

  of(period: number, region: number, functions: readonly FunctionName[]): Group {
    const key = period * this.codes.length + region;
    let group = this.groups.get(key);
    if (!group) {
      group = { period, region: this.codes[region]!, rows: 0, counts: functions.map(() => 0) };
      if (functions.some((name) => name !== "count"))
        group.states = functions.map((name) => (name === "distinct" ? new Set() : []));
      this.groups.set(key, group);
    }
    return group;
  }

  all(): Group[] {
    return [...this.groups.values()];
  }
}

export function mergeGroups(target: Group, other: Group, { values }: EventsJob): void {
  target.rows += other.rows;
  other.counts.forEach((count, i) => {
    target.counts[i]! += count;
    if (other.states) mergeStates(values[i]!.function, target.states![i]!, other.states[i]!);
  });
}
