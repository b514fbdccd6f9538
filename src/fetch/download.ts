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
import { readHead } from "../input/files/chunks.js";
import type { Control } from "../progress.js";
import { get } from "./http.js";

export interface Download {
  /** Tried in turn. */
  urls: readonly string[];
  path: string;
  /** Where the bytes gather. It is outside the folders that are read as input. */
  partial: string;
  /** Throws an InputError unless the file is whole and of the right kind. */
  verify(path: string): Promise<void>;
  /** Whether `verify` notices a cut at any byte. */
  hasChecksum: boolean;
  /** A copy from before this time, in epoch milliseconds, is out of date. */
  staleBefore?: number | undefined;
}

export interface RetryPolicy extends Control {
  /** How long the server may stay silent. */
  timeoutMs: number;
  /** How many attempts in a row may bring nothing new. */
  attempts: number;
  /** The first pause. Each is twice the last. */
  backoffMs: number;
  onRetry?: ((message: string) => void) | undefined;
  onNextAddress?: ((message: string) => void) | undefined;
}

const LONGEST_PAUSE_MS = 60_000;
const HEADERS = { "user-agent": "rainrank", "accept-encoding": "identity" };

class RetryableError extends Error {
  constructor(
    message: string,
    readonly pauseMs = 0,
  ) {
    super(message);
  }
}

const HTML_PAGE = "the server sent an HTML page instead of the data";

