// One correlation over all regions. Regions share their weather, so they are not so many independent witnesses.
import { deviation, mean, range, sum } from "d3-array";
import type { Resolution } from "../input/time/periods.js";
import { type Aligned, align, type ColumnSeries } from "./column-series.js";
import { ALL_CALENDAR, type Correlation, POOLED, plainCorrelation, testPair } from "./pairs.js";
import { tailChance } from "./significance.js";
import { dot } from "./statistics.js";

const MOST_SHIFTS = 200;

function centre(values: Float64Array): Float64Array {
  const middle = values.every((value) => value === values[0]) ? values[0]! : mean(values)!;
  return values.map((value) => value - middle);
}

function joined(parts: Float64Array[]): Float64Array {
  const all = new Float64Array(sum(parts, ({ length }) => length));
  for (let at = all.length; parts.length > 0; at -= parts.pop()!.length)
    all.set(parts.at(-1)!, at - parts.at(-1)!.length);
  return all;
}

/**
 * The spread that chance gives the pooled correlation is measured by rotating all regions in time together. That keeps
 * what they share, and each one's autocorrelation.
 */
export class Pool {
  private readonly xs: Float64Array[] = [];
  private readonly ys: Float64Array[] = [];
  private readonly shifts: number[];
  /** The sum of products without a shift, and then for each shift. */
  private readonly products: Float64Array;
  private readonly totals = { x: 0, y: 0, size: 0, count: 0 };

  /** Both tables have all their shared periods within `span` from `first`. */
  constructor(
    private readonly pair: Pick<Correlation, "x" | "y" | "lag">,
    private readonly first: number,
    private readonly span: number,
    private readonly resolution: Resolution,
  ) {
    // A real link shows at small shifts too, so those are left out.
    const least = Math.max(1, Math.min(8, Math.floor(span / 10)));
    const room = Math.max(0, span - 2 * least + 1);
    const count = Math.min(MOST_SHIFTS, room);
    this.shifts = [0, ...range(count).map((i) => least + Math.floor((i * room) / count))];
    this.products = new Float64Array(this.shifts.length);
  }

  add(first: ColumnSeries, second: ColumnSeries): void {
    const { lag } = this.pair;
    const plain = align(first, second, lag);
    if (plain.periods.length === 0) return;
    this.xs.push(centre(plain.x));
    this.ys.push(centre(plain.y));
    const [a, b] = [first.adjusted(), second.adjusted()];
    const { periods, x, y } = align(a ?? first, b ?? second, lag);
    // An adjusted series is on a scale of its own, and goes back to that of its values.
    const scaled = (values: Float64Array, series: ColumnSeries, isLeft: unknown): Float64Array => {
      const scale = isLeft ? deviation(series.values)! * Math.sqrt(series.values.length - 1) : 0;
      return centre(values.map((value) => value * scale));
    };
    this.addProducts({ periods, x: scaled(x, first, a), y: scaled(y, second, b) });
    const test = testPair(first, second, lag, this.resolution);
    this.totals.size += test?.size ?? 0;
    this.totals.count += test ? periods.length : 0;
  }

  result(): Correlation {
    const plain = plainCorrelation({ region: POOLED, ...this.pair }, joined(this.xs), joined(this.ys));
    const { x, y, size, count } = this.totals;
    if (plain.pearson === null) return plain;
    if (x * y === 0) return { ...plain, note: ALL_CALENDAR };
    const [observed, shifted] = [this.products[0]!, this.products.subarray(1)];
    const spread = Math.sqrt(mean(shifted, (product) => product ** 2) ?? 0);
    const freedom = Math.min(shifted.length, this.span * (count > 0 ? size / count : 1)) - 2;
    const [z, skew] = [observed / spread, mean(shifted, (product) => (product / spread) ** 3)!];
    return {
      ...plain,
      adjusted: Math.max(-1, Math.min(1, observed / Math.sqrt(x * y))),
      pValue: spread > 0 && freedom >= 1 ? tailChance(z, freedom, z, skew) : 1,
    };
  }

  private addProducts({ periods, x, y }: Aligned): void {
    const { first, span, shifts, products } = this;
    this.totals.x += dot(x, x);
    this.totals.y += dot(y, y);
    // Twice over, so that a rotation is a plain offset.
    const rotating = new Float64Array(2 * span);
    for (let i = 0; i < periods.length; i++) rotating[periods[i]! - first] = y[i]!;
    rotating.copyWithin(span, 0, span);
    for (let shift = 0; shift < shifts.length; shift++) {
      let product = 0;
      for (let i = 0, offset = shifts[shift]! - first; i < periods.length; i++)
        product += x[i]! * rotating[periods[i]! + offset]!;
      products[shift]! += product;
    }
  }
}
