import { FormError, type TextPlace } from "@weakform/forms";
import { InputError } from "@weakform/runtime";

/** Where a fault lies. Lines and columns count from 1, and are absent where an override is at fault. The end is exclusive. */
export interface ProblemPlace {
  /** The name of the problem file. */
  readonly file: string;
  /** Such as `dirichlet[0].value`. It is empty for the file as a whole. */
  readonly key: string;
  /** The line in which the fault starts. */
  readonly line?: number;
  /** The column in which the fault starts. */
  readonly column?: number;
  /** The line in which the fault ends. */
  readonly endLine?: number;
  /** The column just past the fault. */
  readonly endColumn?: number;
}

/** The start of a message: `plate.yaml:4:12: fields.u.degree:`. */
export function heading({ file, key, line, column }: ProblemPlace): string {
  if (line === undefined) return `${file}: ${key} (overridden):`;
  return `${file}:${line}:${column}:${key && ` ${key}:`}`;
}

/** A fault in a problem file. */
export class ProblemError extends InputError {
  /** The name of the error's class. */
  override name = "ProblemError";

  constructor(
    /** The message without its place and its excerpt. */
    readonly reason: string,
    /** Where in the file the fault lies. */
    readonly place: ProblemPlace,
    excerpt?: TextPlace,
  ) {
    super(`${heading(place)} ${new FormError(reason, excerpt).message}`);
  }
}
