// One reader an archive format. Each yields members, and throws if the archive is cut short or corrupt. A workbook and a
// Parquet file count as archives with one member, which is a grid.

import { Readable } from "node:stream";
import { hasMagic } from "../files/binary-formats.js";
import { dependsOnOthers } from "../files/choose.js";
import { type Chunks, chunksOf, copied, HEAD_BYTES, type Peeked } from "../files/chunks.js";
import type { Container, Member, ZipEntry } from "./container.js";

export type ArchiveReader = (archive: Peeked, container: Container) => AsyncIterable<Member>;

const TAR_BLOCK_BYTES = 512;

async function* readGzip({ head, chunks }: Peeked): AsyncIterable<Member> {
  const { gunzip, gunzipSmall } = await import("./gzip.js");
  const small = head.length < HEAD_BYTES ? gunzipSmall(head) : undefined;
  yield { name: "", chunks: small ? chunksOf(small) : gunzip(chunks) };
}

async function* tarFiles(chunks: Chunks): AsyncIterable<{ name: string; chunks: Chunks }> {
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

/** A tar file has no list of its members, so those that depend on the others are kept until its end. */
async function* readTar({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  if (container.raw) return yield* tarFiles(chunks);
  const [{ Spool }, { chosenMembers }] = await Promise.all([import("../files/spool.js"), import("./members.js")]);
  const spool = new Spool(container.name);
  const [kept, passed]: [ZipEntry[], string[]] = [[], []];
  try {
    for await (const member of tarFiles(chunks)) {
      if (dependsOnOthers(member.name)) kept.push({ name: member.name, ...(await spool.add(member.chunks)) });
      else {
        passed.push(member.name);
        yield member;
      }
    }
    yield* chosenMembers(kept, container, passed);
  } finally {
    spool.release();
  }
}

async function* readZip({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  yield* (await import("./zip.js")).zipMembers(chunks, container);
}

async function* readParquet({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  yield* (await import("../formats/parquet/parquet.js")).parquetMembers(chunks, container);
}

async function* readCompound({ chunks }: Peeked, container: Container): AsyncIterable<Member> {
  yield (await import("../formats/workbook/workbook.js")).compoundSheet(chunks, container);
}

/** What a message calls the archive that starts with these bytes. */
export function archiveKind(head: Buffer, name: string): string {
  const reader = archiveReader(head);
  if (reader === readParquet) return "Parquet file";
  return reader === readCompound || /\.(?:xls[xmb]|ods)$/i.test(name) ? "workbook" : "archive";
}

/** The reader for the archive that starts with these bytes, or undefined for anything else. */
export function archiveReader(head: Buffer): ArchiveReader | undefined {
  if (hasMagic(head, "\x1f\x8b")) return readGzip;
  if (hasMagic(head, "PK\x03\x04") || hasMagic(head, "PK\x05\x06")) return readZip;
  // A header of CSV could start with these letters too, but a control byte follows them here.
  if (hasMagic(head, "PAR1") && head.subarray(4, 16).some((byte) => byte === 0x15 || byte < 9)) return readParquet;
  if (hasMagic(head, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")) return readCompound;
  if (hasMagic(head, "ustar\0", 257) || hasMagic(head, "ustar  \0", 257)) return readTar;
  return undefined;
}
