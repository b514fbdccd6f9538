import { existsSync } from "node:fs";
import { FUNCTION_NAMES } from "../aggregate/functions.js";
import { firstBytes, listInputs } from "../input/files/walk.js";

const RESULT_HEADER = new RegExp(`^(?:time,region,count,"?(?:${FUNCTION_NAMES.join("|")})_|region,x,y,lag,n,pearson,)`);

/**
 * The results of aggregate and correlate that lie among the data in input folders. One that is named as an input is data,
 * and so are those in a folder that holds nothing else.
 */
export function earlierResults(inputs: readonly string[], exclude: readonly string[] = []): string[] {
  const paths = listInputs(inputs.filter(existsSync), exclude).files.map(({ path }) => path);
  const results = paths.filter((path) => RESULT_HEADER.test(firstBytes(path)));
  return results.length === paths.length ? [] : results.filter((path) => !inputs.includes(path));
}
