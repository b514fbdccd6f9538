// Where a result really goes, and what it takes over from the file that it replaces.
import { chmodSync, chownSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { OutputError, plainCause } from "../errors.js";

const MOST_LINKS = 40;

export function cannotWrite(path: string, cause: unknown): OutputError {
  return new OutputError(
    `${path}: cannot write here: ${plainCause(cause)}. Earlier results are untouched. Fix the cause, or choose another place.`,
  );
}

function linkText(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

function follow(path: string, links: number): string {
  if (links > MOST_LINKS) throw new Error("its symbolic links form a loop");
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const folder = follow(dirname(path), links);
  const place = join(folder, basename(path));
  const link = linkText(place);
  if (link === undefined) return place;
  // `join` would cancel a ".." against the name before it, which is wrong if that name is a link too.
  return follow(isAbsolute(link) ? link : folder + sep + link, links + 1);
}

/** The path with every link followed, even a link to something that does not exist yet. */
export function destinationOf(path: string): string {
  try {
    return follow(path, 0);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Gives a new file the mode of the old one, if there is one, and its group and owner where that is allowed. */
export function copyPermissions(oldPath: string, newPath: string): void {
  const [old, fresh] = [statSync(oldPath, { throwIfNoEntry: false }), statSync(newPath)];
  if (!old) return;
  if (old.mode !== fresh.mode) chmodSync(newPath, old.mode & 0o777);
  try {
    if (old.gid !== fresh.gid) chownSync(newPath, fresh.uid, old.gid);
    if (old.uid !== fresh.uid) chownSync(newPath, old.uid, old.gid);
  } catch {
    // Only a group's members may give it a file, and only root may change the owner.
  }
}
