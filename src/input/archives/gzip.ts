// Reads gzip members one by one. Node's own reader stops at zero padding without a word, and fails on a final newline.
import * as zlib from "node:zlib";
import { CHUNK_BYTES, type Chunks, copied, HEAD_BYTES } from "../files/chunks.js";

const SMALL_GUNZIP_BYTES = 4 * 1024 * 1024;

/** Inflating runs on Node's thread pool, one piece ahead of the scan. More pieces in flight only make work for the collector. */
const READ_AHEAD = {
  chunkSize: 4 * CHUNK_BYTES,
  readableHighWaterMark: 4 * CHUNK_BYTES,
  writableHighWaterMark: 2 * CHUNK_BYTES,
};

/** Zero, tab, line feed, carriage return, the end mark of DOS, and space. */
const PADDING = new Set([0x00, 0x09, 0x0a, 0x0d, 0x1a, 0x20]);

/** The optional parts of a member's header, from RFC 1952. */
const FLAGS = { headerChecksum: 2, extra: 4, name: 8, comment: 16 };

/** Gives the unsigned CRC-32 of `bytes`, going on from that of the bytes before them. */
export async function loadCrc32(): Promise<(bytes: Buffer, before: number) => number> {
  // Node has its own from 20.15 on.
  if (zlib.crc32) return zlib.crc32;
  const { buf } = (await import("crc-32")).default;
  return (bytes, before) => buf(bytes, before) >>> 0;
}

/** Compressed bytes, which can be put back when too many were taken. */
class Input {
  private readonly returned: Buffer[] = [];

  constructor(private readonly source: AsyncIterator<Buffer>) {}

  async next(): Promise<Buffer | undefined> {
    return this.returned.shift() ?? (await this.source.next()).value;
  }

  putBack(...pieces: Buffer[]): void {
    this.returned.unshift(...pieces);
  }

  async take(count: number): Promise<Buffer> {
    let taken = Buffer.alloc(0);
    while (taken.length < count) {
      const piece = await this.next();
      if (!piece) throw new Error("unexpected end of file");
      const wanted = count - taken.length;
      taken = Buffer.concat([taken, piece.subarray(0, wanted)]);
      if (piece.length > wanted) this.putBack(piece.subarray(wanted));
    }
    return taken;
  }

  /** Moves to the first byte that passes the test. Returns false if there is none. */
  async skipTo(test: (byte: number) => boolean): Promise<boolean> {
    for (let piece = await this.next(); piece; piece = await this.next()) {
      const found = piece.findIndex(test);
      if (found < 0) continue;
      this.putBack(piece.subarray(found));
      return true;
    }
    return false;
  }
}

async function skipHeader(input: Input): Promise<void> {
  if ((await input.take(2)).readUInt16BE() !== 0x1f8b) throw new Error("other data follows the end of the gzip");
  const header = await input.take(8);
  if (header[0] !== 8) throw new Error("its gzip header is damaged");
  const flags = header[1]!;
  if (flags & FLAGS.extra) await input.take((await input.take(2)).readUInt16LE());
  for (const text of [FLAGS.name, FLAGS.comment]) {
    if (!(flags & text)) continue;
    await input.skipTo((byte) => byte === 0);
    await input.take(1);
  }
  if (flags & FLAGS.headerChecksum) await input.take(2);
}

/** Inflates the body of one member, and leaves the input just after it. */
async function* inflate(input: Input): Chunks {
  const inflater = zlib.createInflateRaw(READ_AHEAD);
  /** The pieces that the inflater may not have used up, and the number of bytes before them. */
  const sent: Buffer[] = [];
  let sentFrom = 0;
  const forgetUsed = (): void => {
    while (sent[0] && sentFrom + sent[0].length <= inflater.bytesWritten) sentFrom += sent.shift()!.length;
  };
  let wake = (): void => {};
  inflater.on("drain", () => wake()).on("close", () => wake());
  async function feed(): Promise<void> {
    while (!inflater.destroyed) {
      const piece = await input.next();
      if (!piece) return void inflater.end();
      forgetUsed();
      sent.push(piece);
      if (!inflater.destroyed && !inflater.write(piece)) await new Promise<void>((resolve) => (wake = resolve));
    }
  }
  const feeding = feed();
  feeding.catch(() => inflater.destroy());
  try {
    yield* inflater;
  } finally {
    inflater.destroy();
    await feeding;
  }
  forgetUsed();
  if (sent[0]) input.putBack(sent[0].subarray(inflater.bytesWritten - sentFrom), ...sent.slice(1));
}

/** The content of every member, in order. Padding may follow any of them. */
export async function* gunzip(chunks: Chunks): Chunks {
  const crc32 = await loadCrc32();
  const input = new Input(copied(chunks)[Symbol.asyncIterator]());
  while (await input.skipTo((byte) => !PADDING.has(byte))) {
    await skipHeader(input);
    let [checksum, bytes] = [0, 0];
    for await (const chunk of inflate(input)) {
      checksum = crc32(chunk, checksum);
      bytes += chunk.length;
      yield chunk;
    }
    const trailer = await input.take(8);
    if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== bytes % 2 ** 32)
      throw new Error("a checksum does not match");
  }
}

/**
 * A year holds 12,000 small .op.gz files, and a stream for each would cost more than inflating them.
 * Returns undefined for a file that is large, padded or damaged: `gunzip` deals with those.
 */
export function gunzipSmall(bytes: Buffer): Buffer | undefined {
  try {
    const options = { maxOutputLength: SMALL_GUNZIP_BYTES, chunkSize: HEAD_BYTES, info: true };
    const { buffer, engine } = zlib.gunzipSync(bytes, options) as unknown as { buffer: Buffer; engine: zlib.Gunzip };
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    return undefined;
  }
}
