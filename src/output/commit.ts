// Changes the files of a folder: all of them, or none.
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { OutputError, plainCause } from "../errors.js";
import { catchingSignals } from "../interrupt.js";
import { removeLeftovers, temporaryPath } from "../temporary.js";
import { cannotWrite, copyPermissions, destinationOf } from "./destination.js";
import { withLock } from "./lock.js";

/** A large file comes in pieces, or from a function that writes it. */
export type Content = string | Iterable<string> | ((write: (bytes: Uint8Array) => void) => Promise<void>);

/** What happens to the files that are already in the folder, by name. */
export interface OldFiles {
  /** Out of date, with no new file to replace them. Of a link, only the link is removed. */
  remove?: readonly string[];
  /** Of those that are replaced or removed, the ones to keep under another name. */
  keep?: readonly string[];
}

export interface Change {
  write: Readonly<Record<string, Content>>;
  /** Called once the new files are whole and no other run can change the folder. `staged` gives a new file's path. */
  decide?: (staged: (name: string) => string) => OldFiles | Promise<OldFiles>;
}

/** An old file that was kept: its name in the folder, and its new name, or its new path if that is in another folder. */
export interface Kept {
  name: string;
  keptAs: string;
}

type Move = readonly [from: string, to: string];

/** The path that a name stands for, and a hidden folder beside that path for the files `new` and `old`. */
interface Slot {
  name: string;
  path: string;
  staging: string;
}

/** Returns the moves that could not be undone. */
function undo(done: readonly Move[]): Move[] {
  return done.toReversed().filter(([from, to]) => {
    try {
      // A name that is still taken may hold the user's file, which must not be replaced.
      if (!existsSync(from)) renameSync(to, from);
      return existsSync(to);
    } catch {
      return true;
    }
  });
}

/** Makes every move, or undoes those made. It never yields, so a signal cannot come between two of them. */
function moveAll(moves: readonly (readonly [Slot, Move])[], folder: string): void {
  const done: Move[] = [];
  for (const [{ name }, move] of moves) {
    try {
      renameSync(...move);
      done.push(move);
    } catch (error) {
      const problem = `${join(folder, name)}: cannot replace this file: ${plainCause(error)}. Close any program that has it open, and run again.`;
      if (undo(done).length === 0) throw new OutputError(`${problem} Earlier results are untouched.`);
      throw new OutputError(`${problem} Not all earlier results could be put back, so ${folder} is incomplete.`);
    }
  }
}

async function save(path: string, content: Content, signal: AbortSignal | undefined): Promise<void> {
  if (typeof content !== "function") return writeFile(path, content, { signal });
  const descriptor = openSync(path, "w");
  try {
    await content((bytes) => writeFileSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** audit.kept-1.csv for audit.csv, or the next such path that is free. */
function keptPath(path: string): string {
  for (let copy = 1; ; copy++) {
    const kept = join(dirname(path), `${basename(path, extname(path))}.kept-${copy}${extname(path)}`);
    if (!lstatSync(kept, { throwIfNoEntry: false })) return kept;
  }
}

/** The path to write for each name, with links followed. */
function destinations(folder: string, names: readonly string[]): string[] {
  const paths = names.map((name) => destinationOf(join(folder, name)));
  for (const [i, path] of paths.entries()) {
    const [stats, first] = [statSync(path, { throwIfNoEntry: false }), paths.indexOf(path)];
    if (stats?.isDirectory()) throw cannotWrite(folder, `${names[i]} is a folder`);
    if (stats && !stats.isFile()) throw cannotWrite(folder, `${names[i]} is a pipe or a device`);
    if (first < i) throw cannotWrite(folder, `a link makes ${names[first]} and ${names[i]} the same file`);
  }
  return paths;
}

/** Puts the staged files in place of the old ones. */
function swap(folder: string, written: readonly Slot[], removed: readonly Slot[], keep: readonly string[]): Kept[] {
  const [moves, kept]: [[Slot, Move][], Kept[]] = [[], []];
  for (const { path, staging } of written) copyPermissions(path, join(staging, "new"));
  for (const slot of [...removed, ...written].filter(({ path }) => existsSync(path))) {
    if (keep.includes(slot.name)) {
      const to = keptPath(slot.path);
      moves.push([slot, [slot.path, to]]);
      kept.push({ name: slot.name, keptAs: dirname(to) === destinationOf(folder) ? basename(to) : to });
    } else if (slot !== written.at(-1)) {
      // An old file steps aside so that it can be put back. The last need not: its rename works or changes nothing.
      moves.push([slot, [slot.path, join(slot.staging, "old")]]);
    }
  }
  for (const slot of written) moves.push([slot, [join(slot.staging, "new"), slot.path]]);
  moveAll(moves, folder);
  return kept;
}

/** Writes each file to a hidden folder beside its destination, and only then renames, which needs no space on the disk. */
export async function commit(folder: string, change: Change, signal: AbortSignal | undefined): Promise<Kept[]> {
  const { write, decide } = change;
  const slots: Slot[] = [];
  const addSlot = (name: string, path: string): Slot => {
    const slot = { name, path, staging: temporaryPath(dirname(path), "tmp") };
    mkdirSync(dirname(path), { recursive: true });
    removeLeftovers(dirname(path));
    // The old file may be private, so nobody else may read the new one before it has the same mode.
    mkdirSync(slot.staging, { mode: 0o700 });
    slots.push(slot);
    return slot;
  };

  return catchingSignals(signal, async () => {
    try {
      const [names, realFolder] = [Object.keys(write), destinationOf(folder)];
      const written = destinations(folder, names).map((path, i) => addSlot(names[i]!, path));
      const staged = (name: string): string => join(written[names.indexOf(name)]!.staging, "new");
      for (const name of names) await save(staged(name), write[name]!, signal);
      return await withLock(realFolder, { signal }, async () => {
        const { remove = [], keep = [] } = (await decide?.(staged)) ?? {};
        const removed = remove
          .filter((name) => !written.some(({ path }) => path === join(realFolder, name)))
          .map((name) => addSlot(name, join(realFolder, name)));
        signal?.throwIfAborted();
        return swap(folder, written, removed, keep);
      });
    } catch (error) {
      throw error instanceof Error && "syscall" in error ? cannotWrite(folder, error) : error;
    } finally {
      for (const { staging } of slots) rmSync(staging, { recursive: true, force: true });
    }
  });
}

/** Replaces the one file that a command writes to --out. Returns the old file's new name, if `mustKeep` asked for that. */
export async function writeOutFile(
  out: string,
  content: Content,
  signal: AbortSignal | undefined,
  mustKeep?: (newPath: string) => Promise<boolean>,
): Promise<string | undefined> {
  const path = lstatSync(out, { throwIfNoEntry: false })?.isSymbolicLink() ? destinationOf(out) : out;
  const name = basename(path);
  const decide: Change["decide"] = async (staged) => ({ keep: (await mustKeep?.(staged(name))) ? [name] : [] });
  const [kept] = await commit(dirname(path), { write: { [name]: content }, decide }, signal);
  return kept && join(dirname(path), kept.keptAs);
}
