import { setImmediate as nextTurn } from "node:timers/promises";

export interface Progress {
  doneBytes: number;
  /** Undefined while it is not known. */
  totalBytes: number | undefined;
  /** What is being downloaded. */
  name?: string;
  /** Once all bytes are read, the share of the work after that which is done. */
  afterScan?: number;
}

/** How a caller follows and stops long work. */
export interface Control {
  /** Aborting rejects the call with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Lets waiting events through first: a Ctrl-C during a long computation has not been seen yet. */
export async function throwIfInterrupted(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  signal?.throwIfAborted();
}
