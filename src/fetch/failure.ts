// Why one attempt at one address failed.

export type FailureKind =
  /** Nothing came back, as when the machine is offline. */
  | "noAnswer"
  /** A web page came in place of the data. That is how NOAA answers for a path that it has retired. */
  | "webPage"
  /** A server error, or a reply that was cut or damaged. */
  | "passing"
  /** No retry would help. */
  | "lasting";

const TRY_LATER = "Run the command again later; it resumes where it stopped.";

export class Failure extends Error {
  readonly remedy: string;
  /** How long the server asks us to wait. */
  readonly pauseMs: number;

  constructor(
    readonly kind: FailureKind,
    /** A clause without the address or a full stop. */
    problem: string,
    { remedy = TRY_LATER, pauseMs = 0 }: { remedy?: string; pauseMs?: number } = {},
  ) {
    super(problem);
    this.remedy = remedy;
    this.pauseMs = pauseMs;
  }
}

/** An address as messages show it. A password may hold a slash, so all from a colon to the last @ is hidden. */
export function shownAddress(address: string): string {
  return address.replace(/\/\/[/\\]*(?:[^/]*:.*|[^/]*)@/s, "//***@");
}
