// One reader an archive format. A workbook and a Parquet file count as archives of CSV. Each yields members and throws if the archive is cut short or corrupt.

import { Readable } from "node:stream";
import { hasMagic } from "../files/binary-formats.js";
import { type Chunks, chunksOf, copied, HEAD_BYTES, type Peeked } from "../files/chunks.js";
import type { Grid } from "../formats/grid.js";
import { gunzip, gunzipSmall } from "./gzip.js";

export interface Member {
  /** Empty for the only member of a gzip file. */
  name: string;
  chunks: Chunks;
  /** What the user should know about how it was chosen. */
  warning?: string | undefined;
}

/** What a reader looks for, so that the rest of a workbook or a Parquet file can be passed over. */
export interface Interest {
  /** Whether a sheet that starts with these bytes, as CSV, holds the table. */
  holds(head: Buffer, grid?: Grid): boolean;
  /** The positions of the columns that it reads. Undefined for all. */
  needs?(names: readonly string[]): number[] | undefined;
}

export interface Container {
  name: string;
  /** Given when it is a file of its own rather than a member of another. */
  path: string | undefined;
  interest: Interest | undefined;
  /** What it may expand to. */
  mostBytes: number;
}

export type ArchiveReader = (archive: Peeked, container: Container) => AsyncIterable<Member>;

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

async function* readZip({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  yield* (await import("./zip.js")).zipMembers(chunks, container);
}

async function* readParquet({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  yield { name: "", chunks: (await import("../formats/parquet.js")).parquetAsCsv(chunks, container) };
}

/** The reader for the archive that starts with these bytes, or undefined for anything else. */
export function archiveReader(head: Buffer): ArchiveReader | undefined {
  if (hasMagic(head, "\x1f\x8b")) return readGzip;
  if (hasMagic(head, "PK\x03\x04") || hasMagic(head, "PK\x05\x06")) return readZip;
  // A header of CSV could start with these letters too, but a control byte follows them here.
  if (hasMagic(head, "PAR1") && head.subarray(4, 16).some((byte) => byte === 0x15 || byte < 9)) return readParquet;
  if (hasMagic(head, "ustar\0", 257) || hasMagic(head, "ustar  \0", 257)) return readTar;
  return undefined;
}
