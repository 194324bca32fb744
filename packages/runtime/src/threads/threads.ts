import { InputError } from "../errors.js";
import { canShareMemory, defaultThreadCount } from "./platform.js";
import { Pool } from "./pool.js";

const MOST_THREADS = 256;
/** Starting workers takes about so many milliseconds, which a short program never wins back. */
const COST_OF_STARTING = 200;
let millisecondsUntilStart = COST_OF_STARTING;
let count: number | undefined;
let pool: Pool | undefined;

function checked(wanted: number, source: string): number {
  if (Number.isInteger(wanted) && wanted >= 1 && wanted <= MOST_THREADS) return canShareMemory() ? wanted : 1;
  throw new InputError(`${source} must be a whole number from 1 to ${MOST_THREADS}, but got ${wanted}.`);
}

/** How many threads large work is spread over: by default the number of cores up to 8, or 1 where memory cannot be shared. */
export function threadCount(): number {
  count ??= checked(defaultThreadCount(), "The setting WEAKFORM_THREADS");
  return count;
}

/** Sets the number of threads, the calling one included. Objects that exist already never use more than they were made for. */
export function setThreadCount(threads: number): void {
  const next = checked(threads, "The number of threads");
  millisecondsUntilStart = 0;
  if (next === count) return;
  count = next;
  pool?.stop();
  pool = undefined;
}

/** The pool, which is started when first needed after `setThreadCount`, or else once enough has been done without it. */
export function sharedPool(): Pool | undefined {
  if (millisecondsUntilStart <= 0) pool ??= new Pool(threadCount());
  return pool;
}

/** Does on this thread what the pool could have shared. */
export function withoutPool<Result>(work: () => Result): Result {
  const start = performance.now();
  const result = work();
  millisecondsUntilStart -= performance.now() - start;
  sharedPool();
  return result;
}

/** Has the workers, if there are any, let go of a memory. */
export function releaseMemory(memory: WebAssembly.Memory): void {
  pool?.release(memory);
}
