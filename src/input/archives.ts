// One reader an archive format. Each yields members and throws if the archive is cut short or corrupt.
import { Readable } from "node:stream";
import { type Chunks, chunksOf, copied, HEAD_BYTES, type Peeked } from "./chunks.js";
import { gunzip, gunzipSmall } from "./gzip.js";

export interface Member {
  /** Empty for the only member of a gzip file. */
  name: string;
  chunks: Chunks;
}

/** `path` is given when the archive is a file of its own rather than a member of another. */
export type ArchiveReader = (archive: Peeked, name: string, path: string | undefined) => AsyncIterable<Member>;

const TAR_BLOCK_BYTES = 512;

async function* readGzip({ head, chunks }: Peeked): AsyncIterable<Member> {
  const small = head.length < HEAD_BYTES ? gunzipSmall(head) : undefined;
  yield { name: "", chunks: small ? chunksOf(small) : gunzip(chunks) };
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
  yield* (await import("./zip.js")).zipMembers(chunks, name, path);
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
  xz: "\xfd7zXZ",
  zstd: "\x28\xb5\x2f\xfd",
  "7-Zip": "7z\xbc\xaf",
  Parquet: "PAR1",
  "Excel or Word": "\xd0\xcf\x11\xe0",
};

/** Names a well-known binary format that rainrank does not read. */
export function unreadFormat(head: Buffer): string | undefined {
  // The digit is the level of compression.
  if (/^BZh[1-9](?:1AY&SY|.rE8P)/.test(head.toString("latin1", 0, 10))) return "bzip2";
  return Object.entries(UNREAD_FORMATS).find(([, magic]) => hasMagic(head, magic))?.[0];
}
