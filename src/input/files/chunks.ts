import { closeSync, openSync, readSync } from "node:fs";
import { unreadable } from "./walk.js";

/**
 * Bytes, a piece at a time. A piece may be overwritten as soon as the next is asked for, so whoever keeps one copies it.
 */
export type Chunks = AsyncIterable<Buffer>;

/** Small enough to stay in the processor's cache between being read and being scanned. */
export const CHUNK_BYTES = 256 * 1024;

/** How much of a file's start decides its form. */
export const HEAD_BYTES = 64 * 1024;

export interface ReadOptions {
  start?: number;
  /** Reused for every piece. */
  buffer?: Buffer | undefined;
  /** Awaited after each read, with the number of bytes that it brought. */
  onRead?: (bytes: number) => void | Promise<void>;
}

/** Reads synchronously: from the disk cache, a trip through the thread pool costs more than the read. */
export async function* fileChunks(path: string, options: ReadOptions = {}): Chunks {
  const buffer = options.buffer ?? Buffer.allocUnsafe(CHUNK_BYTES);
  const attempt = (action: () => number): number => {
    try {
      return action();
    } catch (error) {
      throw unreadable(path, error);
    }
  };
  const descriptor = attempt(() => openSync(path, "r"));
  try {
    for (let position = options.start ?? 0; ; ) {
      const length = attempt(() => readSync(descriptor, buffer, 0, buffer.length, position));
      if (length === 0) return;
      position += length;
      const pause = options.onRead?.(length);
      if (pause) await pause;
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(descriptor);
  }
}

export async function* chunksOf(bytes: Buffer): Chunks {
  yield bytes;
}

/** For streams, which read ahead and so cannot share a reused buffer. */
export async function* copied(chunks: Chunks): Chunks {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

export interface Peeked {
  /** Up to HEAD_BYTES from the start. Like a chunk, it is good until `chunks` is read on. */
  head: Buffer;
  /** Everything, the head included. */
  chunks: Chunks;
  /** Releases the source, however much of it was read. */
  close(): Promise<unknown>;
}

export async function peek(source: Chunks): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  let first: Buffer = Buffer.alloc(0);
  while (first.length < HEAD_BYTES) {
    const { done, value } = await iterator.next();
    if (done) break;
    first = first.length === 0 && value.length >= HEAD_BYTES ? value : Buffer.concat([first, value]);
  }
  let started = false;
  const next = async (): Promise<IteratorResult<Buffer>> => {
    if (started) return iterator.next();
    started = true;
    return { done: false, value: first };
  };
  return {
    head: first.subarray(0, HEAD_BYTES),
    chunks: { [Symbol.asyncIterator]: () => ({ next }) },
    close: async () => iterator.return?.(),
  };
}

/** The first HEAD_BYTES of a file. */
export async function readHead(path: string): Promise<Buffer> {
  const { head, close } = await peek(fileChunks(path, { buffer: Buffer.allocUnsafe(HEAD_BYTES) }));
  await close();
  return head;
}

/** All the bytes in one buffer, or undefined as soon as there are more than `mostBytes`. */
export async function collect(chunks: Chunks, mostBytes: number): Promise<Buffer | undefined> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of copied(chunks)) {
    bytes += piece.length;
    if (bytes > mostBytes) return undefined;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

export async function drain(chunks: AsyncIterable<unknown>): Promise<void> {
  for await (const _ of chunks);
}
