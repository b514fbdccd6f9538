import { InputError } from "../errors.js";

/** An InputError as plain data, for the way back from a thread or an executor. */
export interface Failure {
  problem: string;
  file: string | undefined;
  line: number | undefined;
}

/** Any other error is a fault of the program, and is thrown on. */
export function toFailure(error: unknown): Failure {
  if (!(error instanceof InputError)) throw error;
  return { problem: error.problem, file: error.file, line: error.line };
}

export function fromFailure(failure: Failure): InputError {
  return new InputError(failure.problem, failure);
}
