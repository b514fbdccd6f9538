// Checks on where the results are to go. They run before the work, and create nothing.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { OptionError } from "../errors.js";
import { fileIdentity, listAllFiles } from "../input/files/walk.js";
import { cannotWrite, destinationOf } from "./destination.js";

/** The paths that a command reads. Undefined stands for an option that was not given. */
export type Inputs = readonly (string | undefined)[];

export function checkWritable(folder: string): void {
  let existing = resolve(destinationOf(folder));
  // A root is its own parent, and on Windows it may be missing.
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) throw new Error(`${basename(existing)} is a file, not a folder`);
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
}

/** Whether a file is one of the inputs or lies in one, under any name. */
export function isInput(path: string, inputs: Inputs, exclude: readonly string[] = []): boolean {
  const identity = fileIdentity(path);
  const roots = inputs.flatMap((input) => input?.replace(/^file:\/+/, "/") ?? []).filter(existsSync);
  return (
    identity !== undefined &&
    roots.some((root) => listAllFiles(root, exclude).files.some((file) => fileIdentity(file.path) === identity))
  );
}

export function checkOutFile(out: string, inputs: Inputs, exclude: readonly string[] = []): void {
  if (existsSync(out) && !statSync(out).isFile()) {
    throw new OptionError(`${out} is a folder or a device. Give --out the name of a file.`);
  }
  if (isInput(out, inputs, exclude)) {
    throw new OptionError(`${out} is both an input and --out. Choose another name for the result.`);
  }
  checkWritable(dirname(destinationOf(out)));
}
