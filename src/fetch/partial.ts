// The bytes of an unfinished download, and the version of the server's file that they came from.
import { appendFileSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { OutputError, plainCause } from "../errors.js";

export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** Creates a file's folder, calls `write`, and explains any failure. */
export function store(path: string, write: () => void): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    write();
  } catch (error) {
    throw new OutputError(
      `${path}: cannot write here: ${plainCause(error)}. Fix that and run again; the download will resume.`,
    );
  }
}

export class PartialFile {
  private readonly validatorPath: string;

  constructor(readonly path: string) {
    this.validatorPath = `${path}.version`;
  }

  size(): number {
    return sizeOf(this.path);
  }

  /** The ETag or date that the server gave with the first bytes. Empty if it gave neither. */
  validator(): string {
    return sizeOf(this.validatorPath) > 0 ? readFileSync(this.validatorPath, "utf8") : "";
  }

  startOver(validator: string): void {
    store(this.path, () => {
      writeFileSync(this.path, "");
      writeFileSync(this.validatorPath, validator);
    });
  }

  append(bytes: Buffer): void {
    store(this.path, () => appendFileSync(this.path, bytes));
  }

  moveTo(path: string): void {
    store(path, () => renameSync(this.path, path));
    this.discard();
  }

  discard(): void {
    for (const path of [this.path, this.validatorPath]) rmSync(path, { force: true });
  }
}
