/**
 * Temporary arrays for the analysis, cut like a stack from memory that the factors will later fill. The system's
 * allocator would keep what such arrays leave behind, and so add them to the peak.
 */
let pool: Int32Array = new Int32Array(0);
let used = 0;

/** Runs `work` with `memory` as the source of its temporary arrays. Its result must not contain any. */
export function withScratch<Result>(memory: Int32Array, work: () => Result): Result {
  const outer = { pool, used };
  pool = memory;
  used = 0;
  try {
    return work();
  } finally {
    ({ pool, used } = outer);
  }
}

/** Runs `work`, and then takes back the temporary arrays that it made. */
export function temporarily<Result>(work: () => Result): Result {
  const before = used;
  const result = work();
  used = before;
  return result;
}

/** A temporary array that may hold anything. It comes from the heap if the scratch memory is spent. */
export function uninitialised(length: number): Int32Array {
  if (used + length > pool.length) return new Int32Array(length);
  used += length;
  return pool.subarray(used - length, used);
}

/** A temporary array, filled with `value`. */
export function temporary(length: number, value = 0): Int32Array {
  return uninitialised(length).fill(value);
}

/** A temporary copy. */
export function temporaryCopy(source: Int32Array): Int32Array {
  const copy = uninitialised(source.length);
  copy.set(source);
  return copy;
}
