import type { Arena, ArenaArray } from "./arena.js";
import type { ArrayKind, NumberArray } from "./number-array.js";

/** Threads' arrays keep clear of each other's cache lines. */
const SEPARATION = 128;

/** Arrays that an arena lends for a while. It reuses their memory, and returns it to the system only with its own. */
export class Scratch {
  private readonly arrays: ArenaArray<NumberArray>[] = [];

  constructor(readonly arena: Arena) {}

  /** An array of zeros. */
  allocate<View extends NumberArray>(kind: ArrayKind<View>, length: number): ArenaArray<View> {
    return this.kept(this.arena.lend(kind, length, true));
  }

  /** An array that may hold anything. The part that is never written costs no memory. */
  reserve<View extends NumberArray>(kind: ArrayKind<View>, length: number): ArenaArray<View> {
    return this.kept(this.arena.lend(kind, length, false));
  }

  /** An array with the given contents, which must not lie in a private arena that may grow. */
  copy<View extends NumberArray>(kind: ArrayKind<View>, contents: ArrayLike<number>): ArenaArray<View> {
    const array = this.reserve(kind, contents.length);
    array.write(contents);
    return array;
  }

  /** An array of zeros for each thread, as an operand of a parallel loop. */
  perThread(
    kind: ArrayKind<NumberArray>,
    length: number,
    threads = this.arena.threads,
  ): { address: number; threadStride: number } {
    const threadStride = SEPARATION * Math.ceil((length * kind.BYTES_PER_ELEMENT) / SEPARATION + 1);
    return { address: this.allocate(Uint8Array, threads * threadStride).address, threadStride };
  }

  /** Gives all arrays back. */
  release(): void {
    for (const array of this.arrays.splice(0)) this.arena.takeBack(array);
  }

  private kept<View extends NumberArray>(array: ArenaArray<View>): ArenaArray<View> {
    this.arrays.push(array);
    return array;
  }
}
