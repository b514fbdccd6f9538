// One attempt to get a file, or the rest of it, from one address.
import type { IncomingMessage } from "node:http";
import { plainCause, RainrankError } from "../errors.js";
import type { Control } from "../progress.js";
import { Failure } from "./failure.js";
import { get } from "./http.js";
import type { PartialFile } from "./partial.js";
import { conditionFor, isUnchanged, type SavedCopy, type Version, versionOf } from "./saved-copy.js";

export interface Wanted {
  partial: PartialFile;
  /** Whether the file's own format shows a cut at any byte. */
  hasChecksum: boolean;
  /** A whole copy that may be out of date. Nothing is transferred if it is not. */
  copy: SavedCopy | undefined;
}

export interface TransferOptions extends Control {
  /** How long the server may stay silent. */
  timeoutMs: number;
}

export interface Transferred {
  /** False if the saved copy is current. */
  isNew: boolean;
  version: Version;
}

const HEADERS = { "user-agent": "rainrank", "accept-encoding": "identity" };

export function refuseWebPage(head: Buffer): void {
  if (/^\s*<(?:!doctype|html|head|body|\?xml)/i.test(head.toString("utf8", 0, 200)))
    throw new Failure("webPage", "the server sent an HTML page instead of the data");
}

/** A weak ETag does not promise equal bytes, so it cannot resume a file. */
function validatorOf({ etag, modified }: Version): string {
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

function checkStatus({ statusCode: status = 0, statusMessage, headers }: IncomingMessage): void {
  if (status === 200 || status === 206) return;
  const answer = `the server answered ${status} ${statusMessage ?? ""}`.trim();
  if (status >= 500 || status === 408 || status === 429)
    throw new Failure("passing", answer, { pauseMs: retryAfterMs(headers["retry-after"]) });
  throw new Failure("lasting", answer, { remedy: "Check the year, --base-url and any proxy setting." });
}

/** Whether a reply to a request for the rest of a file is about another version. Some servers ignore If-Range. */
function contradicts(validator: string, { etag, modified }: Version): boolean {
  const stated = validator.startsWith('"') ? etag?.replace(/^W\//, "") : modified;
  return stated !== undefined && stated !== validator;
}

export async function transfer(url: string, wanted: Wanted, options: TransferOptions): Promise<Transferred> {
  const [{ partial, hasChecksum, copy }, { timeoutMs, signal, onProgress }] = [wanted, options];
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener("abort", abort);
  const ask = (headers: Record<string, string>): Promise<IncomingMessage> =>
    get(url, { headers: { ...HEADERS, ...headers }, signal: stop.signal });

  /** A reply that ends only by closing the connection looks the same when it is cut, so its size is asked for again. */
  async function isConfirmed(bytes: number, endsLine: boolean): Promise<boolean> {
    const second = await ask({ range: "bytes=0-" });
    checkStatus(second);
    let secondBytes = 0;
    for await (const chunk of second) {
      timer.refresh();
      secondBytes += chunk.length;
    }
    const size = statedSize(second);
    return size === undefined ? endsLine && secondBytes === bytes : size === bytes;
  }

  /** Stores the body after the `from` bytes that are already there, and returns whether the file is now whole. */
  async function receive(response: IncomingMessage, from: number): Promise<boolean> {
    const [totalBytes, validator] = [statedSize(response), validatorOf(versionOf(response))];
    let [doneBytes, endsLine] = [from, false];
    for await (const chunk of response) {
      timer.refresh();
      if (doneBytes === 0) {
        // A page from a retired address must not replace what another address has already sent.
        refuseWebPage(chunk);
        partial.startOver(validator);
      }
      partial.append(chunk);
      doneBytes += chunk.length;
      endsLine = chunk.at(-1) === 0x0a;
      onProgress?.({ doneBytes, totalBytes, name: url.slice(url.lastIndexOf("/") + 1) });
    }
    if (doneBytes === 0) partial.startOver(validator);
    if (totalBytes !== undefined) return doneBytes === totalBytes;
    const isChunked = /chunked/i.test(response.headers["transfer-encoding"] ?? "");
    return hasChecksum || isChunked || isConfirmed(doneBytes, endsLine);
  }

  let response: IncomingMessage | undefined;
  try {
    // Without a validator, the rest might come from another version of the file, so it starts over.
    const validator = partial.validator();
    const held = validator ? partial.size() : 0;
    response = await ask(held > 0 ? { range: `bytes=${held}-`, "if-range": validator } : conditionFor(copy ?? {}));
    const [status, version, totalBytes] = [response.statusCode, versionOf(response), statedSize(response)];
    if (copy && isUnchanged(copy, response)) return { isNew: false, version };
    const changed = held > 0 && contradicts(validator, version);
    if (status === 416 && held > 0 && totalBytes === held && !changed) return { isNew: true, version };
    const continues = response.headers["content-range"]?.startsWith(`bytes ${held}-`) && totalBytes !== undefined;
    if (status === 416 || (status === 206 && (changed || !continues))) {
      partial.discard();
      throw new Failure("passing", "the server could not resume the file");
    }
    checkStatus(response);
    if (await receive(response, status === 206 ? held : 0)) return { isNew: true, version };
    throw new Failure("passing", "the server sent only part of the file");
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof RainrankError || error instanceof Failure) throw error;
    const kind = response ? "passing" : "noAnswer";
    if (stop.signal.aborted) throw new Failure(kind, `timed out after ${timeoutMs / 1000} s without an answer`);
    const { code } = error as NodeJS.ErrnoException;
    throw new Failure(kind, code === "ECONNRESET" ? "the connection was dropped" : plainCause(error) || String(code));
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    stop.abort();
  }
}
