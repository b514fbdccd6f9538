// The aggregate functions. Each keeps a state that merges in any order.
import { fsum, median } from "d3-array";
import { InputError } from "../errors.js";
import { LIMITS } from "../input/limits.js";
import { grouped } from "../wording.js";
import { addExactly } from "./exact-sum.js";

export const FUNCTION_NAMES = ["count", "sum", "mean", "min", "max", "median", "distinct"] as const;
export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** The functions that are zero, rather than missing, over no rows. */
export const COUNTING_FUNCTIONS: readonly FunctionName[] = ["count", "sum", "distinct"];

/** What a function keeps beside its count of values: numbers, or for distinct the texts seen. */
export type State = number[] | Set<string>;

interface NumericFunction {
  /** Adding each number of one state to another gives the state of both. */
  add(state: number[], value: number): void;
  finish(state: number[], count: number): number;
}

const extreme = (pick: (a: number, b: number) => number): NumericFunction => ({
  add(state, value) {
    state[0] = pick(state[0] ?? value, value);
  },
  finish: ([value]) => value!,
});

const NUMERIC_FUNCTIONS: Readonly<Partial<Record<FunctionName, NumericFunction>>> = {
  sum: { add: addExactly, finish: (partials) => fsum(partials) },
  mean: { add: addExactly, finish: (partials, count) => fsum(partials) / count },
  min: extreme(Math.min),
  max: extreme(Math.max),
  median: { add: (values, value) => void values.push(value), finish: (values) => median(values)! },
};

export function isNumeric(name: FunctionName): boolean {
  return name in NUMERIC_FUNCTIONS;
}

export function addDistinct(texts: Set<string>, text: string): void {
  if (texts.size === LIMITS.distinctValues && !texts.has(text)) {
    throw new InputError(
      `A group has over ${grouped(LIMITS.distinctValues)} different values, the limit of distinct. Use a finer --resolution, or count.`,
    );
  }
  texts.add(text);
}

export function mergeStates(name: FunctionName, target: State, other: State): void {
  if (target instanceof Set) for (const text of other as Set<string>) addDistinct(target, text);
  else for (const value of other as number[]) NUMERIC_FUNCTIONS[name]!.add(target, value);
}

export function finishValue(name: FunctionName, count: number, state: State | undefined): number | null {
  if (count === 0) return COUNTING_FUNCTIONS.includes(name) ? 0 : null;
  if (state instanceof Set) return state.size;
  return NUMERIC_FUNCTIONS[name]?.finish(state!, count) ?? count;
}
