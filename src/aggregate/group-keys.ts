import { indexRegions, type RegionLookup } from "../geo/region-index.js";
import { ALL_REGIONS, type EventsJob, NO_REGION } from "./job.js";

/** Makes one number of a period and a region, the same on every thread. */
export class GroupKeys {
  /** Regions are numbered, with 0 for no region. Those that share a code share a number. */
  private readonly codes: string[];
  private readonly numbers: number[];
  private lookup: RegionLookup | undefined;

  constructor(private readonly space: EventsJob["space"]) {
    const listed = space?.regions.map(({ code }) => code) ?? [];
    this.codes = [...new Set([space ? NO_REGION : ALL_REGIONS, ...listed])];
    const numberOf = new Map(this.codes.map((code, number) => [code, number]));
    this.numbers = [0, ...listed.map((code) => numberOf.get(code)!)];
  }

  regionAt(lon: number, lat: number): number {
    this.lookup ??= indexRegions(this.space!.regions);
    return this.numbers[this.lookup(lon, lat) + 1]!;
  }

  keyOf(period: number, region: number): number {
    return period * this.codes.length + region;
  }

  split(key: number): { period: number; region: string } {
    const period = Math.floor(key / this.codes.length);
    return { period, region: this.codes[key - period * this.codes.length]! };
  }
}
