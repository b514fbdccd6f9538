import { existsSync, statSync } from "node:fs";
import { join } from "node:path";

/** The station list and the recordings of a folder from `fetch`. Undefined for any other path. */
export function fetchedParts(folder: string): { locations: string; recordings: string } | undefined {
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const parts = { locations: join(folder, "locations"), recordings: join(folder, "recordings") };
  return isFolder(folder) && Object.values(parts).every(isFolder) ? parts : undefined;
}
