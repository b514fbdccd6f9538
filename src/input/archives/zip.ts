// Reads the members of a zip. Their names are only shown, never used as paths, so any name will do.

import { Readable } from "node:stream";
import yauzl from "yauzl";
import { InputError } from "../../errors.js";
import { namedFormat } from "../files/binary-formats.js";
import { CHUNK_BYTES, type Chunks, chunksOf } from "../files/chunks.js";
import { heldInMemory, inMemory, onDisk } from "../files/random-access.js";
import type { Container, Member, ZipEntry } from "./container.js";
import { loadCrc32 } from "./gzip.js";
import { chosenMembers } from "./members.js";

const END_RECORD_BYTES = 22;
const ZIP64_LOCATOR_BYTES = 20;
const [STORED, DEFLATED] = [0, 8];

const UNREAD_METHODS: Record<number, string> = {
  1: "Shrink",
  6: "Implode",
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "zstd",
  95: "xz",
  98: "PPMd",
};

/** The bytes of a zip, on disk or in memory. */
class ZipBytes extends yauzl.RandomAccessReader {
  constructor(
    readonly size: number,
    readonly slice: (start: number, end: number) => Buffer,
    private readonly release = (): void => {},
  ) {
    super();
  }

  private *pieces(start: number, end: number): Iterable<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield this.slice(at, Math.min(end, at + CHUNK_BYTES));
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.pieces(start, Math.min(end, this.size)), { objectMode: false });
  }

  override close(done: (error: Error | null) => void): void {
    this.release();
    setImmediate(done, null);
  }
}

/** The size of a zip without the padding after it, which yauzl would refuse. */
function unpaddedSize({ size, slice }: ZipBytes): number {
  const from = Math.max(0, size - CHUNK_BYTES);
  const tail = slice(from, size);
  const record = tail.lastIndexOf("PK\x05\x06", -END_RECORD_BYTES);
  if (record < 0) throw new Error("its list of files is missing");
  const end = record + END_RECORD_BYTES + tail.readUInt16LE(record + 20);
  const listEnd = tail.readUInt32LE(record + 12) + tail.readUInt32LE(record + 16);
  const isZip64 = tail.subarray(0, record).includes("PK\x06\x07", -ZIP64_LOCATOR_BYTES);
  if (tail.includes("PK\x03\x04", end) || (!isZip64 && listEnd !== from + record))
    throw new Error("it has a part missing, or is joined to another zip");
  return Math.min(size, from + end);
}

async function* verified(member: Chunks, expected: number): Chunks {
  const crc32 = await loadCrc32();
  let checksum = 0;
  for await (const chunk of member) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== expected) throw new Error("a checksum does not match");
}

/** A zip with one of these members may be a workbook. */
const WORKBOOK_MARKS = ["[Content_Types].xml", "xl/workbook.xml", "META-INF/manifest.xml"];

/** Other documents that are zips, by a member that tells them. */
const OTHER_DOCUMENTS = {
  "META-INF/manifest.xml": "OpenDocument",
  "word/document.xml": "Word",
  "Index/Document.iwa": "Apple Numbers",
};

async function* contentOf(zip: yauzl.ZipFile, entry: yauzl.Entry, name: string, file: string): Chunks {
  if (entry.isEncrypted()) throw new InputError("this zip needs a password. Unpack it first.", { file });
  const method = entry.compressionMethod;
  if (method !== STORED && method !== DEFLATED) {
    const packing = UNREAD_METHODS[method] ?? `zip method ${method}`;
    throw new InputError(`${name} is compressed with ${packing}, which rainrank does not read. Unpack the zip first.`, {
      file,
    });
  }
  yield* verified(await zip.openReadStreamPromise(entry), entry.crc32);
}

export async function* zipMembers(chunks: Chunks, container: Container): AsyncIterable<Member> {
  const file = container.name;
  const { size, slice, release } =
    container.path === undefined ? inMemory(await heldInMemory(chunks, file, "zip")) : onDisk(container.path);
  const bytes = new ZipBytes(size, slice, release);
  let zip: yauzl.ZipFile | undefined;
  try {
    const opened = await yauzl.fromRandomAccessReaderPromise(bytes, unpaddedSize(bytes), {
      decodeStrings: false,
      autoClose: false,
    });
    zip = opened;
    const members: ZipEntry[] = [];
    for await (const entry of opened.eachEntry()) {
      const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      if (!name.endsWith("/"))
        members.push({ name, bytes: entry.uncompressedSize, open: () => contentOf(opened, entry, name, file) });
    }
    const has = (wanted: string): boolean => members.some(({ name }) => name === wanted);
    const format = Object.entries(OTHER_DOCUMENTS).find(([mark]) => has(mark))?.[1];
    const workbooks = WORKBOOK_MARKS.some(has) ? await import("../formats/workbook/workbook.js") : undefined;
    const sheet = await workbooks?.zippedSheet(members, () => slice(0, size), container);
    if (sheet) yield sheet;
    else if (format) yield { name: "", chunks: chunksOf(namedFormat(format)) };
    else yield* chosenMembers(members, container);
  } finally {
    if (zip) zip.close();
    else bytes.close(() => {});
  }
}
