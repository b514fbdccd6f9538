// Gets one file from the first address that has it, unless the copy on disk will do. A file is checked before it takes its name.
import { existsSync } from "node:fs";
import { DownloadError, InputError } from "../errors.js";
import { readHead } from "../input/files/chunks.js";
import { Failure, type FailureKind, shownAddress } from "./failure.js";
import { PartialFile, sizeOf } from "./partial.js";
import { type RetryPolicy, withRetries } from "./retry.js";
import { type SavedCopy, savedCopy, writeNote } from "./saved-copy.js";
import { refuseWebPage, transfer, type Wanted } from "./transfer.js";

export interface Download {
  /** Tried in turn. */
  urls: readonly string[];
  path: string;
  /** Where the bytes gather. */
  partialPath: string;
  /** What the file should be, for messages: "station list". */
  description: string;
  /** Whether a file is whole and of the right kind. An InputError means that it is not. */
  isValid(path: string): Promise<boolean>;
  /** Whether `isValid` notices a cut at any byte. */
  hasChecksum: boolean;
  /** Set if the server's file may change. A copy saved before `finalFrom`, in epoch milliseconds, is checked against it. */
  updates?: { finalFrom: number; notePath: string } | undefined;
}

export interface Outcome {
  downloaded: boolean;
  /** Set if the copy on disk may be out of date, and no server could say. */
  warning?: string;
}

async function isValid(file: Download, path: string): Promise<boolean> {
  try {
    return await file.isValid(path);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Gives a finished download its name, or discards it and fails. */
async function accept(file: Download, partial: PartialFile): Promise<void> {
  if (await isValid(file, partial.path)) return partial.moveTo(file.path);
  const head = await readHead(partial.path);
  partial.discard();
  refuseWebPage(head);
  throw new Failure("passing", `the file is damaged, or is no ${file.description}`);
}

/** Resolves to false if the saved copy is current. */
async function attempt(url: string, file: Download, wanted: Wanted, policy: RetryPolicy): Promise<boolean> {
  const { isNew, version } = await transfer(url, wanted, policy);
  if (isNew) await accept(file, wanted.partial);
  else wanted.partial.discard();
  const copy: SavedCopy = isNew ? { bytes: sizeOf(file.path), savedAt: Date.now() } : wanted.copy!;
  const [etag, modified] = [version.etag ?? copy.etag, version.modified ?? copy.modified];
  if (file.updates) writeNote(file.updates.notePath, { ...copy, etag, modified });
  return isNew;
}

export async function download(file: Download, policy: RetryPolicy): Promise<Outcome> {
  const { path, urls, updates, hasChecksum } = file;
  const isThere = existsSync(path) && (await isValid(file, path));
  const copy = isThere && updates ? savedCopy(path, updates.notePath) : undefined;
  if (isThere && !(copy && copy.savedAt < updates!.finalFrom)) return { downloaded: false };

  const partial = new PartialFile(file.partialPath);
  // Once part of a newer file has come, the copy is known to be out of date.
  const copyWillDo = (): boolean => copy !== undefined && partial.size() === 0;
  const answers: string[] = [];
  let remedy = "";
  for (const [i, url] of urls.entries()) {
    const hasNext = i < urls.length - 1;
    const isFinal = (kind: FailureKind): boolean =>
      kind === "lasting" || (kind === "webPage" && hasNext) || (kind === "noAnswer" && copyWillDo());
    try {
      const tryOnce = (): Promise<boolean> => attempt(url, file, { partial, hasChecksum, copy }, policy);
      return { downloaded: await withRetries({ url, partial, isFinal }, policy, tryOnce) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      answers.push(`${shownAddress(url)}: ${error.message}.`);
      remedy = error.remedy;
      if (hasNext) policy.onNextAddress?.(`${answers.at(-1)} Trying the next address.`);
    }
  }
  if (!copyWillDo()) throw new DownloadError([...answers, remedy].join(" "));
  const day = new Date(copy!.savedAt).toISOString().slice(0, 10);
  return {
    downloaded: false,
    warning: `${path}: kept the copy of ${day}, which may be out of date. ${answers.join(" ")}`,
  };
}
