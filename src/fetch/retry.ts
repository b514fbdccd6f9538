// How long to keep trying one address.
import { setTimeout as sleep } from "node:timers/promises";
import { Failure, type FailureKind, shownAddress } from "./failure.js";
import type { PartialFile } from "./partial.js";
import type { TransferOptions } from "./transfer.js";

export interface RetryPolicy extends TransferOptions {
  /** How many attempts in a row may bring nothing new. */
  attempts: number;
  /** The first pause. Each is twice the last. */
  backoffMs: number;
  onRetry?: ((message: string) => void) | undefined;
  onNextAddress?: ((message: string) => void) | undefined;
}

const LONGEST_PAUSE_MS = 60_000;

/**
 * Returns the test of whether the last attempt got further than any before it. A new version of the file starts from
 * nothing, but only `mostVersions` times, because some servers give each reply a new date.
 */
function watchProgress(partial: PartialFile, mostVersions: number): () => boolean {
  let [mostBytes, validator, versions] = [partial.size(), partial.validator(), 0];
  return () => {
    const [bytes, current] = [partial.size(), partial.validator()];
    if (bytes > 0 && current !== validator && versions++ < mostVersions) [mostBytes, validator] = [0, current];
    if (bytes <= mostBytes) return false;
    mostBytes = bytes;
    return true;
  };
}

/** Repeats an attempt, with growing pauses, until it works, stops making progress, or fails in a way that `isFinal`. */
export async function withRetries<T>(
  { url, partial, isFinal }: { url: string; partial: PartialFile; isFinal: (kind: FailureKind) => boolean },
  policy: RetryPolicy,
  attempt: () => Promise<T>,
): Promise<T> {
  const madeProgress = watchProgress(partial, policy.attempts);
  for (let failures = 1; ; failures++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Failure) || isFinal(error.kind)) throw error;
      if (madeProgress()) failures = 1;
      if (failures >= policy.attempts) throw new Failure(error.kind, `${error.message}, in ${failures} attempts`);
      const pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(error.pauseMs, policy.backoffMs * 2 ** (failures - 1)));
      policy.onRetry?.(`${shownAddress(url)}: ${error.message}. Trying again in ${pauseMs / 1000} s.`);
      await sleep(pauseMs, undefined, policy.signal && { signal: policy.signal });
    }
  }
}
