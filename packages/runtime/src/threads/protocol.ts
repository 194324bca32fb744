/** Positions in the array of integers through which the threads agree. */
export const WORDS = {
  /** The job's serial number in the upper bits, and its unclaimed tasks in the lower 16. */
  ticket: 0,
  /** Which kernel, in which memory, the job runs. */
  link: 16,
  parameterCount: 17,
  taskCount: 18,
  /** How many tasks have ended, and the length of the message if one has failed. */
  done: 32,
  failure: 33,
  /** How many messages have been posted to each worker. */
  mail: 48,
  /** How many workers have started. */
  ready: 49,
  /** Goes up when a worker drops its links unasked. */
  epoch: 50,
} as const;

/** The shared arrays of a pool. */
export interface Channels {
  readonly words: Int32Array;
  /** Task t makes the calls from `taskStarts[t]` up to `taskStarts[t + 1]`. */
  readonly taskStarts: Int32Array;
  /** What each thread adds, times its number, to each parameter; then the parameters of each call. */
  readonly calls: Float64Array;
  /** For each task, the largest result of its calls. */
  readonly results: Float64Array;
  readonly failure: Uint8Array;
}

/** What the pool posts to a worker. */
export type Letter =
  | { readonly kind: "start"; readonly channels: Channels; readonly thread: number; readonly positions: typeof WORDS }
  | {
      readonly kind: "link";
      readonly id: number;
      readonly module: WebAssembly.Module;
      readonly memory: WebAssembly.Memory;
      /** The members of `Math` that the module imports. */
      readonly hosts: readonly string[];
    }
  | {
      /** A link whose calls copy bytes: to an address of `memory`, from one of `source`, so many. */
      readonly kind: "bridge";
      readonly id: number;
      readonly memory: WebAssembly.Memory;
      readonly source: WebAssembly.Memory;
    }
  | { readonly kind: "forget" };

/** A worker's end of its connection. */
export interface Mailbox {
  addEventListener(type: "message", listener: (event: { data: Letter }) => void): void;
}
