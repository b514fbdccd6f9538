// One reader an archive format. Each yields members and throws if the archive is cut short or corrupt.
import { pipeline, Readable } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import { InputError } from "../errors.js";
import { CHUNK_BYTES, type Chunks, chunksOf, collect, copied, HEAD_BYTES, type Peeked } from "./chunks.js";
import { inMegabytes, LIMITS } from "./limits.js";

export interface Member {
  /** Empty for the only member of a gzip file. */
  name: string;
  chunks: Chunks;
}

/** `path` is given when the archive is a file of its own rather than a member of another. */
export type ArchiveReader = (archive: Peeked, name: string, path: string | undefined) => AsyncIterable<Member>;

const TAR_BLOCK_BYTES = 512;
const SMALL_GUNZIP_BYTES = 4 * 1024 * 1024;

/** Inflating runs on Node's thread pool, and with room to run ahead it does so while the last piece is scanned. */
const READ_AHEAD = {
  chunkSize: 4 * CHUNK_BYTES,
  readableHighWaterMark: 16 * CHUNK_BYTES,
  writableHighWaterMark: 2 * CHUNK_BYTES,
};

async function* readGzip({ head, chunks }: Peeked): AsyncIterable<Member> {
  const small = head.length < HEAD_BYTES ? gunzipSmall(head) : undefined;
  const inflater = (): Chunks => pipeline(copied(chunks), createGunzip(READ_AHEAD), () => {});
  yield { name: "", chunks: small ? chunksOf(small) : inflater() };
}

/** A year holds 12,000 small .op.gz files, and a stream for each would cost more than inflating them. */
function gunzipSmall(bytes: Buffer): Buffer | undefined {
  try {
    return gunzipSync(bytes, { maxOutputLength: SMALL_GUNZIP_BYTES, chunkSize: HEAD_BYTES });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

async function* readTar({ chunks }: Peeked): AsyncIterable<Member> {
  const entries = (await import("tar-stream")).default.extract();
  let tail = Buffer.alloc(0);
  async function* watched(): Chunks {
    for await (const chunk of copied(chunks)) {
      tail = Buffer.concat([tail, chunk.subarray(-TAR_BLOCK_BYTES)]).subarray(-TAR_BLOCK_BYTES);
      yield chunk;
    }
  }
  const source = Readable.from(watched(), { highWaterMark: 1 });
  source.on("error", (error) => entries.destroy(error)).pipe(entries);
  try {
    for await (const entry of entries) {
      if (entry.header.type === "file" || entry.header.type === "contiguous-file") {
        yield { name: entry.header.name, chunks: entry as Chunks };
      } else entry.resume();
    }
  } finally {
    source.destroy();
  }
  // A tar file cut between two members parses cleanly. Only its missing closing block gives it away.
  if (tail.some((byte) => byte !== 0)) throw new Error("its closing block is missing");
}

async function* readZip({ chunks }: Peeked, name: string, path: string | undefined): AsyncIterable<Member> {
  const [{ default: yauzl }, { default: crc32 }] = await Promise.all([import("yauzl"), import("crc-32")]);
  const held = async (): Promise<Buffer> => {
    const bytes = await collect(chunks, LIMITS.nestedZipBytes);
    if (bytes) return bytes;
    const limit = inMegabytes(LIMITS.nestedZipBytes);
    throw new InputError(`this zip must be held in memory and is over the limit of ${limit}. Unpack it.`, {
      file: name,
    });
  };
  async function* verified(member: Chunks, expected: number): Chunks {
    let checksum = 0;
    for await (const chunk of member) {
      checksum = crc32.buf(chunk, checksum);
      yield chunk;
    }
    if (checksum >>> 0 !== expected) throw new Error("a checksum does not match");
  }
  const zip = await (path === undefined ? yauzl.fromBufferPromise(await held()) : yauzl.openPromise(path));
  try {
    for await (const entry of zip.eachEntry()) {
      if (entry.fileName.endsWith("/")) continue;
      if (entry.isEncrypted()) throw new InputError("this zip needs a password. Unpack it first.", { file: name });
      yield { name: entry.fileName, chunks: verified(await zip.openReadStreamPromise(entry), entry.crc32) };
    }
  } finally {
    zip.close();
  }
}

function hasMagic(head: Buffer, magic: string, offset = 0): boolean {
  for (let i = 0; i < magic.length; i++) if (head[offset + i] !== magic.charCodeAt(i)) return false;
  return true;
}

/** The reader for the archive that starts with these bytes, or undefined for anything else. */
export function archiveReader(head: Buffer): ArchiveReader | undefined {
  if (hasMagic(head, "\x1f\x8b")) return readGzip;
  if (hasMagic(head, "PK\x03\x04") || hasMagic(head, "PK\x05\x06")) return readZip;
  if (hasMagic(head, "ustar\0", 257) || hasMagic(head, "ustar  \0", 257)) return readTar;
  return undefined;
}

const UNREAD_FORMATS: Record<string, string> = {
  bzip2: "BZh91AY",
  xz: "\xfd7zXZ",
  zstd: "\x28\xb5\x2f\xfd",
  "7-Zip": "7z\xbc\xaf",
  Parquet: "PAR1",
  "Excel or Word": "\xd0\xcf\x11\xe0",
};

/** Names a well-known binary format that rainrank does not read. */
export function unreadFormat(head: Buffer): string | undefined {
  return Object.entries(UNREAD_FORMATS).find(([, magic]) => hasMagic(head, magic))?.[0];
}
