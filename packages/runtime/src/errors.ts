import { distance } from "fastest-levenshtein";

/** The base of every error that Weakform raises on purpose. Its message names the cause and what to try. */
export class WeakformError extends Error {
  override name = "WeakformError";
}

/** The input is wrong or past a stated limit: a form, a mesh, a file or an option. */
export class InputError extends WeakformError {
  override name = "InputError";
}

/** The input was well formed but gave no answer: a singular system, a NaN, an iteration that did not converge. */
export class SolveError extends WeakformError {
  override name = "SolveError";
}

/** The sentence ` Did you mean "x"?` for the known name nearest to a misspelt one, or "" when none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor((name.length + 1) / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < name.length) {
      nearest = candidate;
      least = edits;
    }
  }
  return nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
}

/** Refuses an options object with a key outside `known`, so that a misspelt option is never ignored. */
export function checkOptions(owner: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`${owner} expects an object of options (${known.join(", ")}), but got ${String(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new InputError(
        `${owner} has no option "${key}".${suggestion(key, known)} Its options are: ${known.join(", ")}.`,
      );
    }
  }
}
