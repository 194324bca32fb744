/** A file that a problem makes. */
export interface ProblemOutput {
  /** The path, as the problem spells it. */
  readonly file: string;
  /** The file's content. */
  readonly bytes: Uint8Array;
}