function isHtml(head: Buffer): boolean {
  return /^\s*<(?:!doctype|html|head|body|\?xml)/i.test(head.toString("utf8", 0, 200));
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
      `${path}: cannot write here: ${plainCause(error)}. Fix that and run again; the download will resume.`,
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

function validatorOf({ headers: { etag, "last-modified": modified } }: IncomingMessage): string {
  return etag && !etag.startsWith("W/") ? etag : (modified ?? "");
}

/** The size of the whole file, if the reply states it. */
function statedSize({ statusCode, headers }: IncomingMessage): number | undefined {
  const size = statusCode === 200 ? headers["content-length"] : /\/(\d+)$/.exec(headers["content-range"] ?? "")?.[1];
  return size === undefined ? undefined : Number(size);
}

/** Retry-After is a number of seconds or a date. */
function retryAfterMs(value = ""): number {
  const seconds = Number.isNaN(Number(value)) ? Math.ceil((Date.parse(value) - Date.now()) / 1000) : Number(value);
  return seconds * 1000 || 0;
}

function checkStatus({ statusCode: status = 0, statusMessage, headers }: IncomingMessage, url: string): void {
  if (status === 200 || status === 206) return;
  const answer = `the server answered ${status} ${statusMessage ?? ""}`.trim();
  if (status >= 500 || status === 408 || status === 429)
    throw new RetryableError(answer, retryAfterMs(headers["retry-after"]));
  throw new DownloadError(`${url}: ${answer}. Check the year, --base-url and any proxy setting.`);
}

async function transfer(file: Download, url: string, { timeoutMs, signal, onProgress }: RetryPolicy): Promise<void> {
  const { partial } = file;
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener("abort", abort);
  try {
    // Without a validator, the rest might come from another version of the file, so it starts over.
    const validator = sizeOf(validatorPath(partial)) > 0 ? readFileSync(validatorPath(partial), "utf8") : "";
    const held = validator ? sizeOf(partial) : 0;
    const headers = held > 0 ? { ...HEADERS, range: `bytes=${held}-`, "if-range": validator } : HEADERS;
    const response = await get(url, { headers, signal: stop.signal });
    const { statusCode: status } = response;
    const totalBytes = statedSize(response);
    // Some servers ignore If-Range.
    const { etag, "last-modified": modified } = response.headers;
    const version = validator.startsWith('"') ? etag?.replace(/^W\//, "") : modified;
    const changed = held > 0 && version !== undefined && version !== validator;
    if (status === 416 && held > 0 && totalBytes === held && !changed) return;
    const continues = response.headers["content-range"]?.startsWith(`bytes ${held}-`) && totalBytes !== undefined;
    if (status === 416 || (status === 206 && (changed || !continues))) {
      discard(partial);
      throw new RetryableError("the server could not resume the file");
    }
    checkStatus(response, url);

    let doneBytes = status === 206 ? held : 0;
    const startOver = (): void =>
      store(partial, () => {
        writeFileSync(partial, "");
        writeFileSync(validatorPath(partial), validatorOf(response));
      });
    let endsLine = false;
    for await (const chunk of response) {
      timer.refresh();
      // A page from a retired address must not replace what another address has already sent.
      if (doneBytes === 0 && isHtml(chunk)) throw new RetryableError(HTML_PAGE);
      if (doneBytes === 0) startOver();
      store(partial, () => appendFileSync(partial, chunk));
      doneBytes += chunk.length;
      endsLine = chunk.at(-1) === 0x0a;
      onProgress?.({ doneBytes, totalBytes, name: url.slice(url.lastIndexOf("/") + 1) });
    }
    if (doneBytes === 0) startOver();
    let isWhole = totalBytes === undefined || doneBytes === totalBytes;
    // A reply that ends only by closing the connection looks the same when it is cut, so its size is asked for again.
    if (
      totalBytes === undefined &&
      !/chunked/i.test(response.headers["transfer-encoding"] ?? "") &&
      !file.hasChecksum
    ) {
      const second = await get(url, { headers: { ...HEADERS, range: "bytes=0-" }, signal: stop.signal });
      checkStatus(second, url);
      const size = statedSize(second);
      let secondBytes = 0;
      for await (const chunk of second) {
        timer.refresh();
        secondBytes += chunk.length;
      }
      isWhole = size === undefined ? endsLine && secondBytes === doneBytes : size === doneBytes;
    }
    if (!isWhole) throw new RetryableError("the server sent only part of the file");
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof RainrankError || error instanceof RetryableError) throw error;
    if (stop.signal.aborted) throw new RetryableError(`timed out after ${timeoutMs / 1000} s without an answer`);
    const { code } = error as NodeJS.ErrnoException;
    throw new RetryableError(code === "ECONNRESET" ? "the connection was dropped" : plainCause(error) || String(code));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    stop.abort();
  }
}

/** What is wrong with a downloaded file, if anything. */
async function findProblem({ verify }: Download, path: string): Promise<string | undefined> {
  if (isHtml(await readHead(path))) return HTML_PAGE;
  try {
    await verify(path);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `the file is not what it should be: ${error.problem.split(". ")[0]}`;
  }
}

async function downloadFrom(url: string, file: Download, policy: RetryPolicy): Promise<void> {
  const { path, partial } = file;
  const hasOthers = url !== file.urls.at(-1);
  let mostBytes = sizeOf(partial);
  for (let failures = 1; ; failures++) {
    try {
      await transfer(file, url, policy);
      const problem = await findProblem(file, partial);
      if (problem === undefined) store(path, () => renameSync(partial, path));
      discard(partial);
      if (problem === undefined) return;
      throw new RetryableError(problem);
    } catch (error) {
      if (!(error instanceof RetryableError)) throw error;
      // That is how NOAA answers for a path that it has retired.
      if (error.message === HTML_PAGE && hasOthers) throw new DownloadError(`${url}: ${HTML_PAGE}.`);
      // An attempt that got further than any before is progress, however many it takes.
      if (sizeOf(partial) > mostBytes) [mostBytes, failures] = [sizeOf(partial), 1];
      if (failures >= policy.attempts) {
        throw new DownloadError(
          `${url}: ${error.message}, in ${failures} attempts. Run the command again later; it resumes where it stopped.`,
        );
      }
      const pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(error.pauseMs, policy.backoffMs * 2 ** (failures - 1)));
      policy.onRetry?.(`${url}: ${error.message}. Trying again in ${pauseMs / 1000} s.`);
      await sleep(pauseMs, undefined, policy.signal && { signal: policy.signal });
    }
  }
}

/** Resolves to false if the file was already there, whole and up to date. */
export async function download(file: Download, policy: RetryPolicy): Promise<boolean> {
  const { path, urls, staleBefore = 0 } = file;
  if (existsSync(path) && statSync(path).mtimeMs >= staleBefore && (await findProblem(file, path)) === undefined)
    return false;
  const answers: string[] = [];
  for (const url of urls) {
    try {
      await downloadFrom(url, file, policy);
      return true;
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      // Only the last address keeps its advice.
      const isLast = answers.length === urls.length - 1;
      answers.push(isLast ? error.message : `${error.message.split(/\.(?: |$)/)[0]}.`);
      if (!isLast) policy.onNextAddress?.(`${answers.at(-1)} Trying the next address.`);
    }
  }
  throw new DownloadError(answers.join(" "));
}
