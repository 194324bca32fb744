import { TILE_BYTES } from "../kernels/precision.js";
import { subtractProduct } from "../kernels/product.js";
import type { Workspace } from "./workspace.js";

/** So many bytes of a panel stay in the second-level cache during the update of the front. */
const CACHED_BYTES = 2 ** 18;
/** Fewer operations than this are done before another thread has woken. */
const LEAST_SHARED_FLOPS = 1.5e6;
const TASKS_PER_THREAD = 4;

/** What is left of a front after a panel. */
interface Remainder {
  readonly lower: number;
  readonly upper: number;
  readonly size: number;
}

/** Subtracts the product of a panel's tiles of L and of (DU)ᵀ from a front, on threads if that pays. */
export function updateFront(space: Workspace, front: Remainder, left: number, right: number, depth: number): void {
  const { lower, upper, size } = front;
  const { arena, kernels, precision } = space;
  const mostRows = precision.tile * Math.floor(CACHED_BYTES / (TILE_BYTES * depth));
  const sides = upper === lower ? 1 : 2;
  if (arena.threads === 1 || sides * size * size * depth < LEAST_SHARED_FLOPS) {
    for (let row = 0; row < size; row += mostRows) {
      const endRow = Math.min(size, row + mostRows);
      kernels.subtractProduct(lower, size, left, right, depth, row, endRow, 0, endRow);
      if (sides === 2) kernels.subtractProduct(upper, size, right, left, depth, row, endRow, 0, endRow);
    }
    return;
  }
  // Threads take ranges of columns, which are contiguous, and so hardly share a cache line.
  const cuts = equalAreas(size, (TASKS_PER_THREAD * arena.threads) / sides, precision.tile);
  const tasks: number[][][] = [];
  for (const [index, end] of cuts.slice(1).entries()) {
    const blocks: number[][] = [];
    for (let row = cuts[index]; row < size; row += mostRows) {
      const endRow = Math.min(size, row + mostRows);
      blocks.push([row, endRow, cuts[index], Math.min(end, endRow)]);
    }
    tasks.push(blocks.map((block) => [lower, size, left, right, depth, ...block]));
    if (sides === 2) tasks.push(blocks.map((block) => [upper, size, right, left, depth, ...block]));
  }
  arena.run({ kernel: subtractProduct(precision.scalar), tasks });
}

/** The columns, from 0 to `size`, that cut a triangle into `count` parts of about equal area, at whole tiles. */
function equalAreas(size: number, count: number, tile: number): number[] {
  const cutAt = (part: number): number => tile * Math.floor((size * (1 - Math.sqrt(1 - part / count))) / tile);
  return [...Array.from({ length: count }, (_, part) => cutAt(part)), size];
}
