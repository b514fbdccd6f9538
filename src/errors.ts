/** The base of every error that rainrank raises on purpose. Its message is one line, written for the user. */
export class RainrankError extends Error {
  override name = "RainrankError";
}

/** An option or argument has a value that cannot work. */
export class OptionError extends RainrankError {
  override name = "OptionError";
}

/** Where in the input a problem lies. A member of an archive is named `archive.tar.gz:member.csv`. */
export interface Place {
  file?: string | undefined;
  line?: number | undefined;
}

/** `file, line 7`, or as much of that as is known. */
export function describePlace({ file, line }: Place): string {
  return [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(", ");
}

/** An input is missing, unreadable, ambiguous or malformed. */
export class InputError extends RainrankError {
  override name = "InputError";
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(
    /** The message without its place. */
    readonly problem: string,
    place: Place = {},
  ) {
    super([describePlace(place), problem].filter(Boolean).join(": "));
    this.file = place.file;
    this.line = place.line;
  }
}

/** The results could not be written. */
export class OutputError extends RainrankError {
  override name = "OutputError";
}

/** Spark is missing or unreachable, or its job failed. */
export class EngineError extends RainrankError {
  override name = "EngineError";
}

/** A download failed, retries included. */
export class DownloadError extends RainrankError {
  override name = "DownloadError";
}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than the system allows",
  EROFS: "the disk is read-only",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  ELOOP: "its symbolic links form a loop",
};

/** The cause of any thrown value in plain words, without the code and path that Node adds. */
export function plainCause(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_ERRORS[(error as NodeJS.ErrnoException).code ?? ""] ?? error.message;
}
