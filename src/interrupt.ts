// Node runs a signal handler only between pieces of work, so a handler would keep Ctrl-C waiting for a long computation.
// The command therefore has none, and the system ends it at once. Only work inside `catchingSignals` is treated otherwise.
import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const interrupt = new AbortController();

/** The command passes this to its jobs. With any other signal, the handlers of the process are left alone. */
export const COMMAND_SIGNAL = interrupt.signal;

/**
 * During `work`, Ctrl-C aborts the signal and does not end the process. A second Ctrl-C does end it. This is for work
 * that looks at the signal often, or that is short and must not be cut in half.
 */
export async function catchingSignals<T>(signal: AbortSignal | undefined, work: () => T | Promise<T>): Promise<T> {
  signal?.throwIfAborted();
  if (signal !== COMMAND_SIGNAL) return work();
  const abort = (): void => interrupt.abort();
  for (const name of SIGNALS) process.once(name, abort);
  try {
    return await work();
  } finally {
    // A signal that is still waiting would be lost with its handler. Two turns are sure to deliver it.
    await nextTurn();
    await nextTurn();
    for (const name of SIGNALS) process.off(name, abort);
  }
}
