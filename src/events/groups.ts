import { indexRegions, type RegionLookup } from "../geo/region-index.js";
import { addExactly, lostIn } from "./exact-sum.js";
import { addDistinct, type FunctionName, mergeStates, type State } from "./functions.js";
import { ALL_REGIONS, type EventsJob, type Group, NO_REGION } from "./job.js";

/**
 * The groups of one thread. Rows come in any order, so the time goes into reaching a group in memory, and each is therefore
 * one run of doubles: its rows, its number of values, a count for each, and two doubles for each value's running result.
 */
export class Groups {
  /** Regions are numbered, with 0 for no region. */
  private readonly codes: string[];
  private readonly numberOf: number[];
  private readonly lookup: RegionLookup | undefined;
  private readonly functions: FunctionName[];
  /** Where each group's run starts, by its period and region. */
  private readonly starts = new Map<number, number>();
  /** What does not fit in two doubles, by the position of the first. */
  private readonly overflow = new Map<number, State>();
  private cells = new Float64Array(1024);
  private used = 0;

  constructor({ space, values }: EventsJob) {
    const regions = space?.regions ?? [];
    this.codes = [...new Set([space ? NO_REGION : ALL_REGIONS, ...regions.map(({ code }) => code)])];
    const numbers = new Map(this.codes.map((code, number) => [code, number]));
    this.numberOf = [0, ...regions.map(({ code }) => numbers.get(code)!)];
    this.lookup = space && indexRegions(regions);
    this.functions = values.map((value) => value.function);
  }

  regionAt(lon: number, lat: number): number {
    return this.numberOf[this.lookup!(lon, lat) + 1]!;
  }

  /** Counts a row, and returns its group for the `add` methods. */
  addRow(period: number, region: number, valueCount: number): number {
    const key = period * this.codes.length + region;
    let group = this.starts.get(key);
    if (group === undefined) {
      group = this.allocate(valueCount);
      this.starts.set(key, group);
    }
    this.cells[group]!++;
    return group;
  }

  addCount(group: number, value: number): void {
    // A document with more columns than the first fails the job later. Until then it must not write into the next group.
    if (value < this.cells[group + 1]!) this.cells[group + 2 + value]!++;
  }

  addText(group: number, value: number, text: string): void {
    this.addCount(group, value);
    addDistinct(this.overflowAt(this.resultAt(group, value), newSet), text);
  }

  addNumber(group: number, value: number, number: number): void {
    const { cells } = this;
    const name = this.functions[value];
    const at = this.resultAt(group, value);
    const isFirst = cells[group + 2 + value]!++ === 0;
    if (name === "median") this.overflowAt(at, newList).push(number);
    else if (isFirst) cells[at] = number;
    else if (name === "min") cells[at] = Math.min(cells[at]!, number);
    else if (name === "max") cells[at] = Math.max(cells[at]!, number);
    else {
      const sum = cells[at]! + number;
      const lost = lostIn(sum, cells[at]!, number);
      const allLost = cells[at + 1]! + lost;
      const lostAgain = lostIn(allLost, cells[at + 1]!, lost);
      cells[at] = sum;
      cells[at + 1] = allLost;
      if (lostAgain !== 0) addExactly(this.overflowAt(at, newList), lostAgain);
    }
  }

  all(): Group[] {
    const { cells, codes, functions } = this;
    const stateOf = (group: number, name: FunctionName, value: number): State => {
      const at = this.resultAt(group, value);
      if (name === "distinct") return this.overflow.get(at) ?? new Set();
      const rest = (this.overflow.get(at) ?? []) as number[];
      if (name === "sum" || name === "mean") return [cells[at]!, cells[at + 1]!, ...rest];
      return (name === "min" || name === "max") && cells[group + 2 + value]! > 0 ? [cells[at]!] : rest;
    };
    return [...this.starts].map(([key, group]) => {
      const period = Math.floor(key / codes.length);
      const counts = Array.from(cells.subarray(group + 2, group + 2 + cells[group + 1]!));
      const states = functions.map((name, value) => stateOf(group, name, value));
      return { period, region: codes[key - period * codes.length]!, rows: cells[group]!, counts, states };
    });
  }

  private resultAt(group: number, value: number): number {
    return group + 2 + this.functions.length + 2 * value;
  }

  private allocate(valueCount: number): number {
    const group = this.used;
    this.used += 2 + valueCount + 2 * this.functions.length;
    if (this.used > this.cells.length) {
      const larger = new Float64Array(2 * this.used);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[group + 1] = valueCount;
    return group;
  }

  private overflowAt<Kind extends State>(at: number, create: () => Kind): Kind {
    if (!this.overflow.has(at)) this.overflow.set(at, create());
    return this.overflow.get(at) as Kind;
  }
}

const newList = (): number[] => [];
const newSet = (): Set<string> => new Set();

export function mergeGroups(target: Group, other: Group, { values }: EventsJob): void {
  target.rows += other.rows;
  for (const [i, count] of other.counts.entries()) target.counts[i]! += count;
  for (const [i, state] of other.states.entries()) mergeStates(values[i]!.function, target.states[i]!, state);
}
