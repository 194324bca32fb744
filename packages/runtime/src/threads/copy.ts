import type { NumberArray } from "../number-array.js";
import type { Task } from "./pool.js";
import { sharedPool, threadCount } from "./threads.js";

const BYTES_PER_TASK = 2 ** 18;

/** A target, and a source of the same length. */
export type Copy = readonly [target: NumberArray, source: NumberArray];

/** The memory of each buffer that threads can reach. */
export const sharedMemories = new WeakMap<ArrayBufferLike, WebAssembly.Memory>();

/** Copies arrays that do not overlap. Between two arenas that have threads, those share the work. */
export function copyArrays(copies: readonly Copy[]): void {
  if (!copyOnThreads(copies)) for (const [target, source] of copies) target.set(source);
}

/** Does the copies if threads can share them, and says whether it has. */
export function copyOnThreads(copies: readonly Copy[]): boolean {
  const [to, from] = (copies[0] ?? []).map(({ buffer }) => sharedMemories.get(buffer));
  if (!to || !from || threadCount() === 1) return false;
  const tasks: Task[] = [];
  for (const [target, source] of copies) {
    const isAlike = target.constructor === source.constructor && target.length === source.length;
    if (!isAlike || sharedMemories.get(target.buffer) !== to || sharedMemories.get(source.buffer) !== from)
      return false;
    for (let at = 0; at < source.byteLength; at += BYTES_PER_TASK) {
      tasks.push([[target.byteOffset + at, source.byteOffset + at, Math.min(BYTES_PER_TASK, source.byteLength - at)]]);
    }
  }
  const pool = sharedPool();
  if (tasks.length < 2 || !pool?.canTake(tasks, 3)) return false;
  pool.copy(tasks, to, from);
  return true;
}
