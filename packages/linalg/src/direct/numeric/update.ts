import { TILE } from "../kernels/layout.js";
import { subtractProduct } from "../kernels/product.js";
import type { Workspace } from "./workspace.js";

/** So many rows of a panel stay in the second-level cache during the update of the front. */
const MOST_ROWS = 256;
/** Fewer operations than this are done before another thread has woken. */
const LEAST_SHARED_FLOPS = 1.5e6;
const TASKS_PER_THREAD = 4;

/** What is left of a front after a panel. */
interface Remainder {
  readonly lower: number;
  readonly upper: number;
  readonly size: number;
}

/** Subtracts the product of a panel's tiles of L and of (DU)ᵀ from a front, by ranges of rows, on threads if that pays. */
export function updateFront(space: Workspace, front: Remainder, left: number, right: number, depth: number): void {
  const { lower, upper, size } = front;
  const { arena, kernels } = space;
  const sides = upper === lower ? 1 : 2;
  if (arena.threads === 1 || sides * size * size * depth < LEAST_SHARED_FLOPS) {
    for (let row = 0; row < size; row += MOST_ROWS) {
      const endRow = Math.min(size, row + MOST_ROWS);
      kernels.subtractProduct(lower, size, left, right, depth, row, endRow);
      if (sides === 2) kernels.subtractProduct(upper, size, right, left, depth, row, endRow);
    }
    return;
  }
  const rows = Math.min(MOST_ROWS, TILE * Math.ceil((sides * size) / (TILE * TASKS_PER_THREAD * arena.threads)));
  const tasks: number[][][] = [];
  for (let row = 0; row < size; row += rows) {
    const endRow = Math.min(size, row + rows);
    tasks.push([[lower, size, left, right, depth, row, endRow]]);
    if (sides === 2) tasks.push([[upper, size, right, left, depth, row, endRow]]);
  }
  // The last rows are the longest, and so go first.
  arena.run({ kernel: subtractProduct(), tasks: tasks.reverse() });
}
