import type { Library } from "../binding/library.js";
import type { Handle } from "../binding/signatures.js";

/** In milliseconds: how long a failed rank waits for all others to fail too, for word from a lower one, and to be ended. */
const [FOR_ALL, FOR_LOWER, FOR_END] = [3000, 1000, 30_000];
const POLL = 10;
const [ANY_SOURCE, TAG] = [-1, 0];

function waitFor(limit: number, isDone: () => boolean): boolean {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (const end = performance.now() + limit; performance.now() < end; Atomics.wait(sleeper, 0, 0, POLL)) {
    if (isDone()) return true;
  }
  return false;
}

/**
 * Finds out, on a channel that nothing else uses, whether all ranks have failed and whether this is the lowest that has.
 * The others may be at work or waiting for this one, so nothing here blocks.
 */
export function surveyFailure(
  library: Library,
  channel: Handle,
  { rank, size }: { rank: number; size: number },
): { haveAllFailed: boolean; isLowest: boolean } {
  const [request, flag] = [new BigUint64Array(1), new Int32Array(1)];
  library.call("MPI_Ibarrier", channel, request);
  const haveAllFailed = waitFor(FOR_ALL, () => {
    library.call("MPI_Test", request, flag, null);
    return flag[0] !== 0;
  });
  if (haveAllFailed) return { haveAllFailed, isLowest: rank === 0 };
  for (let higher = rank + 1; higher < size; higher++)
    library.handle("MPI_Isend", null, 0, library.mpi.byte, higher, TAG, channel);
  const hasLower = waitFor(FOR_LOWER, () => {
    library.call("MPI_Iprobe", ANY_SOURCE, TAG, channel, flag, null);
    return flag[0] !== 0;
  });
  if (hasLower) waitFor(FOR_END, () => false);
  // A rank that is still here was not ended by a lower one, and must speak itself.
  return { haveAllFailed, isLowest: true };
}
