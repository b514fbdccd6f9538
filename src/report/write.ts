// Puts results on disk whole or not at all.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { OptionError, OutputError, plainCause } from "../errors.js";
import { readHead } from "../input/chunks.js";
import { fileIdentity } from "../input/walk.js";
import { catchingSignals } from "../interrupt.js";
import { throwIfInterrupted } from "../progress.js";
import { OUTPUT_FILES, type OutputName, type Outputs } from "./outputs.js";

const STAGING = /^\.rainrank-(\d+)\.tmp$/;

function cannotWrite(path: string, cause: unknown): OutputError {
  return new OutputError(
    `${path}: cannot write here: ${plainCause(cause)}. Earlier results are untouched. Mend that, or choose another place.`,
  );
}

/** Fails before the work rather than after it, and creates nothing. */
export function checkWritable(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) throw new Error(`${basename(existing)} is a file, not a folder`);
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

export function checkOutFile(out: string, inputs: readonly (string | undefined)[]): void {
  const identity = fileIdentity(out);
  if (identity && inputs.some((input) => input !== undefined && fileIdentity(input) === identity)) {
    throw new OptionError(`${out} is both an input and --out. Choose another name for the result.`);
  }
  if (identity && !statSync(out).isFile())
    throw new OptionError(`${out} is a folder or a device. Give --out the name of a file.`);
  checkWritable(dirname(out));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * Writes every file to a staging folder and only then renames them into place, which needs no space. It never yields, so
 * a handled signal cannot come between two files.
 */
function writeFiles(folder: string, files: Readonly<Record<string, string>>): void {
  const staging = join(folder, `.rainrank-${process.pid}.tmp`);
  try {
    mkdirSync(staging, { recursive: true });
    try {
      for (const [name, content] of Object.entries(files)) {
        if (statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory())
          throw new Error(`${name} is a folder`);
        writeFileSync(join(staging, name), content);
      }
      for (const name of Object.keys(files)) renameSync(join(staging, name), join(folder, name));
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }
    // What a run that was killed outright left behind.
    for (const name of readdirSync(folder)) {
      const pid = STAGING.exec(name)?.[1];
      if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { recursive: true, force: true });
    }
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

async function isOurs(path: string, name: OutputName): Promise<boolean> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  return (await readHead(path)).toString().startsWith(OUTPUT_FILES[name]);
}

/** OUTPUT and the files that we may put there, which are never input. */
export function outputPaths(folder: string): string[] {
  return [folder, ...Object.keys(OUTPUT_FILES).map((name) => join(folder, name))];
}

export interface FolderOptions {
  /** Files that the run read, which are neither replaced nor removed. */
  inputs: readonly (string | undefined)[];
  /** The names that this command is responsible for. Those of them that it does not write now are stale. */
  owned: readonly OutputName[];
  /** Once it is aborted, nothing is written. */
  signal: AbortSignal | undefined;
}

/** Replaces a command's files in OUTPUT. Returns the names written, and any warning. */
export async function writeOutputs(
  folder: string,
  outputs: Outputs,
  { inputs, owned, signal }: FolderOptions,
): Promise<{ names: string[]; warnings: string[] }> {
  const read = new Set(inputs.flatMap((path) => (path === undefined ? [] : (fileIdentity(path) ?? []))));
  const isInput = (name: string): boolean => read.has(fileIdentity(join(folder, name)) ?? "");
  const files: Record<string, string> = {};
  const warnings: string[] = [];
  for (const [name, content] of Object.entries(outputs)) {
    const target = name === "audit.csv" && isInput(name) ? "audit.new.csv" : name;
    if (isInput(target))
      throw new OutputError(
        `${join(folder, target)}: this input would be overwritten. Move it, or choose another OUTPUT.`,
      );
    files[target] = content;
    if (target === name) continue;
    warnings.push(
      `${join(folder, name)} holds your overrides, so the new audit is ${target}. Move your file out of OUTPUT to keep it safe from later runs.`,
    );
  }
  const stale: string[] = [];
  for (const name of owned)
    if (!(name in files) && !isInput(name) && (await isOurs(join(folder, name), name))) stale.push(name);
  await throwIfInterrupted(signal);
  await catchingSignals(signal, () => {
    writeFiles(folder, files);
    for (const name of stale) rmSync(join(folder, name), { force: true });
  });
  return { names: Object.keys(files), warnings };
}

/** Replaces the one file that aggregate or correlate writes. */
export async function writeOutFile(out: string, content: string, signal: AbortSignal | undefined): Promise<void> {
  await throwIfInterrupted(signal);
  await catchingSignals(signal, () => writeFiles(dirname(out), { [basename(out)]: content }));
}
