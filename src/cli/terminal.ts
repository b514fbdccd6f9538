import type { Progress } from "../progress.js";
import { printable } from "../wording.js";
import { progressLine } from "./progress-line.js";

export interface Stream {
  write(text: string): unknown;
  isTTY?: boolean | undefined;
  columns?: number | undefined;
}

/** The streams and environment of the process. A test passes its own. */
export interface Io {
  stdout: Stream;
  stderr: Stream;
  env: Record<string, string | undefined>;
  signal?: AbortSignal | undefined;
}

/** A shorter run needs no progress bar. */
const PROGRESS_DELAY_MS = 1000;
const REDRAW_MS = 100;
/** A user name and password. In `://host:8020/a@b`, the colon is a port's. */
const PASSWORD = /:\/\/[^\s/:]*:(?!\d+\/)\S*@/g;

/** Results go to standard output and all else to standard error. Control characters reach neither. */
export class Terminal {
  quiet = false;
  private readonly started = performance.now();
  private task = { name: undefined as string | undefined, started: 0, fromBytes: Number.POSITIVE_INFINITY };
  private drawnAt: number | undefined;

  constructor(readonly io: Io) {}

  result(text: string): void {
    this.clearProgress();
    this.io.stdout.write(text.split("\n").map(printable).join("\n"));
  }

  /** Left out under --quiet. */
  note(line: string): void {
    if (!this.quiet) this.say("", line);
  }

  /** Shown even under --quiet, because a warning may mean a wrong result. */
  warn(lines: readonly string[]): void {
    for (const line of lines) this.say(this.coloured("warning: ", 33), line);
  }

  /** An error may repeat a mistyped flag or a misplaced argument, so the password in any address is hidden. */
  error(line: string): void {
    this.say(this.coloured("error: ", 31), line.replace(PASSWORD, "://***@"));
  }

  readonly onProgress = (progress: Progress): void => {
    const { stderr, env } = this.io;
    if (this.quiet || !stderr.isTTY || env.TERM === "dumb") return;
    const now = performance.now();
    if (progress.name !== this.task.name || progress.doneBytes < this.task.fromBytes) {
      this.task = { name: progress.name, started: now, fromBytes: progress.doneBytes };
    }
    if (now - this.started < PROGRESS_DELAY_MS || now - (this.drawnAt ?? 0) < REDRAW_MS) return;
    this.drawnAt = now;
    const bytesPerSecond = ((progress.doneBytes - this.task.fromBytes) * 1000) / (now - this.task.started);
    stderr.write(`\r${progressLine(progress, bytesPerSecond).slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };

  clearProgress(): void {
    if (this.drawnAt !== undefined) this.io.stderr.write("\r\x1b[K");
    this.drawnAt = undefined;
  }

  private say(prefix: string, line: string): void {
    this.clearProgress();
    this.io.stderr.write(`${prefix}${printable(line)}\n`);
  }

  private coloured(text: string, colour: number): string {
    const { stderr, env } = this.io;
    return stderr.isTTY && !env.NO_COLOR && env.TERM !== "dumb" ? `\x1b[${colour}m${text}\x1b[0m` : text;
  }
}
