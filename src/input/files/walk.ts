import { closeSync, existsSync, openSync, readdirSync, readSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError, plainCause } from "../../errors.js";
import { chooseFiles, withoutShapefileParts } from "./choose.js";
import { LIMITS } from "./limits.js";

export interface InputFile {
  path: string;
  bytes: number;
  /** Set when it lies beside other tables, so that it is not read if it is JSON or a layer of points. */
  isAside?: boolean | undefined;
}

export interface Listing {
  files: InputFile[];
  warnings: string[];
}

const CLUTTER = [
  // macOS and Windows
  /^(?:\.DS_Store|\._.*|Thumbs\.db|desktop\.ini)$/,
  // The locks of Excel and LibreOffice
  /^(?:~\$.*|\.~lock\..*#)$/,
  // The markers of Spark, Databricks and git
  /^(?:_SUCCESS|_(?:committed|started)_.*|_(?:common_)?metadata|\.gitkeep)$/,
  // Checksums, and the version note in NOAA's archives
  /\.(?:crc|md5|sha(?:1|256|512))(?:sum)?$|^(?:MD5|SHA\d+)SUMS?(?:\.txt)?$|^ghcnd-version\.txt$/i,
];

/** Folders, and some files, of which nothing is data. */
const CLUTTER_FOLDERS = [
  /^(?:__MACOSX|\.ipynb_checkpoints)$/,
  // Our own unfinished results, locks, unfinished downloads and notes on downloads
  /^(?:\.rainrank-[\da-f-]+\.(?:tmp|lock)|\.partial|\.rainrank-downloads)$/,
];

/** What systems and tools leave beside the data, in folders and archives. */
export function isClutter(path: string): boolean {
  const names = path.split(/[\\/]/);
  return (
    names.some((name) => CLUTTER_FOLDERS.some((pattern) => pattern.test(name))) ||
    CLUTTER.some((pattern) => pattern.test(names.at(-1)!))
  );
}

export function isUri(path: string): boolean {
  return /^(?:[a-z][a-z\d+.-]+:\/\/|file:\/)/i.test(path);
}

/** The same for every name, link and spelling of one file. Undefined if there is no such file. */
export function fileIdentity(path: string): string | undefined {
  try {
    return identify(path, statSync(path));
  } catch {
    return undefined;
  }
}

function identify(path: string, stats: Stats): string {
  // Windows and some network disks have inode numbers too large for a double, and others have none.
  if (stats.ino === 0) return path;
  return `${stats.dev}:${Number.isSafeInteger(stats.ino) ? stats.ino : statSync(path, { bigint: true }).ino}`;
}

/**
 * Lists a file, or the files in and below a folder, in a fixed order. Links are followed and each file is listed once,
 * so loops end. Files and folders in `exclude` are passed over, unless one is the root itself.
 */
export function listAllFiles(root: string, exclude: readonly string[] = []): Listing {
  const listing: Listing = { files: [], warnings: [] };
  const seen = new Set(exclude.map(fileIdentity));

  const visit = (path: string, stats: Stats): void => {
    if (stats.isFile()) listing.files.push({ path, bytes: stats.size });
    else if (stats.isDirectory()) for (const name of namesIn(path)) consider(path, name);
    else if (path === root)
      throw new InputError("this is a pipe or a device. Save it to a file first.", { file: path });
    else listing.warnings.push(`${path}: skipped, because it is a pipe or a device.`);
  };
  const consider = (folder: string, name: string): void => {
    if (isClutter(name)) return;
    const path = folder.endsWith(sep) ? folder + name : folder + sep + name;
    let stats: Stats;
    try {
      stats = statSync(path);
    } catch (error) {
      if (!["ENOENT", "ELOOP"].includes((error as NodeJS.ErrnoException).code ?? "")) throw unreadable(path, error);
      listing.warnings.push(`${path}: skipped, because the link ${basename(path)} leads nowhere.`);
      return;
    }
    const identity = identify(path, stats);
    if (seen.has(identity)) return;
    seen.add(identity);
    visit(path, stats);
  };

  let stats: Stats;
  try {
    stats = statSync(root);
  } catch (error) {
    if (!isUri(root)) throw unreadable(root, error);
    throw new InputError(
      "this is a URI, and only --engine spark reads one, as the recordings or the input of aggregate. Add that flag, or give a local path.",
      { file: root },
    );
  }
  seen.add(identify(root, stats));
  visit(root, stats);
  if (listing.files.length === 0) throw new InputError("this folder holds no files. Check the path.", { file: root });
  return listing;
}

/** The Delta table of which a folder is a partition, or else the folder itself. */
function tableAround(folder: string): string {
  let table = resolve(folder);
  while (basename(table).includes("=")) table = dirname(table);
  return table !== resolve(folder) && existsSync(join(table, "_delta_log")) ? table : folder;
}

/** As `listAllFiles`, without the files that would repeat rows or that are read through another. */
export function listFiles(root: string, exclude: readonly string[] = []): Listing {
  const { files, warnings } = listAllFiles(root, exclude);
  if (files[0]!.path === root) return { files, warnings };
  const place = tableAround(root);
  const nameIn = (folder: string, path: string): string =>
    path.slice(folder.length + (folder.endsWith(sep) ? 0 : 1)).replaceAll(sep, "/");
  const read = (name: string): Buffer => headOf(join(place, name), LIMITS.wholeFileBytes);
  const all = place === root ? files : listAllFiles(place).files;
  const choice = chooseFiles({ place, names: all.map(({ path }) => nameIn(place, path)), read });
  const partition = place === root ? "" : `${nameIn(place, resolve(root))}/`;
  const chosen = files.flatMap((file) => {
    const name = partition + nameIn(root, file.path);
    return choice.aside.has(name) ? { ...file, isAside: true } : choice.names.has(name) ? file : [];
  });
  if (chosen.length === 0)
    throw new InputError("this folder holds only unfinished or replaced files. Check the path.", { file: root });
  return { files: chosen, warnings: [...warnings, ...choice.warnings] };
}

/** Lists several inputs. A file that more than one of them reaches is listed once. */
export function listInputs(roots: readonly string[], exclude: readonly string[] = []): Listing {
  if (roots.length === 1) return listFiles(roots[0]!, exclude);
  const listings = roots.map((root) => listFiles(root, exclude));
  const warnings = listings.flatMap((listing) => listing.warnings);
  const files = new Map<string | undefined, InputFile>();
  for (const file of listings.flatMap((listing) => listing.files)) {
    const identity = fileIdentity(file.path);
    if (files.has(identity) && !file.isAside && !files.get(identity)!.isAside)
      warnings.push(`${file.path}: the inputs include this file twice. It was read once.`);
    // A file that is also named as an input is data.
    if (!files.has(identity) || (files.get(identity)!.isAside && !file.isAside)) files.set(identity, file);
  }
  // A pattern such as events.* names every part of a shapefile.
  const kept = new Set(withoutShapefileParts([...files.values()].map(({ path }) => path)));
  return { files: [...files.values()].filter(({ path }) => kept.has(path)), warnings };
}

/** The start of a file, to recognise it by. Empty if it cannot be read. */
export function headOf(path: string, count: number): Buffer {
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return Buffer.alloc(0);
    const bytes = Buffer.alloc(Math.min(count, stats.size));
    descriptor = openSync(path, "r");
    return bytes.subarray(0, readSync(descriptor, bytes));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The same as text. */
export function firstBytes(path: string, count = 100): string {
  return headOf(path, count).toString();
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

export function unreadable(file: string, cause: unknown): InputError {
  return new InputError(`cannot read it: ${plainCause(cause)}. Check the path and its permissions.`, { file });
}
