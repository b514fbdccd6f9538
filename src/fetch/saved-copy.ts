// What is known about a file that was downloaded before, and whether the server still has the same one.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { store } from "./partial.js";

/** The server's ETag and Last-Modified for a file. */
export interface Version {
  etag?: string | undefined;
  modified?: string | undefined;
}

export interface SavedCopy extends Version {
  bytes: number;
  /** In epoch milliseconds. */
  savedAt: number;
}

export function versionOf({ headers }: IncomingMessage): Version {
  return { etag: headers.etag || undefined, modified: headers["last-modified"] || undefined };
}

function headerValue(value: unknown): string | undefined {
  return typeof value === "string" && /^[ -~]+$/.test(value) ? value : undefined;
}

/** Earlier versions of rainrank wrote no note. Without one that fits the file, only its size and date are known. */
export function savedCopy(path: string, notePath: string): SavedCopy {
  const { size: bytes, mtimeMs } = statSync(path);
  try {
    const note = JSON.parse(readFileSync(notePath, "utf8")) as SavedCopy;
    // Copying a folder makes its files look newer than they are.
    const savedAt = Math.min(mtimeMs, note.savedAt);
    if (note.bytes === bytes && savedAt >= 0)
      return { bytes, savedAt, etag: headerValue(note.etag), modified: headerValue(note.modified) };
  } catch {
    // A damaged note counts as none.
  }
  return { bytes, savedAt: mtimeMs };
}

export function writeNote(notePath: string, copy: SavedCopy): void {
  store(notePath, () => writeFileSync(notePath, `${JSON.stringify(copy)}\n`));
}

/** The headers that ask for a file only if it has changed. The file's own date is not sent, as a copy has a later one. */
export function conditionFor({ etag, modified }: Version): Record<string, string> {
  if (etag) return { "if-none-match": etag };
  return modified ? { "if-modified-since": modified } : {};
}

/** Whether a reply's headers show that the copy is current. Some servers ignore conditions, and some copies have none. */
export function isUnchanged(copy: SavedCopy, response: IncomingMessage): boolean {
  if (response.statusCode === 304) return (copy.etag ?? copy.modified) !== undefined;
  if (response.statusCode !== 200 || Number(response.headers["content-length"]) !== copy.bytes) return false;
  const { etag, modified } = versionOf(response);
  if (copy.etag) return etag === copy.etag;
  return copy.modified ? modified === copy.modified : Date.parse(modified ?? "") <= copy.savedAt;
}
