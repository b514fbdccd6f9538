// The hidden files and folders of a run. Their names say whose they are, so that a killed run's can be cleared away.
import { createHash, randomBytes } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";

/** `.rainrank-PID-MACHINE-RANDOM.tmp`. Earlier versions wrote only the PID. `isClutter` keeps these names from readers. */
const NAME = /^\.rainrank-(\d+)(?:-([\da-f]+)-[\da-f]+)?\.(?:tmp|lock)$/;

function thisMachine(): string {
  return createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
}

/** A path in the folder that no other process, thread or call will use. */
export function temporaryPath(folder: string, ending: "tmp" | "lock"): string {
  return join(folder, `.rainrank-${process.pid}-${thisMachine()}-${randomBytes(6).toString("hex")}.${ending}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Whether the name belongs to a process that has ended. On a shared disk, another machine's may still be running. */
function isLeftover(name: string): boolean {
  const [, pid, machine] = NAME.exec(name) ?? [];
  return pid !== undefined && (machine === undefined || machine === thisMachine()) && !isRunning(Number(pid));
}

export function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder).filter(isLeftover)) {
    try {
      rmSync(join(folder, name), { recursive: true, force: true });
    } catch {
      // Another user's leftover may not be ours to remove, and it does no harm.
    }
  }
}

/** The paths of the locks in a folder whose owners may still be running. */
export function locksIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".lock") && NAME.test(name) && !isLeftover(name))
    .map((name) => join(folder, name));
}
