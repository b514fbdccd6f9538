import { statSync } from "node:fs";
import { join } from "node:path";

/** The station list and the recordings of a folder from `fetch`. Undefined for any other path. */
export function fetchedParts(folder: string): { locations: string; recordings: string } | undefined {
  const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  const parts = { locations: join(folder, "locations"), recordings: join(folder, "recordings") };
  return isFolder(folder) && Object.values(parts).every(isFolder) ? parts : undefined;
}
