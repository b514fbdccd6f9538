// The file of one entry: pieces of station-years, in any order, and then a summary. It is no stored format, and only the
// build that wrote it reads it.
import { appendFileSync, readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { loadCrc32 } from "../../../input/archives/gzip.js";
import type { PartReport } from "../../../input/scanner.js";
import type { Packed } from "../../../recordings/packed.js";

export interface Summary {
  /** So that an entry of another file or build is never taken for this one. */
  key: string;
  /** The input's path as it was given, and that of all the recordings. */
  path: string;
  root: string | undefined;
  pieces: number;
  reports: PartReport[];
}

/** Each record starts with its length and its checksum. */
const HEADER_BYTES = 8;

/** Several threads may append to one file. If their records ever mix, the checksums show it. Returns whether it worked. */
export async function appendRecord(file: string, record: Packed | Summary): Promise<boolean> {
  const crc32 = await loadCrc32();
  try {
    const [header, body] = [Buffer.alloc(HEADER_BYTES), serialize(record)];
    header.writeUInt32LE(body.length, 0);
    header.writeUInt32LE(crc32(body, 0), 4);
    appendFileSync(file, Buffer.concat([header, body]), { mode: 0o600 });
    return true;
  } catch {
    return false;
  }
}

/** Undefined unless the whole entry is sound. */
export async function readEntry(
  file: string,
  key: string,
): Promise<{ summary: Summary; pieces: Buffer[] } | undefined> {
  const crc32 = await loadCrc32();
  try {
    const bytes = readFileSync(file);
    const pieces: Buffer[] = [];
    for (let at = 0; at < bytes.length; ) {
      const length = bytes.readUInt32LE(at);
      const body = bytes.subarray(at + HEADER_BYTES, at + HEADER_BYTES + length);
      if (body.length !== length || crc32(body, 0) !== bytes.readUInt32LE(at + 4)) return undefined;
      pieces.push(body);
      at += HEADER_BYTES + length;
    }
    const summary: Summary = deserialize(pieces.pop()!);
    return summary.key === key && summary.pieces === pieces.length ? { summary, pieces } : undefined;
  } catch {
    return undefined;
  }
}
