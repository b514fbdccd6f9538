// Downloads one file: resumes, retries, and verifies before the file takes its name.
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import type { IncomingMessage } from "node:http";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DownloadError, InputError, OutputError, plainCause, RainrankError } from "../errors.js";
import type { Control } from "../progress.js";
import { readHead } from "./chunks.js";
import { get } from "./http.js";

export interface Download {
  url: string;
  path: string;
  /** Where the bytes gather. It is outside the folders that are read as input. */
  partial: string;
  /** Throws an InputError unless the file is whole and of the right kind. */
  verify(path: string): Promise<void>;
}

export interface Patience extends Control {
  /** How long the server may stay silent. */
  timeoutMs: number;
  /** How many attempts in a row may bring nothing new. */
  attempts: number;
  /** The first pause. Each is twice the last. */
  backoffMs: number;
  onRetry?: ((message: string) => void) | undefined;
}

const LONGEST_PAUSE_MS = 60_000;

class Setback extends Error {
  constructor(
    message: string,
    readonly pauseMs = 0,
  ) {
    super(message);
  }
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

function store(path: string, write: () => void): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    write();
  } catch (error) {
    throw new OutputError(
      `${path}: cannot write here: ${plainCause(error)}. Mend that and run again; the download will resume.`,
    );
  }
}

/** The ETag or date of the partial file's source. With it, a file that changed on the server starts over. */
function validatorPath(partial: string): string {
  return `${partial}.version`;
}

function discard(partial: string): void {
  for (const path of [partial, validatorPath(partial)]) rmSync(path, { force: true });
}

function checkStatus({ statusCode: status = 0, statusMessage, headers }: IncomingMessage, url: string): void {
  if (status === 200 || status === 206) return;
  const answer = `the server answered ${status} ${statusMessage ?? ""}`.trim();
  if (status >= 500 || status === 408 || status === 429)
    throw new Setback(answer, Number(headers["retry-after"]) * 1000 || 0);
  throw new DownloadError(`${url}: ${answer}. Check the year, --base-url and any proxy setting.`);
}

async function transfer({ url, partial }: Download, { timeoutMs, signal, onProgress }: Patience): Promise<void> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener("abort", abort);
  try {
    const held = sizeOf(partial);
    const headers: Record<string, string> = { "user-agent": "rainrank", "accept-encoding": "identity" };
    if (held > 0) headers.range = `bytes=${held}-`;
    if (held > 0 && sizeOf(validatorPath(partial)) > 0)
      headers["if-range"] = readFileSync(validatorPath(partial), "utf8");
    const response = await get(url, { headers, signal: stop.signal });
    const range = response.headers["content-range"] ?? "";
    if (response.statusCode === 416 && range === `bytes */${held}`) return;
    if (response.statusCode === 416 || (response.statusCode === 206 && !range.startsWith(`bytes ${held}-`))) {
      discard(partial);
      throw new Setback("the server could not resume the file");
    }
    checkStatus(response, url);

    let doneBytes = response.statusCode === 206 ? held : 0;
    if (doneBytes === 0) {
      const { etag, "last-modified": modified } = response.headers;
      store(partial, () => {
        writeFileSync(partial, "");
        writeFileSync(validatorPath(partial), etag && !etag.startsWith("W/") ? etag : (modified ?? ""));
      });
    }
    const totalBytes = doneBytes + Number(response.headers["content-length"]) || undefined;
    for await (const chunk of response) {
      timer.refresh();
      store(partial, () => appendFileSync(partial, chunk));
      doneBytes += chunk.length;
      onProgress?.({ doneBytes, totalBytes, name: url.slice(url.lastIndexOf("/") + 1) });
    }
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof RainrankError || error instanceof Setback) throw error;
    if (stop.signal.aborted) throw new Setback(`timed out after ${timeoutMs / 1000} s without an answer`);
    const { code } = error as NodeJS.ErrnoException;
    throw new Setback(code === "ECONNRESET" ? "the connection was dropped" : plainCause(error) || String(code));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    stop.abort();
  }
}

/** What is wrong with a downloaded file, if anything. */
async function fault({ verify }: Download, path: string): Promise<string | undefined> {
  if (/^\s*<(?:!doctype|html|head|body|\?xml)/i.test((await readHead(path)).toString("utf8", 0, 200))) {
    return "the server sent an HTML page instead of the data";
  }
  try {
    await verify(path);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `the file is not what it should be: ${error.problem.split(". ")[0]}`;
  }
}

/** Resolves to false if the file was already there and whole. */
export async function download(file: Download, patience: Patience): Promise<boolean> {
  const { url, path, partial } = file;
  if (existsSync(path) && (await fault(file, path)) === undefined) return false;
  let mostBytes = sizeOf(partial);
  for (let failures = 1; ; failures++) {
    try {
      await transfer(file, patience);
      const problem = await fault(file, partial);
      if (problem === undefined) store(path, () => renameSync(partial, path));
      discard(partial);
      if (problem === undefined) return true;
      throw new Setback(problem);
    } catch (error) {
      if (!(error instanceof Setback)) throw error;
      // An attempt that got further than any before is progress, however many it takes.
      if (sizeOf(partial) > mostBytes) [mostBytes, failures] = [sizeOf(partial), 1];
      if (failures >= patience.attempts) {
        throw new DownloadError(
          `${url}: ${error.message}, in ${failures} attempts. Run the command again later; it resumes where it stopped.`,
        );
      }
      const pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(error.pauseMs, patience.backoffMs * 2 ** (failures - 1)));
      patience.onRetry?.(`${url}: ${error.message}. Trying again in ${pauseMs / 1000} s.`);
      await sleep(pauseMs, undefined, patience.signal && { signal: patience.signal });
    }
  }
}
