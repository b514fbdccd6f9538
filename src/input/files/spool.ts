// Keeps bytes that pass only once, such as those of a gzip file, so that they can be read again.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError, plainCause } from "../../errors.js";
import { CHUNK_BYTES, type Chunks } from "./chunks.js";

/** Bytes that can be read any number of times. */
export interface Stored {
  bytes: number;
  open(): Chunks;
}

/** What comes after this much goes into a temporary file. */
const MEMORY_BYTES = 16 * 1024 * 1024;

export class Spool {
  private bytes = 0;
  private written = 0;
  private descriptor: number | undefined;

  /** `file` is what messages call the source. */
  constructor(private readonly file: string) {}

  async add(chunks: Chunks): Promise<Stored> {
    const held: Buffer[] = [];
    const [before, start] = [this.bytes, this.written];
    for await (const chunk of chunks) {
      this.bytes += chunk.length;
      if (this.bytes <= MEMORY_BYTES) held.push(Buffer.from(chunk));
      else this.write(chunk);
    }
    const { descriptor, written: end } = this;
    async function* open(): Chunks {
      yield* held;
      for (let at = start; at < end; at += CHUNK_BYTES) {
        const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
        yield chunk.subarray(0, readSync(descriptor!, chunk, 0, chunk.length, at));
      }
    }
    return { bytes: this.bytes - before, open };
  }

  release(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private write(chunk: Buffer): void {
    try {
      if (this.descriptor === undefined) {
        const path = join(tmpdir(), `rainrank-${randomUUID()}`);
        this.descriptor = openSync(path, "wx+", 0o600);
        // Without a name, the file is gone however the run ends.
        unlinkSync(path);
      }
      writeFileSync(this.descriptor, chunk);
      this.written += chunk.length;
    } catch (error) {
      const problem = `cannot unpack it into ${tmpdir()}: ${plainCause(error)}. Unpack it, or set TMPDIR to a folder with room.`;
      throw new InputError(problem, { file: this.file });
    }
  }
}
