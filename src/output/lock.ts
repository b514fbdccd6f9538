// Lets one run at a time change a folder. Each run makes a lock file of its own, and goes ahead if it then sees no other.
// No run ever takes over another's lock, so two that find a killed run's lock together still take turns.
import { mkdirSync, rmSync, statSync, writeFile, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { locksIn, removeLeftovers, temporaryPath } from "../temporary.js";
import { cannotWrite } from "./destination.js";

/** A lock that is not renewed stops counting. That frees one from another machine, or whose PID has been used again. */
const EXPIRES_MS = 30_000;
const RENEW_MS = 5000;
const LONGEST_PAUSE_MS = 100;

export interface LockOptions {
  signal?: AbortSignal | undefined;
  /** Called once, if another run has the folder. */
  onWait?: (() => void) | undefined;
}

function tryLock(folder: string, lock: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    removeLeftovers(folder);
    writeFileSync(lock, "");
    // Both times come from the disk's clock, which may differ from this machine's.
    const now = statSync(lock).mtimeMs;
    const isHeld = (path: string): boolean =>
      Math.abs(now - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0)) < EXPIRES_MS;
    if (!locksIn(folder).some((path) => path !== lock && isHeld(path))) return true;
    rmSync(lock);
    return false;
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Creates the folder if need be, waits until no other run has it, and does the work. */
export async function withLock<T>(folder: string, options: LockOptions, work: () => Promise<T>): Promise<T> {
  const lock = temporaryPath(folder, "lock");
  for (let tries = 0; !tryLock(folder, lock); tries++) {
    if (tries === 0) options.onWait?.();
    // The pause is random so that two runs that met do not meet again.
    await sleep(Math.random() * LONGEST_PAUSE_MS);
    options.signal?.throwIfAborted();
  }
  const renewal = setInterval(() => writeFile(lock, "\n", { flag: "r+" }, () => {}), RENEW_MS).unref();
  try {
    return await work();
  } finally {
    clearInterval(renewal);
    rmSync(lock, { force: true });
  }
}
