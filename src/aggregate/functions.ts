export const FUNCTION_NAMES = ["count", "sum", "mean", "min", "max", "median", "distinct"] as const;
export type FunctionName = (typeof FUNCTION_NAMES)[number];

/** The functions that are zero, rather than missing, in a period without rows. */
export const COUNTING_FUNCTIONS: readonly FunctionName[] = ["count", "sum", "distinct"];

export function isNumeric(name: FunctionName): boolean {
  return name !== "count" && name !== "distinct";
}
