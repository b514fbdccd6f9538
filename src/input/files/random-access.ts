// Zip and Parquet are read from their end, so they need their bytes in any order.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../../errors.js";
import { type Chunks, collect } from "./chunks.js";
import { inMegabytes, LIMITS } from "./limits.js";

export interface RandomAccess {
  size: number;
  slice(start: number, end: number): Buffer;
  release(): void;
}

export function onDisk(path: string): RandomAccess {
  const [descriptor, { size }] = [openSync(path, "r"), statSync(path)];
  const slice = (start: number, end: number): Buffer => {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(end, size) - start));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
  };
  return { size, slice, release: () => closeSync(descriptor) };
}

export function inMemory(bytes: Buffer): RandomAccess {
  return { size: bytes.length, slice: (start, end) => bytes.subarray(start, end), release: () => {} };
}

/** For one that is no file of its own. */
export async function heldInMemory(chunks: Chunks, file: string, kind: string): Promise<Buffer> {
  const bytes = await collect(chunks, LIMITS.nestedZipBytes);
  if (bytes) return bytes;
  throw new InputError(
    `this ${kind} must be held in memory and is over the limit of ${inMegabytes(LIMITS.nestedZipBytes)}. Unpack it.`,
    { file },
  );
}
