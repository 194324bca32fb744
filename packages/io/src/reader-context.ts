/** What a reader is told besides a file's bytes. */
export interface ReaderContext {
  readonly name?: string;
  readonly periodic: boolean;
  readonly tags?: readonly string[];
  readonly tagFiles?: readonly string[];
  /** The bytes of a file beside this one, if there is such a file. */
  companion(name: string): Promise<Uint8Array | undefined>;
}
