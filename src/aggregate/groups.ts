import { InputError } from "../errors.js";
import { LIMITS } from "../input/files/limits.js";
import { hashText } from "../random.js";
import { grouped } from "../wording.js";
import { addExactly, roundingError } from "./exact-sum.js";
import type { FunctionName } from "./functions.js";

/** What does not fit in a value's cells: the texts of distinct, the numbers of median, or the last bits of a sum. */
export type Extra = number[] | Set<string>;

/** Some groups as plain data, for the way back from a thread or an executor. */
export interface GroupBlock {
  /** A group is always in the same bucket, so blocks are merged bucket by bucket. */
  bucket: number;
  /** The cells of each group in turn. */
  cells: Float64Array;
  width: number;
  /** The names of the regions that the cells give by number. */
  regions: string[];
  /** By the position of the value's first cell. */
  extras: [number, Extra][];
}

const BUCKETS = 64;
/** A group's cells are its period, its region, its number of rows, and then for each value a count and two cells for its result. */
export const HEAD = 3;

/** Without functions, every value is a count, and needs only one cell. */
export function cellsPerValue(functions: number): number {
  return functions > 0 ? 3 : 1;
}

function tooMany(what: string, limit: number): InputError {
  return new InputError(
    `There are over ${grouped(limit)} ${what}, which is the limit. Aggregate less input at a time.`,
  );
}

/**
 * The running results of many groups. Rows come in any order, so reaching a group in memory is the slow part. Each group
 * is therefore one run of doubles. The results do not depend on the order of adding and merging.
 */
export class Groups {
  /** A hash table from period and region to one more than the group's number. */
  private table = new Int32Array(1024);
  private size = 0;
  private readonly regions: string[] = [];
  private readonly regionNumbers = new Map<string, number>();
  private readonly extras = new Map<number, Extra>();
  private cells = new Float64Array(1024);
  private readonly step: number;
  private width = 0;

  constructor(private readonly functions: readonly FunctionName[]) {
    this.step = cellsPerValue(functions.length);
  }

  numberOf(region: string): number {
    if (!this.regionNumbers.has(region)) this.regionNumbers.set(region, this.regions.push(region) - 1);
    return this.regionNumbers.get(region)!;
  }

  /** Counts rows, and returns their group for `add`. */
  addRows(period: number, region: number, valueCount: number, rows = 1): number {
    const number = this.table[this.slotOf(period, region)]! || this.allocate(period, region, valueCount);
    const group = (number - 1) * this.width;
    this.cells[group + 2]! += rows;
    return group;
  }

  /** Adds a number to a numeric function, a text to distinct, or nothing to count. */
  add(group: number, value: number, item?: number | string): void {
    // A file with more columns than the first fails the run later. Until then it must not write into the next group.
    if (HEAD + value * this.step >= this.width) return;
    const at = group + HEAD + value * this.step;
    if (item !== undefined) this.fold(at, this.functions[value]!, item);
    this.cells[at]!++;
  }

  /** Adds the groups of a block. */
  merge({ cells, width, regions, extras }: GroupBlock): this {
    const extraAt = new Map(extras);
    for (let from = 0; from < cells.length; from += width) {
      const group = this.addRows(
        cells[from]!,
        this.numberOf(regions[cells[from + 1]!]!),
        (width - HEAD) / this.step,
        cells[from + 2],
      );
      for (let value = 0, i = HEAD; i < Math.min(width, this.width); value++, i += this.step) {
        const name = this.functions[value] ?? "count";
        const held = name === "sum" || name === "mean" ? 2 : name === "min" || name === "max" ? 1 : 0;
        if (cells[from + i] === 0) continue;
        for (let cell = 1; cell <= held; cell++) this.fold(group + i, name, cells[from + i + cell]!);
        for (const item of extraAt.get(from + i) ?? []) this.fold(group + i, name, item);
        this.cells[group + i]! += cells[from + i]!;
      }
    }
    return this;
  }

  toBlocks(): GroupBlock[] {
    const { width, step } = this;
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    const hashes = this.regions.map(hashText);
    for (let group = 0; group < this.size * width; group += width)
      buckets[Math.abs(this.cells[group]! + hashes[this.cells[group + 1]!]!) % BUCKETS]!.push(group);
    return buckets.flatMap((groups, bucket) => {
      const block: GroupBlock = {
        bucket,
        cells: new Float64Array(groups.length * width),
        width,
        regions: [],
        extras: [],
      };
      const numbers = new Map<number, number>();
      for (const [n, group] of groups.entries()) {
        block.cells.set(this.cells.subarray(group, group + width), n * width);
        const region = this.cells[group + 1]!;
        if (!numbers.has(region)) numbers.set(region, block.regions.push(this.regions[region]!) - 1);
        block.cells[n * width + 1] = numbers.get(region)!;
        for (let i = HEAD; i < width && this.extras.size > 0; i += step) {
          if (this.extras.has(group + i)) block.extras.push([n * width + i, this.extras.get(group + i)!]);
        }
      }
      return groups.length > 0 ? [block] : [];
    });
  }

  private fold(at: number, name: FunctionName, item: number | string): void {
    const { cells } = this;
    if (typeof item === "string") {
      const texts = this.extraAt(at, Set<string>);
      if (texts.size === LIMITS.distinctValues && !texts.has(item)) {
        throw tooMany("different values for distinct in one group", LIMITS.distinctValues);
      }
      texts.add(item);
    } else if (name === "median") {
      if (this.extraAt(at, Array<number>).push(item) > LIMITS.medianValues) {
        throw tooMany("values for median in one group", LIMITS.medianValues);
      }
    } else if (name === "min" || name === "max") {
      cells[at + 1] = cells[at] === 0 ? item : Math[name](cells[at + 1]!, item);
    } else {
      // The second cell collects the rounding errors of the first. Its own errors are rare, and are kept as extras.
      const sum = cells[at + 1]! + item;
      const error = roundingError(sum, cells[at + 1]!, item);
      const errors = cells[at + 2]! + error;
      const rest = roundingError(errors, cells[at + 2]!, error);
      cells[at + 1] = sum;
      cells[at + 2] = errors;
      if (rest !== 0) addExactly(this.extraAt(at, Array<number>), rest);
    }
  }

  /** Where the group is in the table, or else the free slot for it. */
  private slotOf(period: number, region: number): number {
    const { table, cells, width } = this;
    let slot = Math.imul(Math.imul(period, 0x9e3779b1) ^ region, 0x85ebca6b) >>> Math.clz32(table.length - 1);
    for (; table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      const group = (table[slot]! - 1) * width;
      if (cells[group] === period && cells[group + 1] === region) break;
    }
    return slot;
  }

  private allocate(period: number, region: number, valueCount: number): number {
    if (this.size === LIMITS.groups) throw tooMany("groups", LIMITS.groups);
    this.width ||= HEAD + valueCount * this.step;
    const group = this.size++ * this.width;
    if (group + this.width > this.cells.length) {
      const larger = new Float64Array(2 * (group + this.width));
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[group] = period;
    this.cells[group + 1] = region;
    const isFull = 2 * this.size > this.table.length;
    if (isFull) this.table = new Int32Array(2 * this.table.length);
    for (let number = isFull ? 1 : this.size; number <= this.size; number++) {
      const at = (number - 1) * this.width;
      this.table[this.slotOf(this.cells[at]!, this.cells[at + 1]!)] = number;
    }
    return this.size;
  }

  private extraAt<Kind extends Extra>(at: number, Create: new () => Kind): Kind {
    if (!this.extras.has(at)) this.extras.set(at, new Create());
    return this.extras.get(at) as Kind;
  }
}
