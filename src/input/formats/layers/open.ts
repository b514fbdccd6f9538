// A layer's columns are known only at its end, so it is read more than once.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../../errors.js";
import type { Sidecar } from "../../archives/container.js";
import { type Chunks, collect, fileChunks } from "../../files/chunks.js";
import { inMegabytes, LIMITS } from "../../files/limits.js";
import { Spool } from "../../files/spool.js";
import type { Problem } from "../../problem.js";
import type { StoredGrid } from "../stored-grid.js";
import type { LayerFormat } from "./layer.js";

interface LayerSource {
  name: string;
  head: Buffer;
  chunks: Chunks;
  /** Set when the bytes are a local file. */
  path: string | undefined;
  encoding: string | undefined;
  sidecar: Sidecar | undefined;
  checkpoint(): Promise<void>;
}

function filesBeside(path: string): Sidecar {
  return async (ending) => {
    const wanted = basename(path)
      .replace(/\.\w+$/, `.${ending}`)
      .toLowerCase();
    const name = readdirSync(dirname(path)).find((other) => other.toLowerCase() === wanted);
    if (name === undefined) return undefined;
    const file = join(dirname(path), name);
    if (statSync(file).size <= LIMITS.shapefileBytes) return collect(fileChunks(file), LIMITS.shapefileBytes);
    throw new InputError(`it is over the limit of ${inMegabytes(LIMITS.shapefileBytes)}. Save it as CSV.`, { file });
  };
}

/** Yields once. The grid can be read until the next item is asked for. */
export async function* openLayer(format: LayerFormat, source: LayerSource): AsyncIterable<StoredGrid | Problem> {
  const { name, path, encoding, checkpoint } = source;
  const head = Buffer.from(source.head);
  const spool = new Spool(name);
  try {
    const stored =
      path === undefined
        ? await spool.add(source.chunks)
        : { bytes: statSync(path).size, open: () => fileChunks(path) };
    let done = 0;
    async function* open(): Chunks {
      done = 0;
      for await (const chunk of stored.open()) {
        await checkpoint();
        done += chunk.length;
        yield chunk;
      }
    }
    const sidecar = path === undefined ? source.sidecar : filesBeside(path);
    const { readLayer } = await format.load();
    const file = { name, head, bytes: stored.bytes, open, encoding, sidecar, share: () => done / stored.bytes };
    yield await readLayer(file);
  } finally {
    spool.release();
  }
}
