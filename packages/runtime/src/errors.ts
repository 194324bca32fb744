/** The base of every error that Weakform raises on purpose. Its message names the cause and what to try. */
export class WeakformError extends Error {
  /** The name of the error's class. */
  override name = "WeakformError";
}

/** The input is wrong or past a stated limit: a form, a mesh, a file or an option. */
export class InputError extends WeakformError {
  /** The name of the error's class. */
  override name = "InputError";
}

/** The input was well formed but gave no answer: a singular system, a NaN, an iteration that did not converge. */
export class SolveError extends WeakformError {
  /** The name of the error's class. */
  override name = "SolveError";
}
