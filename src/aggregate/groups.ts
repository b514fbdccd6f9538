import { fsum, median } from "d3-array";
import { InputError } from "../errors.js";
import { LIMITS } from "../input/limits.js";
import { grouped } from "../wording.js";
import { addExactly, roundingError } from "./exact-sum.js";
import { COUNTING_FUNCTIONS, type FunctionName } from "./functions.js";

/** What does not fit in a value's cells: the texts of distinct, the numbers of median, or the last bits of a sum. */
type Extra = number[] | Set<string>;

/** Some groups as plain data, for the way back from a thread or an executor. */
export interface GroupBlock {
  /** A group is always in the same bucket, so blocks are merged bucket by bucket. */
  bucket: number;
  /** The cells of each group in turn. */
  cells: Float64Array;
  width: number;
  /** By the position of the value's first cell. */
  extras: [number, Extra][];
}

const BUCKETS = 64;
/** A group's cells are its key, its number of rows, and then for each value a count and two cells for its result. */
const HEAD = 2;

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
  private readonly starts = new Map<number, number>();
  private readonly extras = new Map<number, Extra>();
  private cells = new Float64Array(1024);
  /** Without functions, every value is a count, and needs only one cell. */
  private readonly step: number;
  private width = 0;

  constructor(private readonly functions: readonly FunctionName[]) {
    this.step = functions.length > 0 ? 3 : 1;
  }

  /** Counts rows, and returns their group for `add` and `result`. */
  addRows(key: number, valueCount: number, rows = 1): number {
    const group = this.starts.get(key) ?? this.allocate(key, valueCount);
    this.cells[group + 1]! += rows;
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
  merge({ cells, width, extras }: GroupBlock): this {
    const extraAt = new Map(extras);
    for (let from = 0; from < cells.length; from += width) {
      const group = this.addRows(cells[from]!, (width - HEAD) / this.step, cells[from + 1]);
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
    for (const [key, group] of this.starts) buckets[Math.abs(key) % BUCKETS]!.push(group);
    return buckets.flatMap((groups, bucket) => {
      const block: GroupBlock = { bucket, cells: new Float64Array(groups.length * width), width, extras: [] };
      for (const [n, group] of groups.entries()) {
        block.cells.set(this.cells.subarray(group, group + width), n * width);
        for (let i = HEAD; i < width && this.extras.size > 0; i += step) {
          if (this.extras.has(group + i)) block.extras.push([n * width + i, this.extras.get(group + i)!]);
        }
      }
      return groups.length > 0 ? [block] : [];
    });
  }

  /** Each group's key, rows and values. A value is null where its function has nothing to work on. */
  *results(): Generator<{ key: number; rows: number; values: (number | null)[] }> {
    const length = (this.width - HEAD) / this.step;
    for (const [key, group] of this.starts) {
      const values = new Array<number | null>(length);
      for (let i = 0; i < length; i++)
        values[i] = this.result(group + HEAD + i * this.step, this.functions[i] ?? "count");
      yield { key, rows: this.cells[group + 1]!, values };
    }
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

  private result(at: number, name: FunctionName): number | null {
    const [count, extra] = [this.cells[at]!, this.extras.get(at)];
    if (count === 0) return COUNTING_FUNCTIONS.includes(name) ? 0 : null;
    if (name === "count") return count;
    if (extra instanceof Set) return extra.size;
    if (name === "median") return median(extra!)!;
    if (name === "min" || name === "max") return this.cells[at + 1]!;
    return fsum([this.cells[at + 1]!, this.cells[at + 2]!, ...(extra ?? [])]) / (name === "mean" ? count : 1);
  }

  private allocate(key: number, valueCount: number): number {
    if (this.starts.size === LIMITS.groups) throw tooMany("groups", LIMITS.groups);
    this.width ||= HEAD + valueCount * this.step;
    const group = this.starts.size * this.width;
    if (group + this.width > this.cells.length) {
      const larger = new Float64Array(2 * (group + this.width));
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[group] = key;
    this.starts.set(key, group);
    return group;
  }

  private extraAt<Kind extends Extra>(at: number, Create: new () => Kind): Kind {
    if (!this.extras.has(at)) this.extras.set(at, new Create());
    return this.extras.get(at) as Kind;
  }
}
