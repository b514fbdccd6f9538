import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { packagePath } from "../src/package-path.js";

/** The path of a real data file. These are too large for the repository; docs/development.md lists them. */
export function realData(name: string): string {
  const path = resolve(process.env.RAINRANK_DATA ?? packagePath("../shared/data"), name);
  if (!existsSync(path))
    throw new Error(`${path} is missing. Set RAINRANK_DATA to the folder of real data; see docs/development.md.`);
  return path;
}
