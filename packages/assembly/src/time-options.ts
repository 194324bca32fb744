/** What changes from one assembly to the next, besides fields, constants and coordinates. */
export interface TimeOptions {
  /** The value of `t`. */
  readonly time?: number;
}
