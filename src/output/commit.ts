// Changes the files of a folder: all of them, or none.
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { OutputError, plainCause } from "../errors.js";
import { catchingSignals } from "../interrupt.js";

/** A large file comes in pieces, or from a function that writes it. */
export type Content = string | Iterable<string> | ((write: (bytes: Uint8Array) => void) => Promise<void>);

export interface Change {
  write: Readonly<Record<string, Content>>;
  remove?: readonly string[];
  /** Files to keep under another name, as the old name and the new. */
  moveAside?: readonly Move[];
}

export type Move = readonly [from: string, to: string];

const STAGING = /^\.rainrank-(\d+)\.tmp$/;

export function cannotWrite(path: string, cause: unknown): OutputError {
  return new OutputError(
    `${path}: cannot write here: ${plainCause(cause)}. Earlier results are untouched. Fix the cause, or choose another place.`,
  );
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes the staging folders of runs that were killed. */
function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = STAGING.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { recursive: true, force: true });
  }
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
function moveAll(moves: readonly Move[], folder: string, staging: string): void {
  for (const [i, [from, to]] of moves.entries()) {
    try {
      renameSync(from, to);
    } catch (error) {
      const path = from.startsWith(staging) ? to : from;
      const problem = `${path}: cannot replace this file: ${plainCause(error)}. Close any program that has it open, and run again.`;
      if (undo(moves.slice(0, i)).length === 0) throw new OutputError(`${problem} Earlier results are untouched.`);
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

/** Writes every file to a staging folder first, and only then renames, which needs no space on the disk. */
export async function commit(folder: string, change: Change, signal: AbortSignal | undefined): Promise<void> {
  const { write, remove = [], moveAside = [] } = change;
  const staging = join(folder, `.rainrank-${process.pid}.tmp`);
  const at = (name: string): string => join(folder, name);
  const names = Object.keys(write);

  await catchingSignals(signal, async () => {
    try {
      mkdirSync(staging, { recursive: true });
      removeLeftovers(folder);
      for (const [i, name] of names.entries()) {
        if (statSync(at(name), { throwIfNoEntry: false })?.isDirectory()) {
          throw cannotWrite(folder, `${name} is a folder`);
        }
        await save(join(staging, `new-${i}`), write[name]!, signal);
      }
      signal?.throwIfAborted();
      // The old files step aside so that they can be put back. The last rename either works or changes nothing.
      const old = [...remove, ...names.slice(0, -1)].filter(
        (name) => existsSync(at(name)) && !moveAside.some(([from]) => from === name),
      );
      const moves: Move[] = [
        ...moveAside.map(([from, to]): Move => [at(from), at(to)]),
        ...old.map((name, i): Move => [at(name), join(staging, `old-${i}`)]),
        ...names.map((name, i): Move => [join(staging, `new-${i}`), at(name)]),
      ];
      moveAll(moves, folder, staging);
    } catch (error) {
      throw error instanceof Error && "syscall" in error ? cannotWrite(folder, error) : error;
    } finally {
      if (existsSync(staging)) rmSync(staging, { recursive: true, force: true });
    }
  });
}

/** Replaces the one file that a command writes to --out. */
export function writeOutFile(out: string, content: Content, signal: AbortSignal | undefined): Promise<void> {
  return commit(dirname(out), { write: { [basename(out)]: content } }, signal);
}
